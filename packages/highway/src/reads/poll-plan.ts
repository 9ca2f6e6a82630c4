import type { Area } from "@kf2/addressing";
import { type Block, covers } from "./planner.js";
import type { Refusals } from "./refusals.js";
import type { StationReader } from "./station-reader.js";
import type { PolledItem, PolledPiece, Schedule, Subscription } from "./subscription.js";

export interface PolledBlock extends Block<PolledPiece>, Schedule {
  readonly intervalMs: number;
  /** The subscriptions that its members belong to. */
  readonly subscriptions: Set<Subscription>;
  sentAt?: number;
  inFlight: number;
  /** True while the line does not keep up with the block's interval. */
  isLate: boolean;
  rate?: BlockRate | undefined;
}

/** How often a block may be read, worked out each time that the line is divided between the subscriptions. */
export interface BlockRate {
  readonly division: number;
  readonly wasLate: boolean;
  /** The time between the block's turns on the poll clock. */
  readonly turnMs: number;
  /** While the block is late, these smaller blocks read the members whose allowances permit more reads. */
  readonly parts: readonly PolledBlock[];
}

/** Plans the blocks that poll an area. Of the addresses past the end of the file, the lowest is retried for all. */
export function planPolls(reader: StationReader, area: Area, items: Iterable<PolledItem>): PolledBlock[] {
  const { refusals } = reader;
  const pieces: PolledPiece[] = [];
  let firstPastEnd: PolledItem | undefined;
  let pastEndIntervalMs = Number.POSITIVE_INFINITY;
  for (const item of items) {
    if (refusals.isInferredMissing(item)) {
      if (!firstPastEnd || item.end < firstPastEnd.end) firstPastEnd = item;
      pastEndIntervalMs = Math.min(pastEndIntervalMs, item.subscription.intervalMs);
    } else {
      for (const piece of item.polled) pieces.push(piece);
    }
  }
  const blocks = planByInterval(reader, area, pieces.concat(firstPastEnd?.polled ?? []), (item) => {
    const intervalMs = item === firstPastEnd ? pastEndIntervalMs : item.subscription.intervalMs;
    return refusals.isMissing(item) ? Math.max(intervalMs, refusals.retryMs) : intervalMs;
  });
  for (const block of blocks) {
    const [first] = block.members;
    if (first) block.dueAt = Math.max(block.dueAt, refusals.retryAt(first.item));
  }
  return blocks;
}

/** Plans the fastest interval first, so that a slower piece inside one of its blocks costs the line nothing. */
export function planByInterval(
  reader: StationReader,
  area: Area,
  pieces: readonly PolledPiece[],
  intervalOf: (item: PolledItem) => number,
): PolledBlock[] {
  const byInterval = new Map<number, PolledPiece[]>();
  for (const piece of pieces) {
    const intervalMs = intervalOf(piece.item);
    const group = byInterval.get(intervalMs);
    if (group) group.push(piece);
    else byInterval.set(intervalMs, [piece]);
  }
  const blocks: PolledBlock[] = [];
  for (const [intervalMs, group] of [...byInterval].sort(([a], [b]) => a - b)) {
    const uncovered = group.filter((piece) => !joinBlock(reader.refusals, blocks, piece));
    for (const block of reader.plan(area, uncovered)) {
      const subscriptions = new Set<Subscription>();
      for (const { item } of block.members) subscriptions.add(item.subscription);
      blocks.push({
        ...block,
        ...earliest(block.members),
        subscriptions,
        intervalMs,
        inFlight: 0,
        isLate: false,
      });
    }
  }
  return blocks;
}

/** Adds a piece to a block that reads its words often enough, if there is one. */
export function joinBlock(refusals: Refusals, blocks: readonly PolledBlock[], piece: PolledPiece): boolean {
  // While a refused block is being split, an added piece would hide which half holds the missing address.
  if (blocks.length === 0 || refusals.splitPoints(piece.item.selection.area.key)) return false;
  const isMissing = ({ item }: PolledPiece): boolean => refusals.isMissing(item);
  const { subscription } = piece.item;
  const covering = blocks.find(
    (block) =>
      block.intervalMs <= subscription.intervalMs &&
      covers(block, piece) &&
      !isMissing(block.members[0] ?? piece),
  );
  if (!covering || isMissing(piece)) return false;
  covering.members.push(piece);
  covering.subscriptions.add(subscription);
  covering.dueAt = Math.min(covering.dueAt, piece.dueAt);
  return true;
}

export function earliest(schedules: readonly Schedule[]): Schedule {
  let dueAt = Number.POSITIVE_INFINITY;
  let turn: number | undefined = Number.POSITIVE_INFINITY;
  for (const schedule of schedules) {
    dueAt = Math.min(dueAt, schedule.dueAt);
    turn = turn === undefined || schedule.turn === undefined ? undefined : Math.min(turn, schedule.turn);
  }
  return { dueAt, turn };
}
