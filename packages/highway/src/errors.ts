export type HighwayErrorCode =
  /** The station's settings do not allow the request. */
  | "not-allowed"
  /** The station's family has no such operation. */
  | "unsupported"
  | "port-down"
  | "station-demoted"
  | "queue-full"
  /** An upload or download took the station while the command waited. */
  | "transfer-in-progress"
  | "cancelled"
  | "timeout"
  /** The DF1 link gave up on the packet. */
  | "link-failed"
  /** The KF2 or an Ethernet module handed the command back, with a local STS or a CIP status. */
  | "undeliverable"
  /** The station answered with a remote STS. */
  | "plc-error"
  | "malformed-reply"
  | "type-mismatch"
  /** The station's bytes are not a valid value of the type that was asked for. */
  | "invalid-data"
  /** A value has gone unread for too long to be trusted. */
  | "stale";

/** What is known of a command that did not succeed. Only `unknown` may have been carried out. */
export type FailureOutcome = "not-sent" | "refused" | "unknown";

export interface FailureFacts {
  readonly outcome?: FailureOutcome;
  readonly sts?: number;
  readonly extSts?: number;
  readonly retryAfterMs?: number;
}

/** Every way that a request can fail. The message names the cause and the likely fix. */
export class HighwayError extends Error {
  override readonly name = "HighwayError";
  readonly code: HighwayErrorCode;
  readonly outcome: FailureOutcome;
  readonly sts: number | undefined;
  readonly extSts: number | undefined;
  readonly retryAfterMs: number | undefined;

  constructor(code: HighwayErrorCode, message: string, facts: FailureFacts = {}) {
    super(message);
    this.code = code;
    this.outcome = facts.outcome ?? "not-sent";
    this.sts = facts.sts;
    this.extSts = facts.extSts;
    this.retryAfterMs = facts.retryAfterMs;
  }

  /** Copies this error for a command that has another outcome. */
  withOutcome(outcome: FailureOutcome): HighwayError {
    return new HighwayError(this.code, this.message, { ...this, outcome });
  }
}

export type Result<T> =
  { readonly ok: true; readonly value: T } | { readonly ok: false; readonly error: HighwayError };

export function cancelled(): HighwayError {
  return new HighwayError("cancelled", "The caller went away before the command was sent.");
}

export function queueFull(detail: string, retryAfterMs: number): HighwayError {
  const fix = "Send fewer, larger requests; for reads, allow cached values with maxAgeMs, or subscribe.";
  return new HighwayError("queue-full", `${detail} ${fix}`, { retryAfterMs });
}

export function queueTimeout(): HighwayError {
  return new HighwayError(
    "timeout",
    "The request ran out of time while it waited for the line. See the port's status: the line is " +
      "overloaded or faulty, or a call has not connected yet.",
  );
}
