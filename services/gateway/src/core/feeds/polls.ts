import type { Owner, Reading } from "@kf2/highway";
import { byStation, type ReadTarget } from "../plant/reads.js";
import { Rota } from "../turns.js";

/** How often an address is read if the subscriber does not say. A tag has its own scan rate. */
export const DEFAULT_INTERVAL_MS = 1000;
/** So many items are subscribed at one go, so that a long list does not hold up the lines. */
export const ITEMS_PER_BATCH = 2000;
/** And no more once they have this many elements, since a long array is planned element by element. */
const ELEMENTS_PER_BATCH = 8000;

export interface PollsOptions {
  readonly intervalMs: number | undefined;
  readonly owners: Iterable<Owner>;
  /** Where an item is read at present, if anywhere. */
  targetOf(index: number): ReadTarget | undefined;
  /** The keys of `readings` are places in `indexes`. */
  take(readings: ReadonlyMap<number, Reading>, indexes: readonly number[]): void;
}

/** However many lists have more to subscribe, one batch follows in each turn of the event loop. */
const rota = new Rota();

/** One subscription to a station. */
interface Poll {
  readonly indexes: readonly number[];
  stop(): void;
}

/** The subscriptions to stations by which a list of items is read. */
export class Polls {
  private readonly running = new Set<Poll>();
  private unstarted: number[];

  constructor(
    itemCount: number,
    private readonly options: PollsOptions,
  ) {
    this.unstarted = Array.from({ length: itemCount }, (_, index) => index);
    if (itemCount > ITEMS_PER_BATCH) rota.add(this.startSome);
    else this.startSome();
  }

  /** These items have new targets. Those that shared a subscription with one go on from the station's cache. */
  restart(changed: ReadonlySet<number>): void {
    const again = new Set([...changed, ...this.unstarted]);
    for (const poll of this.running) {
      if (!poll.indexes.some((index) => changed.has(index))) continue;
      poll.stop();
      this.running.delete(poll);
      for (const index of poll.indexes) again.add(index);
    }
    this.unstarted = [...again].sort((a, b) => a - b);
    this.startSome();
  }

  stop(): void {
    rota.remove(this.startSome);
    this.unstarted = [];
    for (const poll of this.running) poll.stop();
    this.running.clear();
  }

  private readonly startSome = (): void => {
    const { owners, targetOf, take } = this.options;
    for (const [intervalMs, places] of this.byInterval(this.nextBatch())) {
      for (const [station, group] of byStation(places.map((place) => targetOf(place) as ReadTarget))) {
        const indexes = group.indexes.map((index) => places[index] as number);
        const listener = (readings: ReadonlyMap<number, Reading>): void => take(readings, indexes);
        const stop = station.subscribe(group.selections, intervalMs, listener, { owners });
        this.running.add({ indexes, stop });
      }
    }
    if (this.unstarted.length > 0) rota.add(this.startSome);
    else rota.remove(this.startSome);
  };

  private nextBatch(): number[] {
    let [items, elements] = [0, 0];
    for (const index of this.unstarted) {
      elements += this.options.targetOf(index)?.selection.elements ?? 0;
      if (++items === ITEMS_PER_BATCH || elements >= ELEMENTS_PER_BATCH) break;
    }
    return this.unstarted.splice(0, items);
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
