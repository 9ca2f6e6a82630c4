import type { Area } from "@kf2/addressing";
import type { HighwayError } from "../errors.js";
import { covers } from "./planner.js";
import { type Pace, type PolledBlock, planByInterval, planPolls, ride } from "./poll-plan.js";
import type { StationReader } from "./station-reader.js";
import type { PolledPiece, PolledWant, Subscription } from "./subscription.js";

/** Members whose turns differ by less than this factor are not worth separate commands. */
const LIKE_PACE = 2;
/** While subscriptions come and go without pause, planning their area takes no more than this share of the time. */
const PLANNING_TIME_SHARE = 0.2;

interface Plan {
  readonly blocks: PolledBlock[];
  /** The version of the station's refusals that the plan was made for. */
  readonly version: number;
  /** Subscriptions have come or gone. The plan still serves the others until it is replaced. */
  isOutdated: boolean;
  /** An outdated plan is not replaced before this time. */
  readonly keepUntil: number;
}

/** All that is subscribed in one area, and the blocks that poll it. */
export class PolledArea {
  /** Replies to commands up to this one are from before an outage. */
  voidThrough = 0;
  /** Why all its values were last turned bad. */
  outageError: HighwayError | undefined;
  private readonly wants = new Map<Subscription, readonly PolledWant[]>();
  private plan: Plan | undefined;

  constructor(
    readonly reader: StationReader,
    readonly area: Area,
  ) {}

  get itemCount(): number {
    return [...this.wants.values()].reduce((sum, { length }) => sum + length, 0);
  }

  get isEmpty(): boolean {
    return this.wants.size === 0;
  }

  /** The time at which `blocks` will replace an outdated plan. */
  get replanAt(): number {
    return this.plan?.isOutdated ? this.plan.keepUntil : Number.POSITIVE_INFINITY;
  }

  /** True if `blocks` would make a new plan. */
  get needsPlan(): boolean {
    return this.plan?.version !== this.version || performance.now() >= this.replanAt;
  }

  add(subscription: Subscription, wants: readonly PolledWant[]): void {
    this.wants.set(subscription, wants);
    const { plan } = this;
    if (!plan || plan.isOutdated) return;
    // One more subscriber to what is already polled needs no new plan. A plan for other refusals is marked too,
    // because it would look current again if the refusals were forgotten.
    const joins = (piece: PolledPiece): boolean => ride(this.reader.refusals, plan.blocks, piece);
    plan.isOutdated = plan.version !== this.version || !wants.every(({ polled }) => polled.every(joins));
  }

  remove(subscription: Subscription): void {
    this.wants.delete(subscription);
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
    const blocks = planPolls(this.reader, this.area, this.eachWant());
    const keepUntil = startedAt + (performance.now() - startedAt) / PLANNING_TIME_SHARE;
    this.plan = { blocks, version, isOutdated: false, keepUntil };
    return blocks;
  }

  /** Turns every value bad, and makes it due. */
  interrupt(error: HighwayError, lastSequence: number): void {
    this.voidThrough = lastSequence;
    this.outageError = error;
    this.replan();
    const now = performance.now();
    for (const want of this.eachWant()) {
      want.fail(error);
      for (const piece of want.polled) piece.dueAt = now;
    }
  }

  /** An address that is known to be missing is not read at its interval, so it must not stay good. */
  failMissing(): void {
    const { refusals } = this.reader;
    if (!refusals.hasMissing(this.area.key)) return;
    for (const want of this.eachWant()) {
      const refusal = want.state !== "plc-error" && refusals.recent(want);
      if (refusal) want.fail(refusal);
    }
  }

  /** A block that keeps its interval goes at the pace of its best share. A late one goes at that of its worst. */
  paceOf(block: PolledBlock, division: number): Pace {
    const { pace, isLate, members } = block;
    if (pace?.division === division && pace.wasLate === isLate) return pace;
    const subscriptions = [...block.subscriptions];
    const slowest = isLate ? subscriptions.reduce((most, { turnMs }) => Math.max(most, turnMs), 0) : 0;
    const isEager = ({ turnMs }: Subscription): boolean => turnMs < slowest / LIKE_PACE;
    const eager = subscriptions.some(isEager) ? members.filter(({ want }) => isEager(want.subscription)) : [];
    const parts = planByInterval(
      this.reader,
      this.area,
      eager,
      ({ subscription }) => subscription.intervalMs,
    );
    const twin = parts.find((part) => covers(part, block) && part.intervalMs <= block.intervalMs);
    if (twin) {
      twin.isLate = true;
      block.pace = this.paceOf(twin, division);
    } else {
      const turnMs = subscriptions.reduce(
        (least, each) => (isEager(each) ? least : Math.min(least, each.turnMs)),
        Number.POSITIVE_INFINITY,
      );
      block.pace = { division, wasLate: isLate, turnMs, parts };
    }
    return block.pace;
  }

  private get version(): number {
    return this.reader.refusals.version(this.area.key);
  }

  private *eachWant(): Generator<PolledWant> {
    for (const wants of this.wants.values()) yield* wants;
  }
}
