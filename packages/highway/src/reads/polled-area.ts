import type { Area } from "@kf2/addressing";
import type { HighwayError } from "../errors.js";
import { atOnce, type Steps } from "../steps.js";
import { covers } from "./planner.js";
import { type Pace, type PolledBlock, PollPlanner, ride } from "./poll-plan.js";
import type { Chore, Slices } from "./slices.js";
import type { StationReader } from "./station-reader.js";
import type { PolledPiece, PolledWant, Subscription } from "./subscription.js";

/** Members whose turns differ by less than this factor are not worth separate commands. */
const LIKE_PACE = 2;

interface Plan {
  readonly blocks: PolledBlock[];
  /** Of the station's refusals, when it was begun. */
  readonly version: number;
  /** It lacks some wants, or reads for some that have gone. It serves the others until the next plan is ready. */
  isOutdated: boolean;
}

/** A plan that is being made over several turns of the event loop. */
interface Draft extends Omit<Plan, "blocks"> {
  readonly steps: Steps<PolledBlock[]>;
  /** Those that were added after it was begun. */
  readonly latecomers: Set<Subscription>;
}

/** All that is subscribed in one area, and the blocks that poll it. */
export class PolledArea {
  /** Replies to commands up to this one are from before an outage. */
  voidThrough = 0;
  /** Why all its values were last turned bad. */
  outageError: HighwayError | undefined;
  private readonly wants = new Map<Subscription, readonly PolledWant[]>();
  private plan: Plan | undefined;
  private draft: Draft | undefined;
  /** The wants that `failMissing` has yet to look at. */
  private unchecked: Iterator<PolledWant> | undefined;
  private mustCheckAgain = false;
  private outage: { error: HighwayError; untold: Iterator<PolledWant> } | undefined;

  /** `wake` is called when a plan that took several turns is ready. */
  constructor(
    readonly reader: StationReader,
    readonly area: Area,
    private readonly slices: Slices,
    private readonly wake: () => void,
  ) {}

  get itemCount(): number {
    return [...this.wants.values()].reduce((sum, { length }) => sum + length, 0);
  }

  get isEmpty(): boolean {
    return this.wants.size === 0;
  }

  /** Whether `blocks` has work to do. */
  get needsPlan(): boolean {
    return !this.draft && (this.plan?.version !== this.version || this.plan.isOutdated);
  }

  /** Some wants have yet to be told of an outage. Nothing is read until they have been. */
  get isInterrupted(): boolean {
    return this.outage !== undefined;
  }

  add(subscription: Subscription, wants: readonly PolledWant[]): void {
    this.wants.set(subscription, wants);
    this.draft?.latecomers.add(subscription);
    if (!this.plan) return;
    // The refusals may yet be forgotten, and the plan would then look current again.
    if (this.needsPlan) this.plan.isOutdated = true;
    else this.takeAlong(this.plan, subscription);
  }

  remove(subscription: Subscription): void {
    this.wants.delete(subscription);
    if (this.plan) this.plan.isOutdated = true;
    if (this.draft && !this.draft.latecomers.delete(subscription)) this.draft.isOutdated = true;
  }

  /** To be called when the schedules of pieces have changed. */
  replan(): void {
    this.plan = this.draft = undefined;
  }

  /** An area with many thousands of pieces is planned over several turns. Meanwhile it has its last plan, or none. */
  blocks(): readonly PolledBlock[] {
    if (this.needsPlan && !this.outage) this.beginPlan();
    return this.plan?.blocks ?? [];
  }

  /** `tellOutage` then turns the values bad, and makes them due. */
  interrupt(error: HighwayError, lastSequence: number): void {
    this.voidThrough = lastSequence;
    this.outageError = error;
    this.replan();
    this.outage = { error, untold: this.eachWant() };
  }

  readonly tellOutage: Chore = (most) => {
    const now = performance.now();
    for (let told = 0; told < most; told++) {
      const next = this.outage?.untold.next();
      if (!this.outage || !next || next.done) {
        this.outage = undefined;
        return told;
      }
      next.value.fail(this.outage.error);
      for (const piece of next.value.polled) piece.dueAt = now;
    }
    return most;
  };

  /** What is known to be missing is not read at its interval, so it must not stay good, whoever found that out. */
  failMissing(): void {
    if (!this.reader.refusals.hasMissing(this.area.key)) return;
    // A check that is under way goes on to its end first, so that the last wants are not passed over again and again.
    this.mustCheckAgain = this.unchecked !== undefined;
    this.unchecked ??= this.eachWant();
    if (!this.mustCheckAgain) this.slices.begin(this.checkMissing, () => undefined);
  }

  /** A block that keeps its interval goes at the pace of its best share. A late one goes at that of its worst. */
  paceOf(block: PolledBlock, division: number): Pace {
    const { pace, isLate, members } = block;
    if (pace?.division === division && pace.wasLate === isLate) return pace;
    const subscriptions = [...block.subscriptions];
    const slowest = isLate ? subscriptions.reduce((most, { turnMs }) => Math.max(most, turnMs), 0) : 0;
    const isEager = ({ turnMs }: Subscription): boolean => turnMs < slowest / LIKE_PACE;
    const eager = subscriptions.some(isEager) ? members.filter(({ want }) => isEager(want.subscription)) : [];
    const planner = new PollPlanner(this.reader, this.area);
    const parts = atOnce(planner.cover(eager, ({ subscription }) => subscription.intervalMs));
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

  private readonly checkMissing: Chore = (most) => {
    for (let checked = 0; checked < most; checked++) {
      const want: PolledWant | undefined = this.unchecked?.next().value;
      if (want) {
        const refusal = want.state !== "plc-error" && this.reader.refusals.recent(want);
        if (refusal) want.fail(refusal);
      } else {
        this.unchecked = this.mustCheckAgain ? this.eachWant() : undefined;
        this.mustCheckAgain = false;
        if (!this.unchecked) return checked;
      }
    }
    return most;
  };

  private beginPlan(): void {
    this.failMissing();
    const steps = new PollPlanner(this.reader, this.area).plan([...this.wants.values()]);
    this.draft = { steps, version: this.version, isOutdated: false, latecomers: new Set() };
    if (!this.advance(this.draft)) this.slices.add(this.goOnPlanning);
  }

  private readonly goOnPlanning: Chore = (most) => {
    if (this.draft && !this.advance(this.draft)) return most;
    this.wake();
    return 0;
  };

  /** Takes one step, and returns true if that finished the plan. */
  private advance({ steps, version, isOutdated, latecomers }: Draft): boolean {
    const step = steps.next();
    if (!step.done) return false;
    this.draft = undefined;
    this.plan = { blocks: step.value, version, isOutdated };
    for (const subscription of latecomers) this.takeAlong(this.plan, subscription);
    return true;
  }

  /** One more subscriber to what is already polled needs no new plan. */
  private takeAlong(plan: Plan, subscription: Subscription): void {
    const rides = (piece: PolledPiece): boolean => ride(this.reader.refusals, plan.blocks, piece);
    if (!this.wants.get(subscription)?.every(({ polled }) => polled.every(rides))) plan.isOutdated = true;
  }

  private *eachWant(): Generator<PolledWant> {
    for (const wants of this.wants.values()) yield* wants;
  }
}
