import type { Command } from "commander";
import { type ClientFlags, clientCommand, connect } from "../client/api.js";
import { findStation, labelOf, STATION_HELP } from "../client/names.js";
import { example } from "../options.js";
import { localTime, print, printJson, tell } from "../terminal/output.js";
import { table } from "../terminal/table.js";

export function backupsCommand(): Command {
  return clientCommand("backups")
    .description("List the backups that the gateway keeps of a station, newest first.")
    .argument("<station>", STATION_HELP)
    .addHelpText("after", example("kf2 backups press"))
    .action(backups);
}

async function backups(typed: string, options: ClientFlags): Promise<void> {
  const api = connect(options);
  const station = await findStation(api, typed);
  const list = await api.station(station.port.name, station.name).backups();
  if (options.json) return printJson(list);
  const rows = list.backups.map(({ id, created, programChanged }) => ({
    Id: id,
    Made: localTime(created),
    Program: programChanged === undefined ? "may have changed" : programChanged ? "CHANGED" : "",
  }));
  if (rows.length > 0) print(table(rows));
  else tell(`${labelOf(station)} has no kept backups. Make one with kf2 backup.`);
  if (list.next) tell(`The next scheduled backup is due at ${localTime(list.next)}.`);
}
