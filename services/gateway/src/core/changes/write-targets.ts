import type { PreparedWrite } from "@kf2/addressing";
import type { Tag } from "../../config/index.js";
import type { NewEntry } from "../journal/index.js";
import { checkEach, type Item, type Names, type Place } from "../plant/plant.js";
import type { DataStation, PlantPort } from "../plant/plant-port.js";
import { Problem } from "../problem.js";
import { toRaw } from "../tags/values.js";

export interface WriteTarget {
  readonly port: PlantPort;
  readonly station: DataStation;
  readonly write: PreparedWrite;
  readonly tag: Tag | undefined;
  readonly entry: NewEntry;
}

/** Targets that are written by one command, or a single one that may take several. */
export type WriteGroup = readonly [WriteTarget, ...WriteTarget[]];

/** Checks address, value and permission. Nothing is sent or recorded. */
export function writeTarget({ port, station, address, count, as, tag }: Place, value: unknown): WriteTarget {
  const raw = tag ? toRaw(tag, value) : value;
  const length = Array.isArray(raw) ? raw.length : 1;
  if (count !== undefined && count !== length) {
    throw new Problem("bad-value", `count is ${count}, but ${length} values are given. Leave count out.`);
  }
  const write = station.prepareWrite(address, raw, { as });
  const where = { port: port.name, station: station.name, address: write.address, as, tag: tag?.name };
  const entry: NewEntry = {
    type: "write",
    ...where,
    value,
    ...((tag?.scaling || tag?.invert) && { rawValue: raw }),
  };
  return { port, station, write, tag, entry };
}

/** Throws a Problem that names the first bad item. */
export function writeTargets(plant: Names, items: readonly (Item & { value: unknown })[]): WriteTarget[] {
  return checkEach(
    plant,
    items,
    (place, { value }) => writeTarget(place, value),
    ({ write }) => write.elements,
  );
}
