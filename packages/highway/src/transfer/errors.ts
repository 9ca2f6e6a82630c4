import { HighwayError } from "../errors.js";

export type TransferErrorCode =
  /** The family, or the memory that the station describes, cannot be transferred. */
  | "unsupported"
  | "confirm-required"
  | "bad-image"
  /** The image is of another kind of controller, or does not fit. */
  | "image-mismatch"
  /** This port already has a transfer for the station, or the station's status shows one. */
  | "transfer-in-progress"
  /** The station is not what the configuration says, or a key or switch forbids the transfer. */
  | "station-not-ready"
  | "cancelled"
  /** The line failed or the station refused; `cause` is the HighwayError. */
  | "transfer-failed"
  | "verify-failed"
  /** The memory was transferred and verified, but a mode or privilege could not be released. */
  | "release-failed";

export type TransferStationState =
  /** Nothing was taken or written. */
  | "unchanged"
  /** Every mode and privilege that was taken has been released. */
  | "restored"
  /** The program is whole, but the machine has not been started again. */
  | "stopped"
  /** The memory is, or may be, erased or partly written, and the processor is kept stopped. */
  | "half-written"
  /** The program is whole, but a mode or privilege may still be in force. */
  | "unknown";

export interface TransferFacts {
  readonly stationState?: TransferStationState;
  readonly cause?: unknown;
  readonly image?: Uint8Array | undefined;
}

/** The message names the cause and, once a transfer has begun, the state of the station and what to do. */
export class TransferError extends Error {
  override readonly name = "TransferError";
  readonly code: TransferErrorCode;
  readonly stationState: TransferStationState;
  /** With `release-failed` after an upload, this is the verified image, which is good. */
  readonly image: Uint8Array | undefined;

  constructor(code: TransferErrorCode, message: string, facts: TransferFacts = {}) {
    super(message, { cause: facts.cause });
    this.code = code;
    this.stationState = facts.stationState ?? "unchanged";
    this.image = facts.image;
  }
}

export function asTransferError(error: unknown): TransferError {
  if (error instanceof TransferError) return error;
  if (error instanceof HighwayError && error.code === "cancelled") {
    return new TransferError("cancelled", "The transfer was cancelled.");
  }
  const detail = error instanceof Error ? error.message : String(error);
  return new TransferError("transfer-failed", detail, { cause: error });
}
