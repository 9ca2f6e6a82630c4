import type { Area } from "@kf2/addressing";
import { Stepper, type Steps } from "../steps.js";
import { type Block, covers } from "./planner.js";
import type { Refusals } from "./refusals.js";
import type { StationReader } from "./station-reader.js";
import type { PolledPiece, PolledWant, Schedule, Subscription } from "./subscription.js";
import type { Piece } from "./want.js";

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

/** The pieces that have the same words, and may share a block. It stands for them all in the planning. */
interface Alike extends Piece<PolledWant> {
  readonly party: string;
  readonly pieces: PolledPiece[];
  /** Another with the same start. */
  readonly neighbor: Alike | undefined;
}

/** This takes a few milliseconds. A plan goes through each piece five times. */
const PIECES_PER_STEP = 20_000;

/** Makes one plan of the blocks that poll an area. */
export class PollPlanner {
  private readonly stepper = new Stepper(PIECES_PER_STEP);

  constructor(
    private readonly reader: StationReader,
    private readonly area: Area,
  ) {}

  /** Of the addresses past the end of the file, the lowest is retried for all. */
  *plan(lists: readonly (readonly PolledWant[])[]): Steps<PolledBlock[]> {
    const { refusals } = this.reader;
    const pieces: PolledPiece[] = [];
    let scout: PolledWant | undefined;
    let scoutIntervalMs = Number.POSITIVE_INFINITY;
    const sort = (want: PolledWant): void => {
      if (refusals.isImplied(want)) {
        if (!scout || want.end < scout.end) scout = want;
        scoutIntervalMs = Math.min(scoutIntervalMs, want.subscription.intervalMs);
      } else {
        for (const piece of want.polled) pieces.push(piece);
      }
    };
    for (const wants of lists) yield* this.stepper.each(wants, sort);
    const blocks = yield* this.cover(pieces.concat(scout?.polled ?? []), (want) => {
      const intervalMs = want === scout ? scoutIntervalMs : want.subscription.intervalMs;
      return refusals.isMissing(want) ? Math.max(intervalMs, refusals.retryMs) : intervalMs;
    });
    for (const block of blocks) {
      const [first] = block.members;
      // The last plan may have read the block during a pause, so its time is taken again after the last one.
      if (first) block.dueAt = Math.max(earliest(block.members).dueAt, refusals.retryAt(first.want));
    }
    return blocks;
  }

  /** Plans the fastest interval first. A slower piece inside one of its blocks rides along for nothing. */
  *cover(pieces: readonly PolledPiece[], intervalOf: (want: PolledWant) => number): Steps<PolledBlock[]> {
    const byInterval = new Map<number, PolledPiece[]>();
    yield* this.stepper.each(pieces, (piece) => {
      const intervalMs = intervalOf(piece.want);
      const group = byInterval.get(intervalMs);
      if (group) group.push(piece);
      else byInterval.set(intervalMs, [piece]);
    });
    const blocks: PolledBlock[] = [];
    for (const [intervalMs, group] of [...byInterval].sort(([a], [b]) => a - b)) {
      for (const block of yield* this.blocksBeside(blocks, group, intervalMs)) blocks.push(block);
    }
    return blocks;
  }

  /** New blocks for the pieces that cannot ride on `hosts`. */
  private *blocksBeside(
    hosts: readonly PolledBlock[],
    pieces: readonly PolledPiece[],
    intervalMs: number,
  ): Steps<PolledBlock[]> {
    const { reader, area } = this;
    const alikeByStart = new Map<number, Alike>();
    const alikes: Alike[] = [];
    yield* this.stepper.each(pieces, (piece) => {
      if (ride(reader.refusals, hosts, piece)) return;
      const { start, end, want } = piece;
      const party = reader.partyOf(want);
      const neighbor = alikeByStart.get(start);
      let alike = neighbor;
      while (alike && (alike.end !== end || alike.party !== party)) alike = alike.neighbor;
      if (!alike) {
        alike = { start, end, want, data: undefined, party, pieces: [], neighbor };
        alikeByStart.set(start, alike);
        alikes.push(alike);
      }
      alike.pieces.push(piece);
    });
    const blocks: PolledBlock[] = [];
    for (const { start, end, members: parts } of reader.plan(area, alikes)) {
      const members = ([] as PolledPiece[]).concat(...parts.map((part) => part.pieces));
      const subscriptions = new Set<Subscription>();
      yield* this.stepper.each(members, ({ want }) => subscriptions.add(want.subscription));
      const schedule = earliest(members);
      blocks.push({
        start,
        end,
        members,
        subscriptions,
        intervalMs,
        inFlight: 0,
        isLate: false,
        ...schedule,
      });
    }
    return blocks;
  }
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
