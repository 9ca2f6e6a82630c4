// What `backup` and `restore` share: confirming, running the job, and telling how the station is left.
import { createInterface } from "node:readline/promises";
import type { Change, Client, Job, StationClient } from "@kf2/client";
import type { Command } from "commander";
import { type ClientFlags, clientCommand } from "../client/api.js";
import { followJob } from "../client/jobs.js";
import { labelOf, type NamedStation, STATION_HELP } from "../client/names.js";
import { asCliError, CliError, EXIT, type FailureCode, usage } from "../exit.js";
import { print, printJson, tell } from "../terminal/output.js";

export interface TransferOptions extends ClientFlags {
  readonly confirm?: string;
}

export function transferCommand(name: string): Command {
  return clientCommand(name)
    .argument("<station>", STATION_HELP)
    .option("--confirm <name>", "the station's name again: you accept that its machine may stop");
}

/** Returns the station's name once the user has repeated it, by `--confirm` or at the terminal. */
export async function confirmStationName(
  station: NamedStation,
  given: string | undefined,
  stop: AbortSignal,
): Promise<string> {
  const { name, number } = station;
  const risk = `This may STOP THE MACHINE of ${labelOf(station)} (station ${number}).`;
  if (given === undefined && !(process.stdin.isTTY && process.stderr.isTTY)) {
    throw usage(`${risk} To go ahead, add --confirm ${name}.`);
  }
  const answer = given ?? (await ask(`${risk}\nType ${name} to go ahead: `, stop));
  if (answer === name) return name;
  throw usage(`"${answer}" is not the station's name, ${name}. Nothing was done.`);
}

export function ask(question: string, signal: AbortSignal): Promise<string> {
  const terminal = createInterface({ input: process.stdin, output: process.stderr, signal });
  return new Promise<string>((resolve, reject) => {
    // Ctrl+C and Ctrl+D both close it.
    terminal.once("close", () => reject(new CliError("\nCancelled. Nothing was done.", EXIT.cancelled)));
    terminal.question(question).then((answer) => resolve(answer.trim()), reject);
  }).finally(() => terminal.close());
}

/** Returns the job however it ended. Throws if it did not start, or if its end is not known. */
export async function runTransfer(
  api: Client,
  station: NamedStation,
  start: (station: StationClient) => Promise<Change<Job>>,
  stop: AbortSignal,
): Promise<Job> {
  const lost = (error: unknown, path: string): CliError =>
    new CliError(
      `OUTCOME UNKNOWN: the transfer may still be running, or may have left ${labelOf(station)} stopped. ` +
        `Look at the machine, and at ${api.url}${path}.\n${asCliError(error).message}`,
      EXIT.unknown,
    );
  const started = await start(api.station(station.port.name, station.name));
  if (started.outcome === "unknown") throw lost(started.error, "/v1/jobs");
  if (started.outcome !== "written") throw started.error;
  return followJob(api, started.answer, stop).catch((error) => {
    throw lost(error, `/v1/jobs/${started.answer.id}`);
  });
}

function exitCodeOf({ state, stationState }: Job): FailureCode {
  if (stationState === "half-written" || stationState === "stopped") return EXIT.partial;
  if (stationState !== "unchanged" && stationState !== "restored") return EXIT.unknown;
  return state === "cancelled" ? EXIT.cancelled : EXIT.station;
}

/** Prints the report of a job that succeeded, and throws that of any other. */
export function printTransferResult(job: Job, { json }: ClientFlags, summary: string, file?: string): void {
  if (job.error) {
    const state = `State of ${job.port}/${job.station}: ${(job.stationState ?? "unknown").toUpperCase()}.`;
    throw new CliError(`${job.error.detail}\n${state}`, exitCodeOf(job), { ...job, file });
  }
  const { warnings = [], message = "" } = job.result ?? {};
  for (const warning of warnings) tell(`Warning: ${warning}`);
  if (json) printJson({ ...job, file });
  else print(`${summary}\n${message}`);
}
