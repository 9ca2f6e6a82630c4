import type { Selection, Value } from "@kf2/addressing";
import { HighwayError, type Reading, type ReadOptions } from "@kf2/highway";
import type { Tag } from "../../config/index.js";
import { type ErrorView, problemAt } from "../problem.js";
import { rememberLast } from "../remember-last.js";
import { toEngineering } from "../tags/values.js";
import { checkEach, type Item, type Names, type Place } from "./plant.js";
import type { DataStation } from "./plant-port.js";

export interface ReadTarget {
  readonly station: DataStation;
  readonly selection: Selection;
  readonly tag: Tag | undefined;
}

export type ReadResult = { tag?: string | undefined; address: string } & (
  | { value: Value; units?: string | undefined; quality: "good"; timestamp: string }
  | { quality: "bad"; error: ErrorView }
);

export function readTarget({ station, address, count, as, tag }: Place): ReadTarget {
  return { station, selection: station.select(address, { count, as }), tag };
}

/** Throws a Problem that names the first bad item. */
export function readTargets(plant: Names, items: readonly Item[], list?: string): ReadTarget[] {
  return checkEach(plant, items, readTarget, ({ selection }) => selection.elements, list);
}

/** A station takes all its selections at once, so that it can merge them. `indexes` are their positions in `targets`. */
export function byStation(
  targets: readonly ReadTarget[],
): Map<DataStation, { selections: Selection[]; indexes: number[] }> {
  const groups = new Map<DataStation, { selections: Selection[]; indexes: number[] }>();
  for (const [index, { station, selection }] of targets.entries()) {
    const group = groups.get(station) ?? { selections: [], indexes: [] };
    group.selections.push(selection);
    group.indexes.push(index);
    groups.set(station, group);
  }
  return groups;
}

/** Gives readings in the order of `targets`. No good reading of a tag is older than its `maxAgeMs`, whatever `options` allow. */
export async function readAll(targets: readonly ReadTarget[], options: ReadOptions): Promise<Reading[]> {
  const readings = await readStations(targets, options);
  const isTooOld = ({ tag }: ReadTarget, index: number): boolean =>
    expiryOf(readings[index] as Reading, tag?.maxAgeMs) <= performance.now();
  const tooOld = targets.flatMap((target, index) => (isTooOld(target, index) ? [index] : []));
  if (tooOld.length === 0) return readings;
  // These readings came from the cache, or from early in a long read, so they are taken once more.
  const again = await readStations(
    tooOld.map((index) => targets[index] as ReadTarget),
    { signal: options.signal },
  );
  for (const [n, index] of tooOld.entries()) readings[index] = again[n] as Reading;
  const results = new ResultMaker();
  return targets.map((target, index) =>
    isTooOld(target, index)
      ? results.staleReading(target, target.tag?.maxAgeMs ?? 0)
      : (readings[index] as Reading),
  );
}

/** Does what `readAll` does, more quickly, for one target. */
export function readSingle(target: ReadTarget, options: ReadOptions): Promise<Reading[]> {
  return target.tag?.maxAgeMs ? readAll([target], options) : target.station.read([target.selection], options);
}

/** When a reading stops being good, on the clock of `performance.now()`. */
export function expiryOf(reading: Reading, maxAgeMs = Infinity): number {
  return reading.quality === "good" ? (reading.askedAt ?? Infinity) + maxAgeMs : Infinity;
}

export async function readStations(targets: readonly ReadTarget[], options: ReadOptions): Promise<Reading[]> {
  const all = new Array<Reading>(targets.length);
  await Promise.all(
    [...byStation(targets)].map(async ([station, { selections, indexes }]) => {
      const readings = await station.read(selections, options);
      for (const [n, reading] of readings.entries()) all[indexes[n] as number] = reading;
    }),
  );
  return all;
}

/** Throws the reading's error, or a ReadingError if the value cannot be scaled. */
export function goodResult({ tag }: ReadTarget, reading: Reading, formatTime = isoTime): ReadResult {
  if (reading.quality === "bad") throw reading.error;
  return {
    tag: tag?.name,
    address: reading.address,
    value: tag ? toEngineering(tag, reading.value) : reading.value,
    units: tag?.units,
    quality: "good",
    timestamp: formatTime(reading.timestamp),
  };
}

/**
 * Turns a list's readings into the results that clients get. All values of one reply have the same time, and an
 * outage gives all values the same error, so each of these is worked out only once.
 */
export class ResultMaker {
  private readonly formatTime = rememberLast(isoTime);
  private readonly staleError = rememberLast(staleError);
  private readonly errorViews = rememberLast(errorViews);

  resultOf(target: ReadTarget, reading: Reading): ReadResult {
    if (reading.quality === "bad") return this.badResult(target, reading, reading.error);
    try {
      return goodResult(target, reading, this.formatTime);
    } catch (error) {
      return this.badResult(target, reading, error);
    }
  }

  staleReading({ selection }: ReadTarget, maxAgeMs: number): Reading {
    return { address: selection.address, quality: "bad", error: this.staleError(maxAgeMs) };
  }

  private badResult({ tag }: ReadTarget, { address }: Reading, error: unknown): ReadResult {
    return { tag: tag?.name, address, quality: "bad", error: this.errorViews(error)(address) };
  }
}

function isoTime(ms: number): string {
  return new Date(ms).toISOString();
}

function staleError(maxAgeMs: number): HighwayError {
  return new HighwayError(
    "stale",
    `The value has not been read within its maxAgeMs of ${maxAgeMs}. See the port's status: the line may be ` +
      "overloaded, or the station slow to answer. maxAgeMs must allow for the interval and one read.",
  );
}

/** Returns a function that describes the error for any one address. */
function errorViews(error: unknown): (address: string) => ErrorView {
  const { view } = problemAt("", error);
  const namesAddress = view.detail !== Object(error).message;
  return (address) => (namesAddress ? { ...view, detail: address + view.detail } : view);
}
