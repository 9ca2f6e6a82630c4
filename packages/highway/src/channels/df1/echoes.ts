import type { Peer } from "../../channel/peer.js";

/** This is more messages than can be on their way at once. */
const MESSAGES_KEPT = 128;
const SRC = 1;

/** A message that we sent. It does not refer to the command, which would keep its callers in memory for too long. */
export interface Sent {
  readonly message: Uint8Array;
  /** This is absent if the message is a reply. */
  readonly command?: { readonly peer: Peer; readonly tns: number } | undefined;
}

export interface Echo extends Sent {
  /** False if SRC was changed, as by a KF2 that passes a command for its own number back to its host. */
  readonly isExact: boolean;
}

/** Packs a message's DST, CMD and TNS into one number. */
function keyOf([dst = 0, , cmd = 0, , tnsLow = 0, tnsHigh = 0]: Uint8Array): number {
  return dst | (cmd << 8) | (tnsLow << 16) | (tnsHigh << 24);
}

/** Recognizes our own messages when they come back, so that the port never executes or answers them itself. */
export class Echoes {
  private readonly recent = new Map<number, Sent>();

  sent(sent: Sent): void {
    this.recent.set(keyOf(sent.message), sent);
    const [oldest] = this.recent.keys();
    if (oldest !== undefined && this.recent.size > MESSAGES_KEPT) this.recent.delete(oldest);
  }

  find(message: Uint8Array): Echo | undefined {
    const sent = this.recent.get(keyOf(message));
    if (sent?.message.length !== message.length) return undefined;
    if (!sent.message.every((byte, index) => index === SRC || byte === message[index])) return undefined;
    return { ...sent, isExact: sent.message[SRC] === message[SRC] };
  }
}
