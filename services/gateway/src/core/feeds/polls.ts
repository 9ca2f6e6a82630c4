import type { Owner, Reading } from "@kf2/highway";
import { byStation, type ReadTarget } from "../plant/reads.js";

/** How often an address is read if the subscriber does not say. A tag has its own scan rate. */
export const DEFAULT_INTERVAL_MS = 1000;
/** The most items in one subscription to a station. When an item moves, only its own batch is subscribed again. */
export const ITEMS_PER_BATCH = 2000;

export interface PollsOptions {
  readonly intervalMs: number | undefined;
  readonly owners: Iterable<Owner>;
  /** Says where an item is read at present, or gives undefined if it cannot be read. */
  targetOf(index: number): ReadTarget | undefined;
  /** Is called with new readings. A reading's key is a position in `indexes`, which gives its item. */
  take(readings: ReadonlyMap<number, Reading>, indexes: readonly number[]): void;
}

/** One subscription to a station. */
interface Poll {
  readonly indexes: readonly number[];
  stop(): void;
}

/** The subscriptions to stations by which a list of items is read. */
export class Polls {
  private readonly running = new Set<Poll>();

  constructor(
    itemCount: number,
    private readonly options: PollsOptions,
  ) {
    this.start(Array.from({ length: itemCount }, (_, index) => index));
  }

  /** Subscribes again to items whose targets have changed. The rest of their batches go on from the station's cache. */
  restart(changed: ReadonlySet<number>): void {
    const again = new Set(changed);
    for (const poll of this.running) {
      if (!poll.indexes.some((index) => changed.has(index))) continue;
      poll.stop();
      this.running.delete(poll);
      for (const index of poll.indexes) again.add(index);
    }
    this.start([...again].sort((a, b) => a - b));
  }

  stop(): void {
    for (const poll of this.running) poll.stop();
    this.running.clear();
  }

  private start(items: number[]): void {
    const { owners, targetOf, take } = this.options;
    while (items.length > 0) {
      for (const [intervalMs, batch] of this.byInterval(items.splice(0, ITEMS_PER_BATCH))) {
        for (const [station, group] of byStation(batch.map((index) => targetOf(index) as ReadTarget))) {
          const indexes = group.indexes.map((position) => batch[position] as number);
          const listener = (readings: ReadonlyMap<number, Reading>): void => take(readings, indexes);
          const stop = station.subscribe(group.selections, intervalMs, listener, { owners });
          this.running.add({ indexes, stop });
        }
      }
    }
  }

  private byInterval(indexes: readonly number[]): Map<number, number[]> {
    const groups = new Map<number, number[]>();
    for (const index of indexes) {
      const target = this.options.targetOf(index);
      if (!target) continue;
      const intervalMs = this.options.intervalMs ?? target.tag?.scanRateMs ?? DEFAULT_INTERVAL_MS;
      const group = groups.get(intervalMs) ?? [];
      group.push(index);
      groups.set(intervalMs, group);
    }
    return groups;
  }
}
