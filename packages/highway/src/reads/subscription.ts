import type { Selection } from "@kf2/addressing";
import { HighwayError } from "../errors.js";
import type { Consumer, Owner } from "./fair-shares.js";
import { Item, type Piece, type Reading } from "./item.js";
import { estimateBlocks, type ReadLimits, type Span } from "./planner.js";

/** Takes new readings, changed or not, by the index of their selection. */
export type ReadingsListener = (readings: ReadonlyMap<number, Reading>) => void;

export interface SubscribeOptions {
  /**
   * The owners whose shares of a full line pay for this subscription. They are looked at again whenever any
   * subscription starts or ends.
   */
  readonly owners?: Iterable<Owner> | undefined;
}

export interface Schedule {
  /** The next read is not sent before this time, on the clock of `performance.now()`. */
  dueAt: number;
  /**
   * The turn on the poll clock. Of those that are due, the lowest is sent first. It is undefined until one is given.
   */
  turn: number | undefined;
}

/** A piece has a schedule of its own, so that the schedule survives from one plan to the next. */
export interface PolledPiece extends Piece<PolledItem>, Schedule {
  /** The sequence number of the latest command whose result the piece has had. Replies can overtake each other. */
  sequence: number;
}

/** After a refused read was sent, a value stays good for this many intervals, while it is read again by itself. */
const STALE_INTERVALS = 1.5;
/**
 * If a new address is the likely cause of a refusal, its neighbors stay good for at least this long, to give the search
 * time.
 */
const SEARCH_MS = 1000;
/** The longest timer that is set. It is well within what a timer can count. */
export const LONGEST_SLEEP_MS = 3_600_000;

export class PolledItem extends Item {
  readonly polled: PolledPiece[];
  /** The quality of the item's latest reading, or its error code. */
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
  /** True if the read also asked for an address that was not good before. */
  readonly hasUnprovenAddress: boolean;
}

interface SubscriptionSettings extends SubscribeOptions {
  readonly intervalMs: number;
  readonly limits: ReadLimits;
  /** The listener must not throw. */
  readonly listener: ReadingsListener;
}

/**
 * One call of `subscribe`, with its items, its share of the line, and the readings that its listener has yet to get.
 */
export class Subscription implements Consumer {
  readonly startedAt = performance.now();
  readonly intervalMs: number;
  readonly owners: Iterable<Owner>;
  readonly items: readonly PolledItem[];
  readonly demand: number;
  allowance = 0;
  /** The turn that was last given to a new block of this subscription. */
  lastTurn = 0;
  private isOpen = true;
  private undelivered = new Map<number, Reading>();
  /** The items that are still good, although their latest read was refused. */
  private readonly uncertain = new Map<PolledItem, { until: number; refusal: HighwayError }>();
  private staleTimer: NodeJS.Timeout | undefined;
  private staleAt = Number.POSITIVE_INFINITY;

  constructor(
    selections: readonly Selection[],
    private readonly settings: SubscriptionSettings,
  ) {
    const { intervalMs, limits, owners = [] } = settings;
    this.intervalMs = intervalMs;
    this.owners = owners;
    this.items = selections.map((selection, index) => {
      const item: PolledItem = new PolledItem(this, selection, limits.maxWords, (reading) =>
        this.deliver(item, index, reading),
      );
      return item;
    });
    this.demand = bytesPerRound(this.items, limits) / intervalMs;
  }

  /** The time in which the subscription's allowance permits one read of all its items. */
  get turnMs(): number {
    return (this.demand * this.intervalMs) / this.allowance;
  }

  /** Notes that an item was refused along with others. Unless it is read again soon, its value turns bad. */
  markUncertain(item: PolledItem, refusal: HighwayError, { askedAt, hasUnprovenAddress }: RefusedRead): void {
    if (!this.isOpen || item.state !== "good" || this.uncertain.has(item)) return;
    const until = Math.max(
      askedAt + Math.min(STALE_INTERVALS * this.intervalMs, LONGEST_SLEEP_MS),
      hasUnprovenAddress ? performance.now() + SEARCH_MS : 0,
    );
    this.uncertain.set(item, { until, refusal });
    this.checkStaleBy(until);
  }

  close(): void {
    this.isOpen = false;
    this.undelivered.clear();
    clearTimeout(this.staleTimer);
  }

  private deliver(item: PolledItem, index: number, reading: Reading): void {
    if (!this.isOpen) return;
    item.state = reading.quality === "good" ? "good" : reading.error.code;
    if (this.uncertain.size > 0) this.uncertain.delete(item);
    // The listener runs after the channel's present step, so that the ACK of a reply does not wait for it.
    if (this.undelivered.size === 0) queueMicrotask(this.notify);
    this.undelivered.set(index, reading);
  }

  private readonly notify = (): void => {
    const readings = this.undelivered;
    this.undelivered = new Map();
    if (readings.size > 0) this.settings.listener(readings);
  };

  private checkStaleBy(time: number): void {
    if (time >= this.staleAt) return;
    this.staleAt = time;
    clearTimeout(this.staleTimer);
    this.staleTimer = setTimeout(this.failStale, Math.max(0, Math.ceil(time - performance.now()))).unref();
  }

  private readonly failStale = (): void => {
    this.staleAt = Number.POSITIVE_INFINITY;
    const now = performance.now();
    let error: HighwayError | undefined;
    for (const [item, { until, refusal }] of this.uncertain) {
      if (until > now) {
        this.checkStaleBy(until);
        continue;
      }
      error ??= new HighwayError(
        "stale",
        `A read of this address and its neighbors was refused, and the line has had no time to read it alone yet. ${refusal.message}`,
      );
      item.fail(error);
    }
  };
}

function bytesPerRound(items: readonly PolledItem[], limits: ReadLimits): number {
  const byArea = new Map<string, Span[]>();
  for (const { selection, pieces } of items) {
    const spans = byArea.get(selection.area.key) ?? [];
    for (const piece of pieces) spans.push(piece);
    byArea.set(selection.area.key, spans);
  }
  return [...byArea.values()]
    .flatMap((spans) => estimateBlocks(spans, limits))
    .reduce((sum, bytes) => sum + bytes, 0);
}
