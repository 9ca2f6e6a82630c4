import { lineBytes } from "./planner.js";
import type { PolledBlock } from "./poll-plan.js";
import type { Subscription } from "./subscription.js";

export interface IntervalStatus {
  readonly requestedMs: number;
  /** The time between reads of one block, averaged over the latest few. */
  readonly achievedMs: number;
}

const SMOOTHING = 0.1;
/** A late block has caught up once it is sent within this share of its interval after it was due. */
const ON_TIME = 0.1;
/**
 * The most that may be sent ahead of its turn. Without a limit, such blocks would starve the others on a line that
 * carries less than its baud rate promises.
 */
const MOST_AHEAD_BYTES = 1000;
/** Subtracting this puts a block before every turn of the clock. */
const FAR_AHEAD_MS = 1e13;

/**
 * Decides which of the due blocks is polled next, by weighted fair queuing. Each block has a turn, which is a time on a
 * virtual clock, and its turns are as far apart as its subscription's allowance requires. The clock advances only as
 * blocks are sent, so what one subscription leaves unused goes to the others.
 */
export class PollClock {
  private now = 0;
  /** The bytes that were sent ahead of their turns, less those that have been sent in turn since. */
  private aheadBytes = 0;
  private readonly achieved = new Map<number, number>();

  constructor(private readonly overheadBytes: number) {}

  /**
   * Returns a due block's turn; the lowest is sent first. A turn that was set under a smaller allowance is moved up.
   */
  turnOf(block: PolledBlock, turnMs: number): number {
    block.turn = Math.min(block.turn ?? this.firstTurn(block), this.now + turnMs);
    return this.goesAhead(block) ? block.dueAt - FAR_AHEAD_MS : block.turn;
  }

  /** Schedules the next read of a block that is being sent. */
  advance(block: PolledBlock, realNow: number): void {
    const { intervalMs, turn = this.now, dueAt, sentAt } = block;
    const turnMs = block.rate?.turnMs ?? intervalMs;
    if (this.goesAhead(block)) {
      this.aheadBytes += lineBytes(block, this.overheadBytes);
      block.turn = this.now + turnMs;
    } else {
      this.aheadBytes = Math.max(0, this.aheadBytes - lineBytes(block, this.overheadBytes));
      this.now = Math.max(this.now, turn);
      block.turn = turn + turnMs * Math.max(1, Math.ceil((this.now - turn) / turnMs));
    }
    if (realNow - dueAt < ON_TIME * intervalMs) block.isLate = false;
    block.dueAt = (dueAt + intervalMs > realNow && sentAt !== undefined ? dueAt : realNow) + intervalMs;
    block.sentAt = realNow;
    if (sentAt === undefined) return;
    const mean = this.achieved.get(intervalMs) ?? realNow - sentAt;
    this.achieved.set(intervalMs, mean + SMOOTHING * (realNow - sentAt - mean));
  }

  /** Returns the achieved intervals, and forgets those that no block has any more. */
  intervals(inUse: ReadonlySet<number>): IntervalStatus[] {
    for (const intervalMs of this.achieved.keys())
      if (!inUse.has(intervalMs)) this.achieved.delete(intervalMs);
    return [...this.achieved]
      .map(([requestedMs, mean]) => ({ requestedMs, achievedMs: Math.round(mean) }))
      .sort((a, b) => a.requestedMs - b.requestedMs);
  }

  /**
   * A block that needs at most half of its allowance goes ahead of its turn. Otherwise it could wait behind many blocks
   * of a greedy client that all have the same turn.
   */
  private goesAhead({ sentAt, rate, intervalMs }: PolledBlock): boolean {
    const isModest = sentAt !== undefined && rate !== undefined && rate.turnMs <= intervalMs / 2;
    return isModest && this.aheadBytes < MOST_AHEAD_BYTES;
  }

  /** A new block queues behind those of its own subscription, so a large new subscription delays no other. */
  private firstTurn(block: PolledBlock): number {
    const unscheduled = block.members.filter(({ turn }) => turn === undefined);
    const offer = ({ lastTurn, allowance }: Subscription): number =>
      Math.max(this.now, lastTurn) + lineBytes(block, this.overheadBytes) / allowance;
    const owner = unscheduled
      .map(({ item }) => item.subscription)
      .reduce<Subscription | undefined>(
        (best, next) => (best && offer(best) <= offer(next) ? best : next),
        undefined,
      );
    if (!owner) return this.now;
    owner.lastTurn = Math.min(offer(owner), this.now + owner.turnMs);
    for (const piece of unscheduled) piece.turn = owner.lastTurn;
    return owner.lastTurn;
  }
}
