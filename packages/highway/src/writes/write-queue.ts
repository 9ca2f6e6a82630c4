import type { Peer } from "../channel/peer.js";
import { type HighwayError, queueFull } from "../errors.js";
import { type Waiter, type WaitLimit, WaitQueue } from "../wait-queue.js";

const SMOOTHING = 0.1;

/**
 * Lets one write at a time go to a station, in order of arrival. The highway does not keep order, so each has
 * to wait for the reply to the one before (1770-6.5.16 1-10).
 */
export class WriteQueue {
  private readonly waiting = new WaitQueue<Waiter & { begin(): void }>();
  private isBusy = false;
  private meanMs = 0;

  constructor(
    private readonly peer: Peer,
    private readonly queueLimit: number,
  ) {}

  get size(): number {
    return this.waiting.size;
  }

  async run<T>(limit: WaitLimit, work: () => Promise<T>): Promise<T> {
    if (this.isBusy) await this.wait(limit);
    this.isBusy = true;
    const startedAt = performance.now();
    try {
      const result = await work();
      this.meanMs += SMOOTHING * (performance.now() - startedAt - this.meanMs);
      return result;
    } finally {
      this.startNext();
    }
  }

  failWaiting(error: HighwayError): void {
    this.waiting.failWaiting(error);
  }

  private wait({ deadline, signal }: WaitLimit): Promise<void> {
    const { size } = this.waiting;
    const waitMs = size * this.meanMs;
    if (size >= this.queueLimit || performance.now() + waitMs > deadline) {
      throw queueFull(`${size} writes are already waiting for station ${this.peer.label}.`, waitMs);
    }
    return new Promise((begin, fail) => this.waiting.add({ peer: this.peer, deadline, signal, begin, fail }));
  }

  private startNext(): void {
    const [next] = this.waiting;
    this.isBusy = next !== undefined;
    if (!next) return;
    this.waiting.remove(next);
    next.begin();
  }
}
