import type { Selection } from "@kf2/addressing";
import { HighwayError } from "../errors.js";
import type { Claimant, Owner } from "./fair-shares.js";
import { estimateBlocks, type ReadLimits, type Span } from "./planner.js";
import { type Piece, type Reading, Want } from "./want.js";

/** Takes new readings, changed or not, by the index of their selection. */
export type ReadingsListener = (readings: ReadonlyMap<number, Reading>) => void;

export interface SubscribeOptions {
  /** Those on whose shares of a full line it is read. It is looked at again whenever a subscription starts or ends. */
  readonly owners?: Iterable<Owner> | undefined;
}

export interface Schedule {
  /** Not before this time, on the clock of `performance.now()`. */
  dueAt: number;
  /** Of those that are due, the lowest goes first. Undefined until it has been given a place in the queue. */
  turn: number | undefined;
}

/** Pieces carry the schedule from one plan to the next. */
export interface PolledPiece extends Piece<PolledWant>, Schedule {
  /** The latest command whose result it has taken; replies can overtake each other. */
  sequence: number;
}

/** From the sending of a refused read, a value stays good for this many intervals while it is read again by itself. */
const DOUBT_INTERVALS = 1.5;
/** If a new address is the likely cause, its neighbors are given time for the search, however short their interval is. */
const SEARCH_MS = 1000;
/** Well within what a timer can count. */
export const LONGEST_SLEEP_MS = 3_600_000;

export class PolledWant extends Want {
  readonly polled: PolledPiece[];
  /** What its latest reading was. */
  state: "unread" | "good" | HighwayError["code"] = "unread";

  constructor(
    readonly subscription: Subscription,
    selection: Selection,
    maxWords: number,
    deliver: (reading: Reading) => void,
  ) {
    super(selection, maxWords, deliver);
    const dueAt = subscription.startedAt;
    this.polled = this.pieces.map((piece) => Object.assign(piece, { dueAt, turn: undefined, sequence: 0 }));
  }
}

export interface RefusedRead {
  readonly askedAt: number;
  /** It also asked for an address that was not good before. */
  readonly hasSuspect: boolean;
}

interface SubscriptionSettings extends SubscribeOptions {
  readonly intervalMs: number;
  readonly limits: ReadLimits;
  /** Must not throw. */
  readonly listener: ReadingsListener;
}

/** One call of `subscribe`: its wants, its share of the line, and the readings that its listener is owed. */
export class Subscription implements Claimant {
  readonly startedAt = performance.now();
  readonly intervalMs: number;
  readonly owners: Iterable<Owner>;
  readonly wants: readonly PolledWant[];
  readonly demand: number;
  allowance = 0;
  /** The turn that was last given to one of its blocks that had none. */
  lastTurn = 0;
  private isOpen = true;
  private owed = new Map<number, Reading>();
  /** Good values whose latest read was refused. */
  private readonly doubted = new Map<PolledWant, { until: number; refusal: HighwayError }>();
  private doubtTimer: NodeJS.Timeout | undefined;
  private doubtsEndAt = Number.POSITIVE_INFINITY;

  constructor(
    selections: readonly Selection[],
    private readonly settings: SubscriptionSettings,
  ) {
    const { intervalMs, limits, owners = [] } = settings;
    this.intervalMs = intervalMs;
    this.owners = owners;
    this.wants = selections.map((selection, index) => {
      const want: PolledWant = new PolledWant(this, selection, limits.maxWords, (reading) =>
        this.deliver(want, index, reading),
      );
      return want;
    });
    this.demand = roundBytes(this.wants, limits) / intervalMs;
  }

  /** How long its allowance takes to pay for one read of everything. */
  get turnMs(): number {
    return (this.demand * this.intervalMs) / this.allowance;
  }

  /** The want was refused along with others. Unless it is read again soon, its value turns bad. */
  doubt(want: PolledWant, refusal: HighwayError, { askedAt, hasSuspect }: RefusedRead): void {
    if (!this.isOpen || want.state !== "good" || this.doubted.has(want)) return;
    const until = Math.max(
      askedAt + Math.min(DOUBT_INTERVALS * this.intervalMs, LONGEST_SLEEP_MS),
      hasSuspect ? performance.now() + SEARCH_MS : 0,
    );
    this.doubted.set(want, { until, refusal });
    this.endDoubtsBy(until);
  }

  close(): void {
    this.isOpen = false;
    this.owed.clear();
    clearTimeout(this.doubtTimer);
  }

  private deliver(want: PolledWant, index: number, reading: Reading): void {
    if (!this.isOpen) return;
    want.state = reading.quality === "good" ? "good" : reading.error.code;
    if (this.doubted.size > 0) this.doubted.delete(want);
    // The listener runs after the channel's present step, so that the ACK of a reply does not wait for it.
    if (this.owed.size === 0) queueMicrotask(this.notify);
    this.owed.set(index, reading);
  }

  private readonly notify = (): void => {
    const readings = this.owed;
    this.owed = new Map();
    if (readings.size > 0) this.settings.listener(readings);
  };

  private endDoubtsBy(time: number): void {
    if (time >= this.doubtsEndAt) return;
    this.doubtsEndAt = time;
    clearTimeout(this.doubtTimer);
    this.doubtTimer = setTimeout(this.endDoubts, Math.max(0, Math.ceil(time - performance.now()))).unref();
  }

  private readonly endDoubts = (): void => {
    this.doubtsEndAt = Number.POSITIVE_INFINITY;
    const now = performance.now();
    let error: HighwayError | undefined;
    for (const [want, { until, refusal }] of this.doubted) {
      if (until > now) {
        this.endDoubtsBy(until);
        continue;
      }
      error ??= new HighwayError(
        "stale",
        `A read of this address and its neighbors was refused, and the line has had no time to read it alone yet. ${refusal.message}`,
      );
      want.fail(error);
    }
  };
}

function roundBytes(wants: readonly PolledWant[], limits: ReadLimits): number {
  const byArea = new Map<string, Span[]>();
  for (const { selection, pieces } of wants) {
    const spans = byArea.get(selection.area.key) ?? [];
    for (const piece of pieces) spans.push(piece);
    byArea.set(selection.area.key, spans);
  }
  return [...byArea.values()]
    .flatMap((spans) => estimateBlocks(spans, limits))
    .reduce((sum, bytes) => sum + bytes, 0);
}
