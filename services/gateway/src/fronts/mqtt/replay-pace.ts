import { setTimeout as delay } from "node:timers/promises";

/** A broker acknowledges at once, and drops what a slow consumer has no room for: in Mosquitto, all past 1,000. */
const ENTRY_SPACING_MS = 10;
const BURST_ENTRIES = 200;

/** Spreads out the journal entries of one connection, so that a backlog does not overflow the broker's queues. */
export class ReplayPace {
  private readonly connectedAt = Date.now();
  private previousAt = 0;
  /** When the latest entry is due to be published, on the clock of `performance.now()`. */
  private dueAt = Number.NEGATIVE_INFINITY;

  /** How long the next entry has to wait. `recordedAt` is its timestamp, in ms since 1970. */
  waitMs(recordedAt: number): number {
    // Entries made since the connection opened go at least twice as fast as they came, so the relay always catches up.
    const halfGapMs =
      recordedAt > this.connectedAt ? Math.max(0, recordedAt - this.previousAt) / 2 : Infinity;
    this.previousAt = recordedAt;
    const now = performance.now();
    this.dueAt =
      Math.max(this.dueAt, now - BURST_ENTRIES * ENTRY_SPACING_MS) + Math.min(ENTRY_SPACING_MS, halfGapMs);
    return Math.max(0, this.dueAt - now);
  }

  /** Resolves when the entry may be published, or at once when `signal` aborts. */
  async waitFor({ timestamp }: { readonly timestamp: string }, signal: AbortSignal): Promise<void> {
    const waitMs = this.waitMs(Date.parse(timestamp));
    if (waitMs >= 1) await delay(waitMs, undefined, { signal }).catch(() => undefined);
  }
}
