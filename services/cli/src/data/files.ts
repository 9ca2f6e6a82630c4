import type { Command } from "commander";
import { type ClientFlags, clientCommand, connect } from "../client/api.js";
import { findStation, STATION_HELP } from "../client/names.js";
import { example } from "../options.js";
import { print, printJson, tell } from "../terminal/output.js";
import { table } from "../terminal/table.js";

export function filesCommand(): Command {
  return clientCommand("files")
    .description("List a station's data files, with their types and sizes.")
    .argument("<station>", STATION_HELP)
    .addHelpText("after", example("kf2 files press"))
    .action(files);
}

async function files(typed: string, options: ClientFlags): Promise<void> {
  const api = connect(options);
  const { port, name } = await findStation(api, typed);
  const list = await api.station(port.name, name).files();
  if (options.json) return printJson(list);
  if (list.files.length === 0) return tell(`Station ${name} has no data files.`);
  print(
    table(list.files.map((file) => ({ File: file.name, Type: file.type, Elements: String(file.elements) }))),
  );
  if (list.warning) tell(list.warning);
}
