import {
  explainStatus,
  extStsOf,
  type Message,
  ProtocolError,
  REPLY_BIT,
  type StatusKind,
} from "@kf2/pccc-commands";
import { type FailureOutcome, HighwayError, type Result } from "../errors.js";
import type { Peer } from "./peer.js";
import type { Transaction } from "./transaction.js";

/** What carries commands to the stations, as errors speak of it. */
export interface Carrier {
  readonly name: string;
  /** What to check after a malformed reply. */
  readonly malformedFix: string;
  /** The STS codes that the carrier may send in a station's name, and what they mean then. */
  readonly ownStatuses?: { readonly codes: readonly number[]; readonly meaning: string };
}

const KF2: Carrier = {
  name: "The KF2",
  malformedFix: "Check the station's family; on a noisy line, use CRC rather than BCC.",
};

/** A reply with an STS other than 00. */
class StatusError extends HighwayError {
  readonly kind: StatusKind;

  constructor({ label: station, mismatch }: Peer, reply: Message, { name, ownStatuses }: Carrier) {
    const extSts = extStsOf(reply);
    const { label, origin, kind, executed, meaning, cure } = explainStatus(reply.cmd, reply.sts, extSts);
    const [code, what, certain] =
      origin === "local"
        ? (["undeliverable", `${name} could not deliver to station ${station}`, "not-sent"] as const)
        : (["plc-error", `Station ${station} refused`, "refused"] as const);
    const fix = mismatch && origin !== "local" ? `${mismatch} If the family is right: ${cure}.` : `${cure}.`;
    const doubt = ownStatuses?.codes.includes(reply.sts) ? ` ${ownStatuses.meaning}` : "";
    super(code, `${what} (${label}). ${meaning}. ${fix}${doubt}`, {
      outcome: executed === "no" && !doubt ? certain : "unknown",
      sts: reply.sts,
      extSts,
    });
    this.kind = kind;
  }
}

export function hasStatus(error: HighwayError, kind: StatusKind): boolean {
  return error instanceof StatusError && error.kind === kind;
}

/** The channel gave up on delivering a command. Unless the outcome says so, the command may still have arrived. */
export class LinkError extends HighwayError {
  constructor(
    message: string,
    /** Says whether one station was silent on a working line, the far end rejected the packet, or neither. */
    readonly fault: "station-silent" | "rejected" | "other",
    outcome: FailureOutcome,
  ) {
    super("link-failed", message, { outcome });
  }
}

/** Returns true if a command failed because its station gives no answer, while the line itself works. */
export function isUnanswered(error: HighwayError): boolean {
  if (error instanceof LinkError) return error.fault === "station-silent";
  return error.code === "timeout" || error.code === "undeliverable";
}

export function isReply({ cmd }: Message): boolean {
  return (cmd & REPLY_BIT) !== 0;
}

/** Returns true for a local STS, with which the KF2 hands back a command that it could not deliver. */
export function isHandedBack({ sts }: Message): boolean {
  return sts > 0 && sts < 0x10;
}

/** Turns a reply into the command's result. A reply of the wrong length gives an error, never a value. */
export function resultOf<Reply>(
  { peer, call }: Transaction<Reply>,
  reply: Message,
  carrier = KF2,
): Result<Reply> {
  if (reply.sts !== 0) return { ok: false, error: new StatusError(peer, reply, carrier) };
  try {
    return { ok: true, value: call.decode(reply.body) };
  } catch (error) {
    if (!(error instanceof ProtocolError)) throw error;
    const detail =
      `Station ${peer.label} sent a malformed reply: ${error.message}. ` +
      (peer.mismatch ?? carrier.malformedFix);
    return { ok: false, error: new HighwayError("malformed-reply", detail, { outcome: "unknown" }) };
  }
}
