import type { LinkFailure } from "@kf2/df1-link";
import { LinkError } from "../../channel/failures.js";
import { HighwayError } from "../../errors.js";

export function linkError(station: string, reason: LinkFailure, diagnosis: string): LinkError {
  const what =
    reason === "withdrawn" || reason === "recalled"
      ? "was not acknowledged, and it was too late to send it again"
      : `did not get through the DF1 link (${reason})`;
  const isSlaveSilent = reason === "no-ack" || reason === "slave-inactive";
  return new LinkError(
    `The command for station ${station} ${what}. ${diagnosis}`,
    isSlaveSilent ? "station-silent" : reason === "nak-limit" ? "rejected" : "other",
    reason === "slave-inactive" ? "not-sent" : "unknown",
  );
}

export function replyTimeout(station: string, timeoutMs: number): HighwayError {
  const detail =
    `Station ${station} did not reply within ${timeoutMs} ms, though the serial link took the command. ` +
    "Check the station's power, number (octal) and highway cable, or raise replyTimeoutMs.";
  return new HighwayError("timeout", detail, { outcome: "unknown" });
}

/** The error for a command that came back to us as a command. `cause` says why it did. */
export function cameBack(station: string, cause: string): HighwayError {
  const detail = `The command for station ${station} came back to the gateway. ${cause}`;
  return new HighwayError("link-failed", detail, { outcome: "unknown" });
}
