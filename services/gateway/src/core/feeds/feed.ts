import type { Owner, Reading } from "@kf2/highway";
import { expiryOf, type ReadResult, type ReadTarget, ResultMaker } from "../plant/reads.js";
import { Problem } from "../problem.js";
import { isSameData } from "../tags/values.js";
import { Expiries } from "./expiries.js";
import { Polls } from "./polls.js";

/** Is called with the indexes of the results that have changed. Listeners with the same changes get the same array. */
export type FeedListener = (indexes: readonly number[]) => void;

export interface FeedOptions {
  /** How often to read. By default a tag is read at its scan rate, and an address every second. */
  readonly intervalMs?: number | undefined;
  /** A value that has gone unread for longer turns bad. A tag's own limit holds as well. */
  readonly maxAgeMs?: number | undefined;
}

/** An item that has moved turns bad unless it is read at its new place within this time. */
const MOVE_MS = 500;
const MOVED = new Problem(
  "stale",
  "A reload has changed where this is read, and it has not been read there yet.",
);

interface Subscriber {
  readonly listener: FeedListener;
  readonly owner: Owner;
  /** The items of which this subscriber has not yet had a first result. */
  readonly awaited: Set<number>;
  /** The polls that fetch those first results for a subscriber who joins a running feed. */
  initialRead?: Polls | undefined;
}

/** Polls one list of items for any number of listeners, and reports each item once and then whenever it changes. */
export class Feed {
  /** The latest result of each item, whether or not it was a change. */
  readonly results: ReadResult[];
  /** This rises whenever `results` is written to. */
  version = 0;
  /** For each item that has turned bad, when it was last read before that, in ISO 8601. */
  readonly lastGoodTimes = new Map<number, string>();
  private readonly targets: ReadTarget[];
  /** The items that cannot be read, each with the reason. */
  private readonly faults = new Map<number, Problem>();
  /** The items that a reload has moved, and whose result is still from the old address. */
  private readonly moved = new Set<number>();
  private readonly subscribers = new Set<Subscriber>();
  private readonly expiries: Expiries;
  private readonly maker = new ResultMaker();
  private polls: Polls | undefined;

  constructor(
    targets: readonly ReadTarget[],
    private readonly options: FeedOptions = {},
  ) {
    this.targets = [...targets];
    this.results = new Array(targets.length);
    this.expiries = new Expiries(targets.length, (indexes) => this.expire(indexes));
  }

  /**
   * `listener` is never called before this returns. Polling stops when the last listener leaves.
   * `owner` is the client against whose share of an overloaded line the reads count.
   */
  join(listener: FeedListener, owner: Owner): () => void {
    const subscriber: Subscriber = { listener, owner, awaited: new Set(this.targets.keys()) };
    this.subscribers.add(subscriber);
    // The feed's results may be older than a write, so a later subscriber gets its first ones from the station. The
    // station answers from its cache, which costs the line nothing, unless a write has emptied the cache.
    if (this.polls) subscriber.initialRead = this.poll(subscriber, [owner]);
    else this.polls = this.poll(subscriber, { [Symbol.iterator]: () => this.owners() });
    if (this.faults.size > 0) queueMicrotask(() => this.reportFaults([...this.faults.keys()]));
    return () => {
      subscriber.initialRead?.stop();
      this.subscribers.delete(subscriber);
      if (this.subscribers.size > 0) return;
      this.polls?.stop();
      this.polls = undefined;
      this.expiries.clear();
    };
  }

  /** Where an item is read at present, unless it has been made bad. */
  targetOf(index: number): ReadTarget | undefined {
    return this.faults.has(index) ? undefined : this.targets[index];
  }

  /**
   * Gives items, by index, a new target, or a Problem that makes them bad until they get one. Listeners hear of an
   * item as soon as its result differs, even if only in its address or units, and hear nothing of the other items.
   */
  repoint(changes: ReadonlyMap<number, ReadTarget | Problem>): void {
    for (const [index, change] of changes) {
      if (change instanceof Problem) {
        this.faults.set(index, change);
      } else {
        const before = this.targets[index] as ReadTarget;
        this.faults.delete(index);
        this.targets[index] = change;
        if (this.results[index]?.quality === "good" && !isSameSource(before, change)) {
          this.moved.add(index);
          this.expiries.set(index, performance.now() + MOVE_MS);
        }
      }
    }
    const changed = new Set(changes.keys());
    this.polls?.restart(changed);
    for (const { initialRead } of this.subscribers) initialRead?.restart(changed);
    this.reportFaults([...changed].filter((index) => this.faults.has(index)));
  }

  /** How many elements an item has, or had before it was made bad. */
  elementsOf(index: number): number {
    return this.targets[index]?.selection.elements ?? 0;
  }

  /** Frees the memory of an item that has been made bad for good. Nobody may join afterwards. */
  forget(index: number): void {
    delete this.targets[index];
    delete this.results[index];
    this.faults.delete(index);
    this.moved.delete(index);
    this.lastGoodTimes.delete(index);
  }

  private *owners(): Generator<Owner> {
    for (const { owner } of this.subscribers) yield owner;
  }

