import type { Owner, Reading } from "@kf2/highway";
import { expiryOf, type ReadResult, type ReadTarget, resultOf, staleReading } from "../plant/reads.js";
import { Problem } from "../problem.js";
import { isSameData } from "../tags/values.js";
import { Expiries } from "./expiries.js";
import { Polls } from "./polls.js";

/** Takes the indexes of the results that are news to it. Listeners with the same news get the same array. */
export type FeedListener = (indexes: readonly number[]) => void;

export interface FeedOptions {
  /** Default: each tag's scan rate, and a second for an address. */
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

interface Member {
  readonly listener: FeedListener;
  readonly owner: Owner;
  /** Items whose first result it has not had yet. */
  readonly awaited: Set<number>;
  firstRead?: Polls | undefined;
}

/** Polls one list of items for any number of listeners, and tells them first of each item, then of changes. */
export class Feed {
  /** The latest of each item, changed or not. */
  readonly results: ReadResult[];
  /** Rises whenever `results` is touched. */
  version = 0;
  private readonly targets: ReadTarget[];
  /** Items that are not read, and are bad for this reason. */
  private readonly faults = new Map<number, Problem>();
  /** Items whose result is still from where they were read before. */
  private readonly moved = new Set<number>();
  private readonly members = new Set<Member>();
  private readonly expiries: Expiries;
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
   * `owner` says whose share of an overloaded line pays for the reads.
   */
  join(listener: FeedListener, owner: Owner): () => void {
    const member: Member = { listener, owner, awaited: new Set(this.targets.keys()) };
    this.members.add(member);
    // Our results may be older than a write. The station knows: it starts a new subscription from its cache,
    // which costs the line nothing, unless a write has emptied that. So a latecomer gets one, briefly.
    if (this.polls) member.firstRead = this.poll(member, [owner]);
    else this.polls = this.poll(member, { [Symbol.iterator]: () => this.owners() });
    if (this.faults.size > 0) queueMicrotask(() => this.tellFaults([...this.faults.keys()]));
    return () => {
      member.firstRead?.stop();
      this.members.delete(member);
      if (this.members.size > 0) return;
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
    for (const { firstRead } of this.members) firstRead?.restart(changed);
    this.tellFaults([...changed].filter((index) => this.faults.has(index)));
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
  }

  private *owners(): Generator<Owner> {
    for (const { owner } of this.members) yield owner;
  }

  private poll(asker: Member, owners: Iterable<Owner>): Polls {
    return new Polls(this.targets.length, {
      intervalMs: this.options.intervalMs,
      owners,
      targetOf: (index) => this.targetOf(index),
      take: (readings, indexes) => this.take(readings, indexes, asker),
    });
  }

  private take(readings: ReadonlyMap<number, Reading>, indexes: readonly number[], asker: Member): void {
    const now = performance.now();
    const results = new Map<number, ReadResult>();
    for (const [n, reading] of readings) {
      const index = indexes[n] as number;
      const target = this.targets[index] as ReadTarget;
      const expiresAt = expiryOf(reading, this.maxAgeOf(target));
      const isStale = expiresAt <= now;
      this.moved.delete(index);
      this.expiries.set(index, isStale ? undefined : expiresAt);
      results.set(index, isStale ? this.staleResult(target) : resultOf(target, reading));
    }
    this.record(results, (member) => member === asker);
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

  private tellFaults(indexes: readonly number[]): void {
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
    return resultOf(target, staleReading(target, this.maxAgeOf(target)));
  }

  /** `isFirstFor` says which members may take these as their first results. */
  private record(
    results: Iterable<readonly [number, ReadResult]>,
    isFirstFor: (member: Member) => boolean,
  ): void {
    const recorded: number[] = [];
    const changed: number[] = [];
    for (const [index, result] of results) {
      recorded.push(index);
      if (differs(this.results[index], result)) changed.push(index);
      this.results[index] = result;
    }
    this.version++;
    for (const member of this.members) {
      const news =
        member.awaited.size === 0 ? changed : newsFor(member, changed, isFirstFor(member) ? recorded : []);
      if (news.length > 0) member.listener(news);
    }
  }
}

function isSameSource(a: ReadTarget, b: ReadTarget): boolean {
  return a.station === b.station && (!a.tag || !b.tag || isSameData(a.tag, b.tag));
}

/** For a member that still awaits some first results. */
function newsFor(member: Member, changed: readonly number[], offered: readonly number[]): number[] {
  const { awaited } = member;
  const news = [
    ...changed.filter((index) => !awaited.has(index)),
    ...offered.filter((index) => awaited.delete(index)),
  ];
  if (awaited.size === 0) {
    member.firstRead?.stop();
    member.firstRead = undefined;
  }
  return news;
}

/** Whether `next` is news after `last`: another address, unit, quality, cause of failure or value. */
export function differs(last: ReadResult | undefined, next: ReadResult, deadband = 0): boolean {
  if (last?.address !== next.address) return true;
  if (last.quality === "good" && next.quality === "good")
    return last.units !== next.units || hasMoved(last.value, next.value, deadband);
  if (last.quality === "bad" && next.quality === "bad") return last.error.code !== next.error.code;
  return true;
}

/** The deadband applies to each number of an array or structure. */
function hasMoved(last: unknown, next: unknown, deadband: number): boolean {
  if (typeof last === "number" && typeof next === "number") return Math.abs(next - last) > deadband;
  if (typeof last !== "object" || typeof next !== "object") return last !== next;
  const members = Object.values(Object(next));
  return Object.values(Object(last)).some((member, n) => hasMoved(member, members[n], deadband));
}
