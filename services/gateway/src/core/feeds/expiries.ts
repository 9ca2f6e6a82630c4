const NEVER = Number.POSITIVE_INFINITY;

/** Keeps the time at which each item of a list turns stale. It uses `performance.now()`, so setting the clock changes nothing. */
export class Expiries {
  /** This is made only when it is first needed, because most lists have no item that expires. */
  private times: Float64Array | undefined;
  private timer: NodeJS.Timeout | undefined;
  private firesAt = NEVER;

  constructor(
    private readonly itemCount: number,
    private readonly onExpired: (indexes: readonly number[]) => void,
  ) {}

  /** Without a time, the item no longer expires. */
  set(index: number, at = NEVER): void {
    if (at !== NEVER) this.times ??= new Float64Array(this.itemCount).fill(NEVER);
    if (this.times) this.times[index] = at;
    this.fireBy(at);
  }

  clear(): void {
    clearTimeout(this.timer);
    this.firesAt = NEVER;
    this.times = undefined;
  }

  private fireBy(at: number): void {
    if (at >= this.firesAt) return;
    clearTimeout(this.timer);
    this.firesAt = at;
    this.timer = setTimeout(() => this.sweep(), Math.max(1, Math.ceil(at - performance.now())));
  }

  private sweep(): void {
    const { times = new Float64Array() } = this;
    const now = performance.now();
    const expired: number[] = [];
    let next = NEVER;
    for (let index = 0; index < times.length; index++) {
      const at = times[index] as number;
      if (at <= now) {
        expired.push(index);
        times[index] = NEVER;
      } else {
        next = Math.min(next, at);
      }
    }
    this.firesAt = NEVER;
    this.fireBy(next);
    if (expired.length > 0) this.onExpired(expired);
  }
}
