import { formatStationNumber } from "@kf2/addressing";
import type { FoundStation } from "@kf2/client";
import type { Command } from "commander";
import { type ClientFlags, clientCommand, connect } from "../client/api.js";
import { followJob } from "../client/jobs.js";
import { findPort, PORT_HELP } from "../client/names.js";
import { CliError, EXIT, stopSignal } from "../exit.js";
import { example, stationNumber } from "../options.js";
import { print, printJson, tell } from "../terminal/output.js";
import { type Row, table } from "../terminal/table.js";

interface Options extends ClientFlags {
  readonly from?: number;
  readonly to?: number;
}

export function whoCommand(): Command {
  return clientCommand("who")
    .description("Ask every station number for its status, and list those that answer.")
    .argument("[port]", PORT_HELP)
    .option("--from <station>", "the first number, in octal (default: 000)", stationNumber)
    .option("--to <station>", "the last number, up to 376 (default: 077)", stationNumber)
    .addHelpText("after", example("kf2 who", "kf2 who line1 --to 376"))
    .action(who);
}

async function who(portName: string | undefined, options: Options): Promise<void> {
  const api = connect(options);
  const port = await findPort(api, portName);
  const [from, to] = [options.from, options.to].map((wire) =>
    wire === undefined ? undefined : formatStationNumber(wire),
  );
  const stop = stopSignal();
  const started = await api.scan(port.name, { from, to });
  const { state, error, result } = await followJob(api, started, stop);
  if (state === "cancelled") throw new CliError("The scan was cancelled.", EXIT.cancelled);
  if (error) throw new CliError(error.detail, EXIT.station, { error });

  const { stations = [] } = result ?? {};
  if (options.json) return printJson({ stations });
  if (stations.length === 0)
    return tell("No station answered. Check the highway cable, or widen --from and --to.");
  print(table(stations.map(rowOf)));
  const missing = port.stations.filter(({ number }) => !stations.some((found) => found.number === number));
  const names = missing.map(({ name, number }) => `${name} (${number})`).join(", ");
  if (names) tell(`Configured, but silent or outside the range: ${names}.`);
}

function rowOf({ number, name, local, via, model, family, mode, faults = [], detail }: FoundStation): Row {
  const notes = [local && "this gateway's", ...faults, detail].filter(Boolean).join("; ");
  return { Station: number, Name: name, Via: via, Model: model, Family: family, Mode: mode, Notes: notes };
}
