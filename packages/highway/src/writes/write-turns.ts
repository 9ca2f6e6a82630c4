import type { Peer } from "../channel/peer.js";
import { type HighwayError, queueFull } from "../errors.js";
import { type Patience, type Waiter, WaitingRoom } from "../wait-queue.js";

const SMOOTHING = 0.1;

/**
 * Lets one write at a time go to a station, in order of arrival. The highway does not keep order, so each has
 * to wait for the reply to the one before (1770-6.5.16 1-10).
 */
export class WriteTurns {
  private readonly room = new WaitingRoom<Waiter & { begin(): void }>();
  private isTaken = false;
  private meanMs = 0;

  constructor(
    private readonly peer: Peer,
    private readonly queueLimit: number,
  ) {}

  get size(): number {
    return this.room.size;
  }

  async run<T>(patience: Patience, work: () => Promise<T>): Promise<T> {
    if (this.isTaken) await this.wait(patience);
    this.isTaken = true;
    const startedAt = performance.now();
    try {
      const result = await work();
      this.meanMs += SMOOTHING * (performance.now() - startedAt - this.meanMs);
      return result;
    } finally {
      this.passOn();
    }
  }

  evict(error: HighwayError): void {
    this.room.evict(error);
  }

  private wait({ deadline, signal }: Patience): Promise<void> {
    const { size } = this.room;
    const waitMs = size * this.meanMs;
    if (size >= this.queueLimit || performance.now() + waitMs > deadline) {
      throw queueFull(`${size} writes are already waiting for station ${this.peer.label}.`, waitMs);
    }
    return new Promise((begin, fail) => this.room.enter({ peer: this.peer, deadline, signal, begin, fail }));
  }

  private passOn(): void {
    const [next] = this.room;
    this.isTaken = next !== undefined;
    if (!next) return;
    this.room.leave(next);
    next.begin();
  }
}
