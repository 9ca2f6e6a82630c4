import { setMaxListeners } from "node:events";
import type { Peer } from "./channel/peer.js";
import { cancelled, HighwayError, queueTimeout } from "./errors.js";

/** How long a caller will wait, and whether it still does. */
export interface Patience {
  /** On the clock of `performance.now()`. It may be moved later while the caller waits. */
  deadline: number;
  readonly signal?: AbortSignal | undefined;
}

export interface Waiter extends Patience {
  readonly peer: Peer;
  /** Called if the waiter is put out before its turn. */
  fail(error: HighwayError): void;
}

/** Why a caller no longer waits, if that is so. */
export function lapse({ deadline, signal }: Patience): HighwayError | undefined {
  if (signal?.aborted) return signal.reason instanceof HighwayError ? signal.reason : cancelled();
  return performance.now() >= deadline ? queueTimeout() : undefined;
}

/** Callers in order of arrival. Each is put out when its deadline passes or its signal aborts. */
export class WaitingRoom<T extends Waiter> {
  /** With each waiter, the function that stops watching it. */
  private readonly waiters = new Map<T, () => void>();

  get size(): number {
    return this.waiters.size;
  }

  enter(waiter: T): void {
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

  leave(waiter: T): void {
    this.waiters.get(waiter)?.();
    this.waiters.delete(waiter);
  }

  moveToBack(waiter: T): void {
    const unwatch = this.waiters.get(waiter);
    if (unwatch && this.waiters.delete(waiter)) this.waiters.set(waiter, unwatch);
  }

  /** Fails everyone, or those who wait for one station. */
  evict(error: HighwayError, peer?: Peer): void {
    for (const waiter of [...this.waiters.keys()]) {
      if (!peer || waiter.peer === peer) this.putOut(waiter, error);
    }
  }

  /** Reads the clock for each, because a timer can fire late and nothing may be sent late. */
  *[Symbol.iterator](): Iterator<T> {
    for (const waiter of this.waiters.keys()) {
      if (this.stillWaits(waiter)) yield waiter;
    }
  }

  private stillWaits(waiter: T): boolean {
    const error = lapse(waiter);
    if (error) this.putOut(waiter, error);
    return !error;
  }

  private putOut(waiter: T, error: HighwayError): void {
    this.leave(waiter);
    waiter.fail(error);
  }
}
