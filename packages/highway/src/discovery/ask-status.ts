import type { StationStatus } from "@kf2/pccc-commands";
import { LinkError } from "../channel/failures.js";
import { readStatus } from "../diagnostics/status.js";
import { HighwayError } from "../errors.js";
import type { Node, RunOptions } from "../stations/node.js";

/** What came of asking one number for its status. */
export type Answer =
  | { readonly kind: "identified"; readonly status: StationStatus }
  /** Something is there, but did not say what it is. */
  | { readonly kind: "refused"; readonly error: HighwayError }
  | { readonly kind: "absent" }
  /** In half-duplex, no slave has this number, though a station behind a slave may. */
  | { readonly kind: "no-slave"; readonly error: HighwayError };

/** The local STS codes that concern the destination (DF1 manual 8-2). The others are faults of our own module. */
const BY_LOCAL_STS: Partial<Record<number, "refused" | "absent">> = {
  1: "refused",
  2: "absent",
  5: "absent",
  7: "absent",
};

/** Returns undefined if the failure says nothing about the number that was asked. */
function meaningOf(error: HighwayError): Exclude<Answer["kind"], "identified"> | undefined {
  if (error instanceof LinkError) return error.fault === "station-silent" ? "no-slave" : undefined;
  if (error.code === "undeliverable") return BY_LOCAL_STS[error.sts ?? 0];
  if (error.code === "timeout") return error.outcome === "not-sent" ? undefined : "absent";
  return error.code === "plc-error" || error.code === "malformed-reply" ? "refused" : undefined;
}

/** Returns true for a failure that may not recur, such as contention on the highway or a burst of noise on the line. */
function isTemporary(error: HighwayError): boolean {
  return error.code === "undeliverable" || (error instanceof LinkError && error.fault === "rejected");
}

/**
 * Asks one number for its status. It rejects if the line or the KF2 is at fault, so that such a fault is never taken
 * for an absent station.
 */
export async function askStatus(node: Node, options: RunOptions, retries = 1): Promise<Answer> {
  try {
    return { kind: "identified", status: await readStatus(node, { ...options, background: true }) };
  } catch (error) {
    if (!(error instanceof HighwayError)) throw error;
    const kind = meaningOf(error);
    if (kind) return { kind, error };
    if (retries > 0 && isTemporary(error)) return askStatus(node, options, retries - 1);
    throw error;
  }
}
