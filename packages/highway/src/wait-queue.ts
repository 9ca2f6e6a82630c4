import { setMaxListeners } from "node:events";
import type { Peer } from "./channel/peer.js";
import { cancelled, HighwayError, queueTimeout } from "./errors.js";

/** How long a caller will wait, and whether it still does. */
export interface WaitLimit {
  /** The end of the wait, on the clock of `performance.now()`. It may be moved later while the caller waits. */
  deadline: number;
  readonly signal?: AbortSignal | undefined;
}

export interface Waiter extends WaitLimit {
  readonly peer: Peer;
  /** Called if the wait ends before the waiter has been served. */
  fail(error: HighwayError): void;
}

/** Returns an error if the caller's signal has aborted or its deadline has passed. */
export function expiryOf({ deadline, signal }: WaitLimit): HighwayError | undefined {
  if (signal?.aborted) return signal.reason instanceof HighwayError ? signal.reason : cancelled();
  return performance.now() >= deadline ? queueTimeout() : undefined;
}

/** Holds callers in order of arrival. Each is failed and removed when its deadline passes or its signal aborts. */
export class WaitQueue<T extends Waiter> {
  /** Maps each waiter to the function that stops its timer and its abort listener. */
  private readonly waiters = new Map<T, () => void>();

  get size(): number {
    return this.waiters.size;
  }

  add(waiter: T): void {
    let timer: NodeJS.Timeout | undefined;
    const watch = (): void => {
      if (this.stillWaits(waiter)) timer = setTimeout(watch, Math.ceil(waiter.deadline - performance.now()));
    };
    // One caller may wait for any number of stations at once.
    if (waiter.signal) setMaxListeners(0, waiter.signal);
    waiter.signal?.addEventListener("abort", watch);
    this.waiters.set(waiter, () => {
      clearTimeout(timer);
      waiter.signal?.removeEventListener("abort", watch);
    });
    watch();
  }

  remove(waiter: T): void {
    this.waiters.get(waiter)?.();
    this.waiters.delete(waiter);
  }

  moveToBack(waiter: T): void {
    const unwatch = this.waiters.get(waiter);
    if (unwatch && this.waiters.delete(waiter)) this.waiters.set(waiter, unwatch);
  }

  /** Fails all waiters, or only those who wait for one station. */
  failWaiting(error: HighwayError, peer?: Peer): void {
    for (const waiter of [...this.waiters.keys()]) {
      if (!peer || waiter.peer === peer) this.reject(waiter, error);
    }
  }

  /** Checks each waiter's deadline again, because a timer can fire late and nothing may be sent late. */
  *[Symbol.iterator](): Iterator<T> {
    for (const waiter of this.waiters.keys()) {
      if (this.stillWaits(waiter)) yield waiter;
    }
  }

  private stillWaits(waiter: T): boolean {
    const error = expiryOf(waiter);
    if (error) this.reject(waiter, error);
    return !error;
  }

  private reject(waiter: T, error: HighwayError): void {
    this.remove(waiter);
    waiter.fail(error);
  }
}
