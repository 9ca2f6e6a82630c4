import type { HasRoom, Source, Transaction } from "../channel/transaction.js";

/** The lanes, from the most urgent to the least. */
const LANES = ["write", "read", "poll", "job"] as const;
export type Lane = (typeof LANES)[number];

/** How many packets in a row a lane may send while a less urgent one waits. */
const BURST: Record<Lane, number> = { write: 8, read: 3, poll: 3, job: Number.POSITIVE_INFINITY };

const ROUTINE: readonly Lane[] = ["poll", "job"];

/** Chooses the next command. The most urgent lane goes first, but no lane starves. */
export class Lanes {
  private readonly streaks: Record<Lane, number> = { write: 0, read: 0, poll: 0, job: 0 };

  constructor(private readonly sources: Record<Lane, Source[]>) {}

  take(hasRoom: HasRoom, isTimeForRoutine: () => boolean, rank = 0): Transaction | undefined {
    const lane = LANES[rank];
    if (!lane || (lane === ROUTINE[0] && !isTimeForRoutine())) return undefined;
    const takeLessUrgent = (): Transaction | undefined => this.take(hasRoom, isTimeForRoutine, rank + 1);
    if (this.streaks[lane] >= BURST[lane]) {
      this.streaks[lane] = 0;
      return takeLessUrgent() ?? this.takeFrom(lane, hasRoom);
    }
    return this.takeFrom(lane, hasRoom) ?? takeLessUrgent();
  }

  /** The sources of one lane take turns. A write does not wait for its station's overdue reads. */
  private takeFrom(lane: Lane, hasRoom: HasRoom): Transaction | undefined {
    const sources = this.sources[lane];
    for (const [index, source] of sources.entries()) {
      const transaction = source.take(lane === "write" ? () => true : hasRoom);
      if (!transaction) continue;
      sources.push(...sources.splice(index, 1));
      this.streaks[lane]++;
      transaction.isRoutine = ROUTINE.includes(lane);
      return transaction;
    }
    this.streaks[lane] = 0;
    return undefined;
  }
}
