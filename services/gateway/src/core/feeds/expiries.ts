const NEVER = Number.POSITIVE_INFINITY;

/** When each item of a list runs out, on the clock of `performance.now()`, which no step of the wall clock moves. */
export class Expiries {
  /** Made at the first expiry: most lists have none. */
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
