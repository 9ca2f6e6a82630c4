import type { Area } from "@kf2/addressing";
import { type Block, covers } from "./planner.js";
import type { Refusals } from "./refusals.js";
import type { StationReader } from "./station-reader.js";
import type { PolledPiece, PolledWant, Schedule, Subscription } from "./subscription.js";

export interface PolledBlock extends Block<PolledPiece>, Schedule {
  readonly intervalMs: number;
  /** Those of its members. */
  readonly subscriptions: Set<Subscription>;
  sentAt?: number;
  inFlight: number;
  /** The line does not keep up with its interval. */
  isLate: boolean;
  pace?: Pace | undefined;
}

/** How a block fares under one division of the line. */
export interface Pace {
  readonly division: number;
  readonly wasLate: boolean;
  /** The time between its turns on the poll clock. */
  readonly turnMs: number;
  /** While the block is late, these smaller ones read the members whose shares pay for more reads. */
  readonly parts: readonly PolledBlock[];
}

/** Plans the blocks that poll an area. Of the addresses past the end of the file, the lowest is retried for all. */
export function planPolls(reader: StationReader, area: Area, wants: Iterable<PolledWant>): PolledBlock[] {
  const { refusals } = reader;
  const pieces: PolledPiece[] = [];
  let firstPastEnd: PolledWant | undefined;
  let pastEndIntervalMs = Number.POSITIVE_INFINITY;
  for (const want of wants) {
    if (refusals.isImplied(want)) {
      if (!firstPastEnd || want.end < firstPastEnd.end) firstPastEnd = want;
      pastEndIntervalMs = Math.min(pastEndIntervalMs, want.subscription.intervalMs);
    } else {
      for (const piece of want.polled) pieces.push(piece);
    }
  }
  const blocks = planByInterval(reader, area, pieces.concat(firstPastEnd?.polled ?? []), (want) => {
    const intervalMs = want === firstPastEnd ? pastEndIntervalMs : want.subscription.intervalMs;
    return refusals.isMissing(want) ? Math.max(intervalMs, refusals.retryMs) : intervalMs;
  });
  for (const block of blocks) {
    const [first] = block.members;
    if (first) block.dueAt = Math.max(block.dueAt, refusals.retryAt(first.want));
  }
  return blocks;
}

/** Plans the fastest interval first, so that a slower piece inside one of its blocks costs the line nothing. */
export function planByInterval(
  reader: StationReader,
  area: Area,
  pieces: readonly PolledPiece[],
  intervalOf: (want: PolledWant) => number,
): PolledBlock[] {
  const byInterval = new Map<number, PolledPiece[]>();
  for (const piece of pieces) {
    const intervalMs = intervalOf(piece.want);
    const group = byInterval.get(intervalMs);
    if (group) group.push(piece);
    else byInterval.set(intervalMs, [piece]);
  }
  const blocks: PolledBlock[] = [];
  for (const [intervalMs, group] of [...byInterval].sort(([a], [b]) => a - b)) {
    const uncovered = group.filter((piece) => !ride(reader.refusals, blocks, piece));
    for (const block of reader.plan(area, uncovered)) {
      const subscriptions = new Set<Subscription>();
      for (const { want } of block.members) subscriptions.add(want.subscription);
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
export function ride(refusals: Refusals, blocks: readonly PolledBlock[], piece: PolledPiece): boolean {
  // A rider would hide which half of a refused block is to blame.
  if (blocks.length === 0 || refusals.fences(piece.want.selection.area.key)) return false;
  const isMissing = ({ want }: PolledPiece): boolean => refusals.isMissing(want);
  const { subscription } = piece.want;
  const host = blocks.find(
    (block) =>
      block.intervalMs <= subscription.intervalMs &&
      covers(block, piece) &&
      !isMissing(block.members[0] ?? piece),
  );
  if (!host || isMissing(piece)) return false;
  host.members.push(piece);
  host.subscriptions.add(subscription);
  host.dueAt = Math.min(host.dueAt, piece.dueAt);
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
