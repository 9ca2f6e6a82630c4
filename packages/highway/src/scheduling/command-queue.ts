import type { Peer } from "../channel/peer.js";
import type { Call, HasRoom, Source, Transaction } from "../channel/transaction.js";
import type { HighwayError } from "../errors.js";
import { expiryOf, type Waiter, type WaitLimit, WaitQueue } from "../wait-queue.js";

export interface CommandOptions extends WaitLimit {
  readonly origin?: string | undefined;
  readonly highPriority?: boolean | undefined;
  readonly replyTimeoutMs?: number | undefined;
  readonly onOverdue?: (() => void) | undefined;
}

/** Holds single commands in their order of arrival. Clients that name an `origin` take turns, a command each. */
export class CommandQueue implements Source {
  private readonly waiting = new WaitQueue<Waiter & Transaction>();

  get size(): number {
    return this.waiting.size;
  }

  /** Once a command is sent, it ends only with its reply or a timeout, so that its true outcome is told. */
  add<Reply>(peer: Peer, call: Call<Reply>, options: CommandOptions): Promise<Reply> {
    return new Promise((resolve, reject) => {
      const entry: Waiter & Transaction<Reply> = {
        ...options,
        peer,
        call,
        fail: reject,
        abandoned: () => expiryOf(options),
        settle: (result) => (result.ok ? resolve(result.value) : reject(result.error)),
      };
      this.waiting.add(entry);
    });
  }

  take(hasRoom: HasRoom): Transaction | undefined {
    for (const entry of this.waiting) {
      if (!hasRoom(entry.peer)) continue;
      this.waiting.remove(entry);
      if (entry.origin !== undefined)
        for (const other of [...this.waiting])
          if (other.origin === entry.origin) this.waiting.moveToBack(other);
      return entry;
    }
    return undefined;
  }

  failWaiting(error: HighwayError, peer?: Peer): void {
    this.waiting.failWaiting(error, peer);
  }
}
