// SLC 5/05s on EtherNet/IP, in a process of their own.
import { createStation, EthernetSimulator } from "@kf2/simulator";
import { filesOf, type LineSpec, wordsOf } from "../plant.js";
import { serve } from "./remote.js";

const methods = {
  /** Starts one, whose words are those of the station `number`. Returns its TCP port. */
  async open(number: number, spec: Pick<LineSpec, "files" | "words">, latencyMs: number): Promise<number> {
    const files = Object.fromEntries(filesOf(spec).map((file) => [`N${file}`, spec.words]));
    const station = createStation({
      family: "slc",
      model: "SLC 5/05",
      number: 1,
      files: { S2: 83, ...files },
    });
    for (const file of filesOf(spec))
      station.set(`N${file}:0`, wordsOf({ station: number, file, word: 0, count: spec.words }));
    return (await new EthernetSimulator({ stations: [station], latencyMs }).listen()).port;
  },
};

export type Controllers = typeof methods;
serve(methods);
