/** The things that can keep a reply from reaching us, although the station has it ready. */
export interface ReplyDelays {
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

  constructor(private readonly delays: ReplyDelays) {
    this.receivingMsAtStart = delays.receivingMs();
  }

  get waitedMs(): number {
    const { receivingMs, mostReceivingMs, unpolledMs } = this.delays;
    const busyMs = Math.min(receivingMs() - this.receivingMsAtStart, mostReceivingMs);
    return Math.max(0, performance.now() - this.startedAt - Math.max(busyMs, unpolledMs()));
  }

  /** Calls `callback` once the reply has been awaited for `ms`. */
  after(ms: number, callback: () => void, leftMs = ms): void {
    const timer = setTimeout(() => {
      this.timers.delete(timer);
      const stillLeftMs = ms - this.waitedMs;
      if (stillLeftMs < 1) callback();
      else this.after(ms, callback, stillLeftMs);
    }, Math.ceil(leftMs));
    this.timers.add(timer);
  }

  stop(): void {
    for (const timer of this.timers) clearTimeout(timer);
  }
}
