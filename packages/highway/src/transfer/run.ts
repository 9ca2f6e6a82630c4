import type { Mode } from "@kf2/pccc-commands";
import type { Node } from "../stations/node.js";
import { asTransferError, TransferError, type TransferStationState } from "./errors.js";
import { Holds, type StationOutcome, type Subject } from "./holds.js";
import type { Reservation } from "./reservations.js";
import { RetryingSender } from "./sender.js";
import { type TransferProgress, TransferSession } from "./session.js";

export interface TransferRunOptions {
  readonly signal?: AbortSignal | undefined;
  readonly onProgress?: ((progress: TransferProgress) => void) | undefined;
  /** How long one step or release is retried while the line or the station does not answer. The default is 60000. */
  readonly patienceMs?: number | undefined;
  /**
   * This is awaited before each command that takes a mode or privilege, and before the memory is first changed. Store
   * the forecast, so that it is known after a crash. If this rejects, the command is not sent and the transfer fails.
   */
  readonly beforeChange?: ((forecast: StationOutcome) => Promise<void>) | undefined;
  /** Called with the state in which the station has been left, before `run` settles. */
  readonly onEnd?: ((stationOutcome: StationOutcome) => void) | undefined;
}

export interface TransferReport {
  /** How many bytes of memory were transferred. */
  readonly bytes: number;
  /** This is `unchanged`, `restored` or `stopped`. */
  readonly stationState: TransferStationState;
  /** The mode that the station reports afterwards. A PLC-4 reports none. */
  readonly mode: Mode | undefined;
  /** The state of the station in words, and what is left to do. */
  readonly message: string;
  readonly warnings: readonly string[];
}

/** A transfer that has passed every check. */
export interface Job<Result> {
  /** How the station may have been left by a previous transfer. */
  readonly earlier?: TransferStationState | undefined;
  readonly warnings: readonly string[];
  readonly restart?: boolean | undefined;
  perform(session: TransferSession): Promise<Result>;
  ended?(state: TransferStationState): void;
}

/** Performs a job and, however that ends, releases what it took and tells how the station is left. */
export async function runJob<Result extends { bytes: number; image?: Uint8Array }>(
  station: Node,
  subject: Subject,
  reservation: Reservation,
  job: Job<Result>,
  { signal, onProgress, patienceMs = 60_000, beforeChange, onEnd }: TransferRunOptions,
): Promise<Result & TransferReport> {
  const cancel = AbortSignal.any([reservation.work.signal, ...(signal ? [signal] : [])]);
  const sender = new RetryingSender(station, { background: true, signal: cancel }, patienceMs);
  const releases = new RetryingSender(station, { signal: reservation.releases.signal }, patienceMs);
  const holds = new Holds(subject, releases, job.earlier);
  const warnings = [...job.warnings];
  const report = (progress: TransferProgress): void => {
    try {
      onProgress?.(progress);
    } catch {
      // A faulty listener must not leave a machine stopped or half-written.
    }
  };

  report({ phase: "preparing", done: 0, total: 0 });
  const outcome = await job
    .perform(new TransferSession(sender, holds, warnings, report, beforeChange, station.maxDataBytes))
    .catch(asTransferError);
  report({ phase: "releasing", done: 0, total: 0 });
  const { isStuck, mode, ...ending } = await holds.end(job.restart ?? true);

  const { stationState } = ending;
  onEnd?.(ending);
  job.ended?.(stationState);
  const stationOutcome = [ending.message, ...warnings].join(" ");
  if (outcome instanceof TransferError) {
    throw new TransferError(outcome.code, `${outcome.message} ${stationOutcome}`, {
      stationState,
      cause: outcome.cause,
    });
  }
  if (isStuck) {
    const message = `The memory was transferred and verified, but the transfer could not be ended. ${stationOutcome}`;
    throw new TransferError("release-failed", message, { stationState, image: outcome.image });
  }
  return { ...outcome, stationState, mode, message: ending.message, warnings };
}
