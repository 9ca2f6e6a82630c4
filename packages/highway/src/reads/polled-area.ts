import type { Area } from "@kf2/addressing";
import type { HighwayError } from "../errors.js";
import { covers } from "./planner.js";
import { type BlockRate, joinBlock, type PolledBlock, planByInterval, planPolls } from "./poll-plan.js";
import type { StationReader } from "./station-reader.js";
import type { PolledItem, PolledPiece, Subscription } from "./subscription.js";

/** Members whose rates differ by less than this factor are not worth separate commands. */
const SIMILAR_RATE_FACTOR = 2;
/** While subscriptions come and go without pause, planning their area takes no more than this share of the time. */
const PLANNING_TIME_SHARE = 0.2;

interface Plan {
  readonly blocks: PolledBlock[];
  /** The version of the station's refusals that the plan was made for. */
  readonly version: number;
  /** True if subscriptions have come or gone. The plan still serves the others until it is replaced. */
  isOutdated: boolean;
  /** An outdated plan is not replaced before this time. */
  readonly keepUntil: number;
}

/** All that is subscribed in one area, and the blocks that poll it. */
export class PolledArea {
  /** Replies to commands with sequence numbers up to this one are ignored, because they are from before an outage. */
  ignoreThrough = 0;
  /** The error with which all the area's values were last turned bad. */
  outageError: HighwayError | undefined;
  private readonly items = new Map<Subscription, readonly PolledItem[]>();
  private plan: Plan | undefined;

  constructor(
    readonly reader: StationReader,
    readonly area: Area,
  ) {}

  get itemCount(): number {
    return [...this.items.values()].reduce((sum, { length }) => sum + length, 0);
  }

  get isEmpty(): boolean {
    return this.items.size === 0;
  }

  /** The time at which `blocks` will replace an outdated plan. */
  get replanAt(): number {
    return this.plan?.isOutdated ? this.plan.keepUntil : Number.POSITIVE_INFINITY;
  }

  /** True if `blocks` would make a new plan. */
  get needsPlan(): boolean {
    return this.plan?.version !== this.version || performance.now() >= this.replanAt;
  }

  add(subscription: Subscription, items: readonly PolledItem[]): void {
    this.items.set(subscription, items);
    const { plan } = this;
    if (!plan || plan.isOutdated) return;
    // One more subscriber to what is already polled needs no new plan. A plan of an older version is marked as outdated
    // too, because it would look current again if the refusals were forgotten.
    const joins = (piece: PolledPiece): boolean => joinBlock(this.reader.refusals, plan.blocks, piece);
    plan.isOutdated = plan.version !== this.version || !items.every(({ polled }) => polled.every(joins));
  }

  remove(subscription: Subscription): void {
    this.items.delete(subscription);
    if (this.plan) this.plan.isOutdated = true;
  }

  /** Discards the plan. Call it when the schedules of pieces have changed. */
  replan(): void {
    this.plan = undefined;
  }

  blocks(): readonly PolledBlock[] {
    if (this.plan && !this.needsPlan) return this.plan.blocks;
    const { version } = this;
    const startedAt = performance.now();
    this.failMissing();
    const blocks = planPolls(this.reader, this.area, this.eachItem());
    const keepUntil = startedAt + (performance.now() - startedAt) / PLANNING_TIME_SHARE;
    this.plan = { blocks, version, isOutdated: false, keepUntil };
    return blocks;
  }

  /** Turns every value bad, and makes it due. */
  interrupt(error: HighwayError, lastSequence: number): void {
    this.ignoreThrough = lastSequence;
    this.outageError = error;
    this.replan();
    const now = performance.now();
    for (const item of this.eachItem()) {
      item.fail(error);
      for (const piece of item.polled) piece.dueAt = now;
    }
  }

  /** An address that is known to be missing is not read at its interval, so it must not stay good. */
  failMissing(): void {
    const { refusals } = this.reader;
    if (!refusals.hasMissing(this.area.key)) return;
    for (const item of this.eachItem()) {
      const refusal = item.state !== "plc-error" && refusals.recent(item);
      if (refusal) item.fail(refusal);
    }
  }

  /**
   * Works out how often a block may be read. While it keeps its interval, it has the rate of the subscriber with the
   * best allowance. Once it is late, it has that of the slowest subscribers, and the faster ones get smaller blocks of
   * their own.
   */
  rateOf(block: PolledBlock, division: number): BlockRate {
    const { rate, isLate, members } = block;
    if (rate?.division === division && rate.wasLate === isLate) return rate;
    const subscriptions = [...block.subscriptions];
    const slowest = isLate ? subscriptions.reduce((most, { turnMs }) => Math.max(most, turnMs), 0) : 0;
    const isFaster = ({ turnMs }: Subscription): boolean => turnMs < slowest / SIMILAR_RATE_FACTOR;
    const faster = subscriptions.some(isFaster)
      ? members.filter(({ item }) => isFaster(item.subscription))
      : [];
    const parts = planByInterval(
      this.reader,
      this.area,
      faster,
      ({ subscription }) => subscription.intervalMs,
    );
    const sameBlock = parts.find((part) => covers(part, block) && part.intervalMs <= block.intervalMs);
    if (sameBlock) {
      sameBlock.isLate = true;
      block.rate = this.rateOf(sameBlock, division);
    } else {
      const turnMs = subscriptions.reduce(
        (least, each) => (isFaster(each) ? least : Math.min(least, each.turnMs)),
        Number.POSITIVE_INFINITY,
      );
      block.rate = { division, wasLate: isLate, turnMs, parts };
    }
    return block.rate;
  }

  private get version(): number {
    return this.reader.refusals.version(this.area.key);
  }

  private *eachItem(): Generator<PolledItem> {
    for (const items of this.items.values()) yield* items;
  }
}
