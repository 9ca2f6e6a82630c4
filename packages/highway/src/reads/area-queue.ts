import type { Area } from "@kf2/addressing";
import type { Item, Piece } from "./item.js";
import { type Block, covers, estimateBlocks } from "./planner.js";
import type { StationReader } from "./station-reader.js";

/** The backlog is estimated again once this share of the pieces has changed, and not for every request of a burst. */
const ESTIMATE_SLACK = 1 / 8;

/** The pieces of one area that wait to be read, and the plan for them, made when it is needed. */
export class AreaQueue<I extends Item> {
  readonly pieces = new Set<Piece<I>>();
  readonly inFlight = new Set<Block<Piece<I>>>();
  private plan: { blocks: Set<Block<Piece<I>>>; version: number } | undefined;
  private estimate = { blocks: [] as number[], changes: 0 };

  constructor(
    readonly reader: StationReader,
    readonly area: Area,
  ) {}

  get isIdle(): boolean {
    return this.pieces.size === 0 && this.inFlight.size === 0;
  }

  add(piece: Piece<I>): void {
    this.pieces.add(piece);
    this.plan = undefined;
    this.estimate.changes++;
  }

  remove(piece: Piece<I>): void {
    if (!this.pieces.delete(piece)) return;
    this.plan = undefined;
    this.estimate.changes++;
  }

  /** Returns the rough cost in bytes of each command that is still to be sent. */
  backlog(): readonly number[] {
    if (this.estimate.changes > this.pieces.size * ESTIMATE_SLACK) {
      this.estimate = {
        blocks: estimateBlocks([...this.pieces], this.reader.limits),
        changes: 0,
      };
    }
    return this.estimate.blocks;
  }

  /**
   * Removes and returns the block that serves a piece. It returns nothing while a read of the same words is
   * outstanding, so that all who ask meanwhile share the next command.
   */
  takeBlock(piece: Piece<I>): Block<Piece<I>> | undefined {
    for (const sent of this.inFlight) if (covers(sent, piece)) return undefined;
    const { blocks } = this.planned();
    const block = [...blocks].find((each) => covers(each, piece) && each.members.includes(piece));
    if (!block) return undefined;
    blocks.delete(block);
    for (const member of block.members) this.pieces.delete(member);
    this.estimate.changes += block.members.length;
    this.inFlight.add(block);
    return block;
  }

  private planned(): NonNullable<typeof this.plan> {
    const version = this.reader.refusals.version(this.area.key);
    if (this.plan?.version !== version) {
      this.plan = { blocks: new Set(this.reader.plan(this.area, this.pieces)), version };
    }
    return this.plan;
  }
}
