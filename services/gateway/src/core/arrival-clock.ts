const TICK_MS = 100;
/** A longer time between two ticks is a stall. A shorter one can add no more than this to a deadline. */
const STALL_MS = 300;
/** After a stall, reading all the input that the operating system has kept waiting is taken to last this long. */
const CATCH_UP_MS = { least: 250, most: 5000 };

/**
 * Tells when input may have arrived. A process does not run while it is stopped, swapped out, or on a paused host,
 * and a write that waited through such a stall must not get a fresh deadline.
 */
export class ArrivalClock {
  private readonly ticker = setInterval(() => this.tick(), TICK_MS).unref();
  private tickedAt = performance.now();
  private stall = { from: 0, to: Number.NEGATIVE_INFINITY, idleMs: 0 };

  /** The earliest time at which the input that is being read now may have arrived, on the clock of `performance.now()`. */
  readonly arrivalTime = (): number => {
    const now = this.tick();
    return this.isCatchingUp(now) ? this.stall.from : now;
  };

  stop(): void {
    clearInterval(this.ticker);
  }

  private tick(): number {
    const now = performance.now();
    if (now - this.tickedAt > STALL_MS) {
      const from = this.isCatchingUp(this.tickedAt) ? this.stall.from : this.tickedAt;
      this.stall = { from, to: now, idleMs: performance.nodeTiming.idleTime };
    }
    this.tickedAt = now;
    return now;
  }

  /** A busy computer takes longer to catch up. Once the event loop has had to wait for input, none is left over. */
  private isCatchingUp(now: number): boolean {
    const sinceMs = now - this.stall.to;
    const hasIdled = performance.nodeTiming.idleTime - this.stall.idleMs >= 1;
    return sinceMs < CATCH_UP_MS.least || (sinceMs < CATCH_UP_MS.most && !hasIdled);
  }
}

export type ArrivalTime = ArrivalClock["arrivalTime"];
