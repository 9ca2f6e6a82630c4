import type { Pending } from "./pending.js";

/** Knows whether any packet on the present connection would do harm if a stalled network delivered it late. */
export class SentPackets {
  areHarmless = true;
  private count = 0;

  /** Call this with the link's `packetsSent` at each write. A reply or a relayed message has no `command`. */
  note(count: number, command: Pending | undefined): void {
    if (count > this.count && command?.transaction.call.command.effect !== "read") this.areHarmless = false;
    this.count = count;
  }

  reconnected(): void {
    this.areHarmless = true;
  }
}
