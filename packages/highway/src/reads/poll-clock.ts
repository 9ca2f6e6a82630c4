import { lineBytes } from "./planner.js";
import type { PolledBlock } from "./poll-plan.js";
import type { Subscription } from "./subscription.js";

export interface IntervalStatus {
  readonly requestedMs: number;
  /** The time between reads of one block, averaged over the latest few. */
  readonly achievedMs: number;
}

const SMOOTHING = 0.1;
/** A late block has caught up once it is sent within this part of its interval. */
const ON_TIME = 0.1;
/** Keeps modest blocks from starving the others on a line that carries less than its baud rate promises. */
const MOST_AHEAD_BYTES = 1000;
/** Puts a block before every turn of the clock. */
const FAR_AHEAD_MS = 1e13;

/**
 * Orders the polls that are due on a virtual clock, on which each block comes round as often as its subscription's
 * allowance pays for. The clock runs as fast as the line does, so what one subscription leaves goes to the others.
 */
export class PollClock {
  private now = 0;
  /** How many more bytes have gone ahead of their turns than have gone in them. */
  private aheadBytes = 0;
  private readonly achieved = new Map<number, number>();

  constructor(private readonly overheadBytes: number) {}

  /** Of the blocks that are due, the lowest goes first. A turn that was booked under a smaller allowance is brought forward. */
  turnOf(block: PolledBlock, turnMs: number): number {
    block.turn = Math.min(block.turn ?? this.firstTurn(block), this.now + turnMs);
    return this.goesAhead(block) ? block.dueAt - FAR_AHEAD_MS : block.turn;
  }

  /** Books the next read of a block that is being sent. */
  advance(block: PolledBlock, realNow: number): void {
    const { intervalMs, turn = this.now, dueAt, sentAt } = block;
    const turnMs = block.pace?.turnMs ?? intervalMs;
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

  /** Forgets the intervals that no block has any more. */
  intervals(inUse: ReadonlySet<number>): IntervalStatus[] {
    for (const intervalMs of this.achieved.keys())
      if (!inUse.has(intervalMs)) this.achieved.delete(intervalMs);
    return [...this.achieved]
      .map(([requestedMs, mean]) => ({ requestedMs, achievedMs: Math.round(mean) }))
      .sort((a, b) => a.requestedMs - b.requestedMs);
  }

  /** Many greedy blocks may have the same turn. One that needs at most half of its allowance does not wait for them all. */
  private goesAhead({ sentAt, pace, intervalMs }: PolledBlock): boolean {
    const isModest = sentAt !== undefined && pace !== undefined && pace.turnMs <= intervalMs / 2;
    return isModest && this.aheadBytes < MOST_AHEAD_BYTES;
  }

  /** New blocks queue behind those of their own subscription, so a large newcomer holds up nobody else. */
  private firstTurn(block: PolledBlock): number {
    const newcomers = block.members.filter(({ turn }) => turn === undefined);
    const offer = ({ lastTurn, allowance }: Subscription): number =>
      Math.max(this.now, lastTurn) + lineBytes(block, this.overheadBytes) / allowance;
    const payer = newcomers
      .map(({ want }) => want.subscription)
      .reduce<Subscription | undefined>(
        (best, next) => (best && offer(best) <= offer(next) ? best : next),
        undefined,
      );
    if (!payer) return this.now;
    payer.lastTurn = Math.min(offer(payer), this.now + payer.turnMs);
    for (const piece of newcomers) piece.turn = payer.lastTurn;
    return payer.lastTurn;
  }
}
