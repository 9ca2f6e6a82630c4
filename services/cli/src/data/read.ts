import type { ReadResult } from "@kf2/client";
import type { Command } from "commander";
import { connect } from "../client/api.js";
import { EXIT } from "../exit.js";
import { example } from "../options.js";
import { print, printJson, tell } from "../terminal/output.js";
import { table } from "../terminal/table.js";
import { type DataOptions, dataCommand, findReadTargets, linesOf } from "./items.js";

export function readCommand(): Command {
  return dataCommand("read")
    .description("Read a station's addresses, or tags.")
    .argument("[address|tag...]", "the station's addresses, or more tags")
    .addHelpText(
      "after",
      example(
        "kf2 read press N7:0 F8:0 T4:0",
        "kf2 read line1/011 N7:0 --count 10 --as hex",
        "kf2 read press.count oven.temp --json",
      ),
    )
    .action(read);
}

async function read(first: string, rest: string[], options: DataOptions): Promise<void> {
  const api = connect(options);
  const targets = await findReadTargets(api, first, rest, options);
  const items = targets.map(({ item }) => item);
  const results = await api.readAll(items);
  const heading = items.some((item) => "tag" in item) ? "Tag" : "Address";
  const lines = targets.flatMap((each, index) => linesOf(each, results[index] as ReadResult));
  if (options.json) printJson({ results });
  else print(table(lines.map(({ name, value }) => ({ [heading]: name, Value: value }))));

  const faults = new Set(
    results.flatMap((result) => (result.quality === "bad" ? [result.error.detail] : [])),
  );
  for (const fault of faults) tell(fault);
  if (faults.size > 0) process.exitCode = EXIT.station;
}
