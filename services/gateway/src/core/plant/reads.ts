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

/** All the values of one reply have the same time. */
const isoTime = rememberLast((ms: number) => new Date(ms).toISOString());

const staleError = rememberLast((maxAgeMs: number) => {
  const error = new HighwayError(
    "stale",
    `The value has not been read within its maxAgeMs of ${maxAgeMs}. See the port's status: the line may be ` +
      "overloaded, or the station slow to answer. maxAgeMs must allow for the interval and one read.",
  );
  // Its stack would keep the first feed that needed it alive, with lines that a reload has closed.
  error.stack = "";
  return error;
});

/** An outage gives one error to every value, and making a Problem of it for each would hold up the lines. */
const viewsOf = rememberLast((error: unknown): ((address: string) => ErrorView) => {
  const { view } = problemAt("", error);
  const namesAddress = view.detail !== Object(error).message;
  return (address) => (namesAddress ? { ...view, detail: address + view.detail } : view);
});

export function readTarget({ station, address, count, as, tag }: Place): ReadTarget {
  return { station, selection: station.select(address, { count, as }), tag };
}

/** Throws a Problem that names the first bad item. */
export function readTargets(plant: Names, items: readonly Item[]): ReadTarget[] {
  return checkEach(plant, items, readTarget, ({ selection }) => selection.elements);
}

/** A station takes all its selections at once, so that it can merge them. `indexes` are their places in `targets`. */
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

/** In the order of `targets`. No good reading of a tag is older than the tag's `maxAgeMs`, whatever `options` allow. */
export async function readAll(targets: readonly ReadTarget[], options: ReadOptions): Promise<Reading[]> {
  const readings = await readStations(targets, options);
  const isTooOld = ({ tag }: ReadTarget, index: number): boolean =>
    expiryOf(readings[index] as Reading, tag?.maxAgeMs) <= performance.now();
  const places = targets.flatMap((target, index) => (isTooOld(target, index) ? [index] : []));
  if (places.length === 0) return readings;
  // These came from the cache, or early in a long read.
  const again = await readStations(
    places.map((place) => targets[place] as ReadTarget),
    { signal: options.signal },
  );
  for (const [n, place] of places.entries()) readings[place] = again[n] as Reading;
  return targets.map((target, index) =>
    isTooOld(target, index) ? staleReading(target, target.tag?.maxAgeMs ?? 0) : (readings[index] as Reading),
  );
}

/** As `readAll`, and quicker for one target. */
export function readSingle(target: ReadTarget, options: ReadOptions): Promise<Reading[]> {
  return target.tag?.maxAgeMs ? readAll([target], options) : target.station.read([target.selection], options);
}

/** When a reading stops being good, on the clock of `performance.now()`. */
export function expiryOf(reading: Reading, maxAgeMs = Infinity): number {
  return reading.quality === "good" ? (reading.askedAt ?? Infinity) + maxAgeMs : Infinity;
}

export function staleReading({ selection }: ReadTarget, maxAgeMs: number): Reading {
  return { address: selection.address, quality: "bad", error: staleError(maxAgeMs) };
}

async function readStations(targets: readonly ReadTarget[], options: ReadOptions): Promise<Reading[]> {
  const all = new Array<Reading>(targets.length);
  await Promise.all(
    [...byStation(targets)].map(async ([station, { selections, indexes }]) => {
      const readings = await station.read(selections, options);
      for (const [n, reading] of readings.entries()) all[indexes[n] as number] = reading;
    }),
  );
  return all;
}

/** Throws the reading's error, or ReadingError if it cannot be scaled. */
export function goodResult({ tag }: ReadTarget, reading: Reading): ReadResult {
  if (reading.quality === "bad") throw reading.error;
  return {
    tag: tag?.name,
    address: reading.address,
    value: tag ? toEngineering(tag, reading.value) : reading.value,
    units: tag?.units,
    quality: "good",
    timestamp: isoTime(reading.timestamp),
  };
}

export function resultOf(target: ReadTarget, reading: Reading): ReadResult {
  if (reading.quality === "bad") return badResult(target, reading, reading.error);
  try {
    return goodResult(target, reading);
  } catch (error) {
    return badResult(target, reading, error);
  }
}

function badResult({ tag }: ReadTarget, { address }: Reading, error: unknown): ReadResult {
  return { tag: tag?.name, address, quality: "bad", error: viewsOf(error)(address) };
}
