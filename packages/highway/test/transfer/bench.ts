import { decodeMessage, findCommand } from "@kf2/pccc-commands";
import { createStation, type SimulatorOptions, type StationOf, type StationOptions } from "@kf2/simulator";
import { expect } from "vitest";
import { spaced } from "../../../../test/support/hex.js";
import {
  type DownloadOptions,
  planDownload,
  planUpload,
  TransferError,
  type TransferRunOptions,
} from "../../src/index.js";
import { openRig } from "../support/rig.js";
import { finish } from "../support/virtual-time.js";

const number = 0o11;

export const KINDS = {
  "1774-PLC": { family: "plc", number },
  "PLC-2": { family: "plc2", number },
  "PLC-2 with a 1771-KA": { family: "plc2", number, module: "1771-KA" },
  "PLC-3": { family: "plc3", number },
  "PLC-4": { family: "plc4", number, controllers: [1] },
  "early PLC-5": { family: "plc5", number, model: "PLC-5/15" },
  "PLC-5": { family: "plc5", number },
} as const satisfies Record<string, StationOptions>;

export type Kind = keyof typeof KINDS;
export const ALL_KINDS = Object.keys(KINDS) as Kind[];

const DATA_WORD = { plc: "020", plc2: "020", plc3: "N7:0", plc4: "0x10", plc5: "N7:0", slc: "N7:0" };

type AnyStation = StationOf<"plc" | "plc2" | "plc3" | "plc4" | "plc5" | "slc">;

/** Whether the program is driving its outputs. */
export function isProducing(plc: AnyStation) {
  return plc.running && plc.mode === "run" && (plc.family !== "plc" || plc.outputsEnabled);
}

/** Whether a transfer mode or privilege is in force. */
export function isHeld(plc: AnyStation) {
  if (plc.family === "plc2" || plc.family === "plc5") return plc.transfer !== undefined;
  if (plc.family === "plc3") return plc.privilege !== undefined || plc.shutDown;
  if (plc.family === "plc4") return [...plc.controllers.values()].some(({ holder }) => holder !== undefined);
  return plc.family === "plc" && !plc.scanEnabled;
}

/** Station "press" (011) with something in its data table, and a PLC-5 "other" (012) beside it. */
export async function openBench<Options extends StationOptions>(
  options: Options,
  far: SimulatorOptions = {},
  settings: { programmable?: boolean; controller?: number; family?: Options["family"] | "plc3" } = {},
) {
  const plc = createStation<Options["family"]>(options as never);
  const { family } = options;
  plc.set(DATA_WORD[family], 123);
  const other = createStation({ family: "plc5", number: 0o12 });
  const rig = await openRig(
    { stations: [plc, other], ...far },
    {
      stations: [
        { name: "press", number, family, programmable: true, ...settings },
        { name: "other", number: 0o12, family: "plc5" },
      ],
    },
  );
  const { simulator, station } = rig;
  /** Each command that reached the station: its name, and its bytes from CMD on without STS and TNS. */
  const sent: { name: string; hex: string }[] = [];
  const execute = plc.execute.bind(plc);
  plc.execute = (bytes) => {
    const message = decodeMessage(bytes);
    sent.push({
      name: findCommand(message, family)?.name ?? "?",
      // On demand, because few tests look at it.
      get hex() {
        return spaced([message.cmd, ...message.body]);
      },
    });
    return execute(bytes);
  };
  return {
    ...rig,
    plc,
    sent,
    upload: (run?: TransferRunOptions) =>
      finish(planUpload(station, { confirm: "press" }).then((plan) => plan.run(run))),
    download: (image: unknown, run?: TransferRunOptions & DownloadOptions) =>
      finish(planDownload(station, image, { confirm: "press", ...run }).then((plan) => plan.run(run))),
    /** Drops the connection, and lets nothing through until `mend`. */
    cut() {
      simulator.interceptBytes = () => undefined;
      setTimeout(() => simulator.disconnect());
    },
    mend() {
      simulator.interceptBytes = undefined;
    },
  };
}

const images = new Map<StationOptions, Uint8Array>();

/** Of a station fresh from `openBench`. */
export async function imageOf(options: StationOptions) {
  const image = images.get(options) ?? (await (await openBench(options)).upload()).image;
  images.set(options, image);
  return image;
}

export async function failureOf(transfer: Promise<unknown>) {
  const error = await transfer.then(
    () => undefined,
    (reason: unknown) => reason,
  );
  expect(error).toBeInstanceOf(TransferError);
  return error as TransferError;
}

export function isSameMemory(plc: AnyStation, memory: Uint8Array) {
  return Buffer.from(plc.snapshot()).equals(memory);
}
