import type { PreparedWrite } from "@kf2/addressing";
import type { Tag } from "../../config/index.js";
import type { NewEntry } from "../journal/index.js";
import { LocalStation } from "../plant/local-station.js";
import { checkEach, type Item, type Names, type Place } from "../plant/plant.js";
import type { DataStation, PlantPort } from "../plant/plant-port.js";
import { Problem } from "../problem.js";
import { isSameData, toRaw } from "../tags/values.js";
import { WriteSet } from "./locks.js";

export interface WriteTarget {
  readonly port: PlantPort;
  readonly station: DataStation;
  readonly write: PreparedWrite;
  readonly tag: Tag | undefined;
  readonly entry: NewEntry;
  readonly place: Place;
  /** The value as the client gave it. */
  readonly value: unknown;
}

export type WriteItem = Item & { readonly value: unknown };

/** Targets that are written by one command, or a single one that may take several. */
export type WriteGroup = readonly [WriteTarget, ...WriteTarget[]];

/** What the station would hold for a client's value, which may be in a tag's units. */
export function rawValueOf({ count, tag }: Place, value: unknown): unknown {
  const raw = tag ? toRaw(tag, value) : value;
  const length = Array.isArray(raw) ? raw.length : 1;
  if (count === undefined || count === length) return raw;
  throw new Problem("bad-value", `count is ${count}, but ${length} values are given. Leave count out.`);
}

/** Checks address, value and permission. Nothing is sent or recorded. */
export function writeTarget(place: Place, value: unknown): WriteTarget {
  const { port, station, address, as, tag } = place;
  const raw = rawValueOf(place, value);
  const write = station.prepareWrite(address, raw, { as });
  const where = { port: port.name, station: station.name, address: write.address, as, tag: tag?.name };
  const entry: NewEntry = {
    type: "write",
    ...where,
    value,
    ...((tag?.scaling || tag?.invert) && { rawValue: raw }),
  };
  return { port, station, write, tag, entry, place, value };
}

/** Throws a Problem that names the first bad item. */
export function writeTargets(plant: Names, items: readonly WriteItem[], list?: string): WriteTarget[] {
  return checkEach(
    plant,
    items,
    (place, { value }) => writeTarget(place, value),
    ({ write }) => write.elements,
    list,
  );
}

export function writeSetOf(targets: readonly WriteTarget[]): WriteSet {
  const writes = new WriteSet();
  for (const { port, station, write } of targets) writes.in(port, station).add(write);
  return writes;
}

/** Throws unless the config that is now in force still allows the write. */
export function permitWrite(names: Names, target: WriteTarget): void {
  const { station, write, tag } = target;
  requireUnmoved(names, target);
  if (!(station instanceof LocalStation)) station.permitWrite(write);
  if (tag && names.tags.get(tag.name)?.readOnly) throw changedTag(tag);
}

/** Throws if a reload has replaced the station, or has given the tag another meaning. */
export function requireUnmoved(
  { tags }: Names,
  { port, station, tag }: Pick<Place, "port" | "station" | "tag">,
): void {
  port.requireCurrent(station);
  if (!tag) return;
  const now = tags.get(tag.name);
  if (!now || !isSameData(now, tag)) throw changedTag(tag);
}

function changedTag({ name }: Tag): Problem {
  const detail = `Tag ${name} has been changed or removed in the configuration. Check it, and send the request again.`;
  return new Problem("not-allowed", detail);
}
