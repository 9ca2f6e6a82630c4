import { EXTENDED_STS } from "@kf2/pccc-commands";
import type { Problem } from "../../core/problem.js";

// 1770-6.5.16, chapter 8.
const STS = {
  noBuffer: 0x01,
  portDisconnected: 0x04,
  noReply: 0x05,
  offline: 0x07,
  barred: 0x60,
  busyWithDownload: 0xb0,
};

/** A status below this is the KF2's own, and not the station's. */
const FIRST_REMOTE_STS = 0x10;

const NOT_SENT: Readonly<Record<string, number>> = {
  "queue-full": STS.noBuffer,
  "port-down": STS.portDisconnected,
  timeout: STS.noReply,
  "link-failed": STS.noReply,
  "station-demoted": STS.offline,
  "transfer-in-progress": STS.busyWithDownload,
};

/** A failure in PCCC's terms. A command that may have been carried out gets no status that says it was not. */
export function statusOf(
  { code, facts: { sts, extSts, outcome } }: Problem,
  mayHaveChanged: boolean,
): {
  sts: number;
  body: Uint8Array;
} {
  const body = Uint8Array.from(sts === EXTENDED_STS && extSts !== undefined ? [extSts] : []);
  // Clients take the KF2's "not acknowledged" or "disconnected" for "not delivered", which neither proves.
  if (sts !== undefined && (sts >= FIRST_REMOTE_STS || !mayHaveChanged)) return { sts, body };
  if (outcome === "unknown") return { sts: STS.noReply, body };
  return { sts: code.startsWith("journal-") ? STS.noBuffer : (NOT_SENT[code] ?? STS.barred), body };
}
