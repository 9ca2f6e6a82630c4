/** How many callers are counted at a time. Beyond that, the one whose window began first is forgotten. */
const MAX_CALLERS = 5000;

type Done = (error: null, tally: { current: number; ttl: number }) => void;

/**
 * Counts requests for the rate limiter, on a monotonic clock. The library's own store goes by the time of day, so
 * setting the clock back by an hour would lock callers out for an hour.
 */
export class RateLimitStore {
  /** A window's end is not stored, so that a reload which changes its length applies at once. */
  private readonly windows = new Map<string, { count: number; startedAt: number }>();

  incr(caller: string, done: Done, windowMs = 0): void {
    const now = performance.now();
    let window = this.windows.get(caller);
    if (!window || window.startedAt + windowMs <= now) {
      window = { count: 0, startedAt: now };
      this.windows.delete(caller);
      this.windows.set(caller, window);
      if (this.windows.size > MAX_CALLERS) this.windows.delete(this.windows.keys().next().value as string);
    }
    done(null, { current: ++window.count, ttl: window.startedAt + windowMs - now });
  }

  read(caller: string, done: Done, windowMs = 0): void {
    const { count = 0, startedAt = -Infinity } = this.windows.get(caller) ?? {};
    const ttl = startedAt + windowMs - performance.now();
    done(null, ttl > 0 ? { current: count, ttl } : { current: 0, ttl: 0 });
  }

  child(): RateLimitStore {
    return new RateLimitStore();
  }
}
