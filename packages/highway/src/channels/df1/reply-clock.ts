/** What can keep a reply that is ready from reaching us. */
export interface Hindrances {
  /** The total time that the line has carried bytes to us. */
  receivingMs(): number;
  readonly mostReceivingMs: number;
  /** The time since the half-duplex master last found that the slave had nothing to send. */
  unpolledMs(): number;
}

/** Measures the wait for one reply. It stands still while the reply could not have come. */
export class ReplyClock {
  private readonly startedAt = performance.now();
  private readonly receivingMsAtStart: number;
  private readonly timers = new Set<NodeJS.Timeout>();

  constructor(private readonly hindrances: Hindrances) {
    this.receivingMsAtStart = hindrances.receivingMs();
  }

  get waitedMs(): number {
    const { receivingMs, mostReceivingMs, unpolledMs } = this.hindrances;
    const busyMs = Math.min(receivingMs() - this.receivingMsAtStart, mostReceivingMs);
    return Math.max(0, performance.now() - this.startedAt - Math.max(busyMs, unpolledMs()));
  }

  /** Calls `ring` once the reply has been awaited for `ms`. */
  after(ms: number, ring: () => void, leftMs = ms): void {
    const timer = setTimeout(() => {
      this.timers.delete(timer);
      const stillLeftMs = ms - this.waitedMs;
      if (stillLeftMs < 1) ring();
      else this.after(ms, ring, stillLeftMs);
    }, Math.ceil(leftMs));
    this.timers.add(timer);
  }

  stop(): void {
    for (const timer of this.timers) clearTimeout(timer);
  }
}
