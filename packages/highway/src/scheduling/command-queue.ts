import type { Peer } from "../channel/peer.js";
import type { Call, HasRoom, Source, Transaction } from "../channel/transaction.js";
import type { HighwayError } from "../errors.js";
import { lapse, type Patience, type Waiter, WaitingRoom } from "../wait-queue.js";

export interface CommandOptions extends Patience {
  readonly origin?: string | undefined;
  readonly highPriority?: boolean | undefined;
  readonly replyTimeoutMs?: number | undefined;
  readonly onOverdue?: (() => void) | undefined;
}

/** Single commands, first come first served. */
export class CommandQueue implements Source {
  private readonly room = new WaitingRoom<Waiter & Transaction>();

  get size(): number {
    return this.room.size;
  }

  /** Once a command is sent, it ends only with its reply or a timeout, so that its true outcome is told. */
  add<Reply>(peer: Peer, call: Call<Reply>, options: CommandOptions): Promise<Reply> {
    return new Promise((resolve, reject) => {
      const entry: Waiter & Transaction<Reply> = {
        ...options,
        peer,
        call,
        fail: reject,
        abandoned: () => lapse(options),
        settle: (result) => (result.ok ? resolve(result.value) : reject(result.error)),
      };
      this.room.enter(entry);
    });
  }

  take(hasRoom: HasRoom): Transaction | undefined {
    for (const entry of this.room) {
      if (!hasRoom(entry.peer)) continue;
      this.room.leave(entry);
      return entry;
    }
    return undefined;
  }

  evict(error: HighwayError, peer?: Peer): void {
    this.room.evict(error, peer);
  }
}