  private poll(requester: Subscriber, owners: Iterable<Owner>): Polls {
    return new Polls(this.targets.length, {
      intervalMs: this.options.intervalMs,
      owners,
      targetOf: (index) => this.targetOf(index),
      take: (readings, indexes) => this.take(readings, indexes, requester),
    });
  }

  private take(
    readings: ReadonlyMap<number, Reading>,
    indexes: readonly number[],
    requester: Subscriber,
  ): void {
    const now = performance.now();
    const results = new Map<number, ReadResult>();
    for (const [n, reading] of readings) {
      const index = indexes[n] as number;
      const target = this.targets[index] as ReadTarget;
      const expiresAt = expiryOf(reading, this.maxAgeOf(target));
      const isStale = expiresAt <= now;
      this.moved.delete(index);
      this.expiries.set(index, isStale ? undefined : expiresAt);
      results.set(index, isStale ? this.staleResult(target) : this.maker.resultOf(target, reading));
    }
    this.record(results, (subscriber) => subscriber === requester);
  }

  private expire(indexes: readonly number[]): void {
    const results = indexes.map(
      (index) =>
        [
          index,
          this.moved.delete(index)
            ? this.badResult(index, MOVED)
            : this.staleResult(this.targets[index] as ReadTarget),
        ] as const,
    );
    this.record(results, () => false);
  }

  private reportFaults(indexes: readonly number[]): void {
    const results = indexes.map((index): [number, ReadResult] => {
      this.expiries.set(index);
      return [index, this.badResult(index, this.faults.get(index) as Problem)];
    });
    this.record(results, () => true);
  }

  private badResult(index: number, { view: error }: Problem): ReadResult {
    const { tag, selection } = this.targets[index] as ReadTarget;
    return { tag: tag?.name, address: selection.address, quality: "bad", error };
  }

  private maxAgeOf({ tag }: ReadTarget): number {
    return Math.min(this.options.maxAgeMs ?? Infinity, tag?.maxAgeMs ?? Infinity);
  }

  private staleResult(target: ReadTarget): ReadResult {
    return this.maker.resultOf(target, this.maker.staleReading(target, this.maxAgeOf(target)));
  }

  /** Stores results and reports the changes. `isFirstFor` says which subscribers may take them as their first results. */
  private record(
    results: Iterable<readonly [number, ReadResult]>,
    isFirstFor: (subscriber: Subscriber) => boolean,
  ): void {
    const recorded: number[] = [];
    const changed: number[] = [];
    for (const [index, result] of results) {
      recorded.push(index);
      const last = this.results[index];
      if (differs(last, result)) changed.push(index);
      if (last?.quality === "good" && result.quality === "bad") this.lastGoodTimes.set(index, last.timestamp);
      this.results[index] = result;
    }
    this.version++;
    for (const subscriber of this.subscribers) {
      const updates =
        subscriber.awaited.size === 0
          ? changed
          : updatesFor(subscriber, changed, isFirstFor(subscriber) ? recorded : []);
      if (updates.length > 0) subscriber.listener(updates);
    }
  }
}

function isSameSource(a: ReadTarget, b: ReadTarget): boolean {
  return a.station === b.station && (!a.tag || !b.tag || isSameData(a.tag, b.tag));
}

/** Gives the indexes to report to a subscriber that still awaits some of its first results. */
function updatesFor(
  subscriber: Subscriber,
  changed: readonly number[],
  offered: readonly number[],
): number[] {
  const { awaited } = subscriber;
  const updates = [
    ...changed.filter((index) => !awaited.has(index)),
    ...offered.filter((index) => awaited.delete(index)),
  ];
  if (awaited.size === 0) {
    subscriber.initialRead?.stop();
    subscriber.initialRead = undefined;
  }
  return updates;
}

/** Whether `next` has another name, address, unit, quality, cause of failure or value than `last`. */
export function differs(last: ReadResult | undefined, next: ReadResult, deadband = 0): boolean {
  if (last?.address !== next.address || last.tag !== next.tag) return true;
  if (last.quality === "good" && next.quality === "good")
    return last.units !== next.units || valueDiffers(last.value, next.value, deadband);
  if (last.quality === "bad" && next.quality === "bad") return last.error.code !== next.error.code;
  return true;
}

/** The deadband applies to each number of an array or structure. Another length, or other members, always count. */
function valueDiffers(last: unknown, next: unknown, deadband: number): boolean {
  if (Object.is(last, next)) return false;
  // The comparison is negated so that a change to or from NaN counts.
  if (typeof last === "number" && typeof next === "number") return !(Math.abs(next - last) <= deadband);
  if (Array.isArray(last) && Array.isArray(next)) {
    return last.length !== next.length || last.some((element, n) => valueDiffers(element, next[n], deadband));
  }
  if (typeof last !== "object" || typeof next !== "object") return true;
  const members = Object.entries(Object(last));
  return (
    members.length !== Object.keys(Object(next)).length ||
    members.some(([name, member]) => valueDiffers(member, Object(next)[name], deadband))
  );
}
