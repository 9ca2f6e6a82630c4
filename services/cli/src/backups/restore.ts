import type { Change, Job, StationClient } from "@kf2/client";
import { describeImage, parseImage, sourceWarning } from "@kf2/highway";
import type { Command } from "commander";
import { connect } from "../client/api.js";
import { findStation, labelOf, type NamedStation } from "../client/names.js";
import { stopSignal, usage } from "../exit.js";
import { example } from "../options.js";
import { tell } from "../terminal/output.js";
import { readImage } from "./image-file.js";
import {
  ask,
  confirmStationName,
  printTransferResult,
  runTransfer,
  type TransferOptions,
  transferCommand,
} from "./transfers.js";

interface Options extends TransferOptions {
  readonly restart?: boolean;
  readonly kept?: boolean;
}

export function restoreCommand(): Command {
  return transferCommand("restore")
    .description("Stop a station, replace its program and data with an image, and verify them.")
    .argument("<file>", "an image that kf2 backup made; with --kept, an id from kf2 backups")
    .option("--kept", "restore a backup that the gateway keeps")
    .option("--restart", "a machine that was running runs again afterwards (the default for a file)")
    .option("--no-restart", "leave the machine stopped afterwards")
    .addHelpText(
      "after",
      example(
        "kf2 restore press press.json --confirm press --no-restart",
        "kf2 restore press 20260105T020041Z --kept",
      ),
    )
    .action(restore);
}

async function restore(typed: string, source: string, options: Options): Promise<void> {
  if (options.kept && options.confirm !== undefined && options.restart === undefined) {
    throw usage("Say whether the machine may start when the restore ends: add --restart or --no-restart.");
  }
  const file = options.kept ? undefined : readImage(source);
  const api = connect(options);
  const station = await findStation(api, typed);
  const image =
    file?.image ?? parseImage((await api.station(station.port.name, station.name).backupImage(source)).bytes);
  tell(`${source}: ${describeImage(image)}.`);
  // The gateway warns of this too, but only once it is done.
  const { name, number, port, controller } = station;
  const target = { name, number: number ?? "", port: port.name, ...(controller && { controller }) };
  const doubt = sourceWarning(image.station, target);
  if (doubt) tell(`Warning: ${doubt} Be sure that it is meant for ${labelOf(station)}.`);
  tell(restartNotice(station, options));
  const stop = stopSignal();
  const confirm = await confirmStationName(station, options.confirm, stop);
  // Scripts give --confirm, and keep the default for a file: a machine that was running runs again.
  const restart =
    options.confirm === undefined ? await askToRestart(station, options, stop) : (options.restart ?? true);
  const start = (target: StationClient): Promise<Change<Job>> =>
    file
      ? target.download({ image: file.text, confirm, restart })
      : target.restoreBackup(source, { confirm, restart });
  const job = await runTransfer(api, station, start, stop);
  const stopped = job.result?.stationState === "stopped" ? " The machine is STOPPED." : "";
  printTransferResult(job, options, `Restored ${labelOf(station)} from ${source}.${stopped}`);
}

/** A PLC-4 is never started, because its status does not tell whether it was running. */
function staysStopped({ family }: NamedStation, { restart }: Options): boolean {
  return restart === false || family === "plc4";
}

/** A restore ends by starting the machine, which is as dangerous as stopping it, so the user is told first. */
function restartNotice(station: NamedStation, options: Options): string {
  const machine = `the machine of ${labelOf(station)}`;
  return staysStopped(station, options)
    ? `When the restore ends, ${machine} stays stopped.`
    : `If it is running now, ${machine} WILL START again when the restore ends. ` +
        "It may also start if an earlier transfer left it stopped. --no-restart leaves it stopped.";
}

/** Resolves to the request's `restart`. Only a plain yes lets the machine start. */
async function askToRestart(station: NamedStation, options: Options, stop: AbortSignal): Promise<boolean> {
  if (staysStopped(station, options)) return false;
  for (;;) {
    const answer = await ask(
      "May the machine START when the restore ends? Type yes, or no to leave it stopped: ",
      stop,
    );
    if (/^y(es)?$/i.test(answer)) return true;
    if (/^no?$/i.test(answer)) return false;
  }
}
