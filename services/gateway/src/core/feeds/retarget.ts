import type { Steps } from "@kf2/slicing";
import type { Tag } from "../../config/index.js";
import type { Item, Names } from "../plant/plant.js";
import type { DataStation } from "../plant/plant-port.js";
import { type ReadTarget, readTarget } from "../plant/reads.js";
import { Problem, problemOf } from "../problem.js";
import type { Feed } from "./feed.js";
import { ITEMS_PER_BATCH } from "./polls.js";

const REMOVED = new Problem("unknown-tag", "A reload has removed this tag from the config.");
const NO_ROOM = new Problem(
  "too-many-items",
  "A reload has made this tag longer than subscriptions have room for. Subscribe again, to fewer items.",
);
/** Fewer items than this have all moved before anything else runs. */
const ITEMS_PER_STEP = 500;

/** A feed, and what its client asked for. */
export interface Followed {
  readonly feed: Feed;
  /** One that has been forgotten leaves a hole. */
  readonly items: readonly (Item | undefined)[];
  /** Accounts for more elements, or fewer. Returns false if there is no room for them. */
  resize?(elements: number): boolean;
}

type IsWanted = (tag: Tag, name: string) => boolean;

/** After a reload, looks the items of feeds up again. Those that mean what they did are not disturbed. */
export function* retarget(
  plant: Names,
  followed: Iterable<Followed>,
  isWanted: IsWanted = () => true,
): Steps<void> {
  let looked = 0;
  for (const { feed, items, resize } of followed) {
    const changes = new Map<number, ReadTarget | Problem>();
    for (const [index, item] of items.entries()) {
      if (++looked % ITEMS_PER_STEP === 0) yield;
      let change = item && changeOf(plant, item, feed.targetOf(index), isWanted);
      if (change && !(change instanceof Problem)) {
        if (resize?.(change.selection.elements - feed.elementsOf(index)) === false) change = NO_ROOM;
      }
      if (change) changes.set(index, change);
      // Items that were subscribed together move together, or each move would subscribe them all again.
      const endsBatch = (index + 1) % ITEMS_PER_BATCH === 0 || index === items.length - 1;
      if (!endsBatch || changes.size === 0) continue;
      feed.repoint(changes);
      changes.clear();
    }
  }
}

function changeOf(
  plant: Names,
  item: Item,
  before: ReadTarget | undefined,
  isWanted: IsWanted,
): ReadTarget | Problem | undefined {
  try {
    // The error for an unknown tag searches for similar ones, which is too slow for a long list.
    const tag = item.tag === undefined ? undefined : plant.tags.get(item.tag);
    if (item.tag !== undefined && !(tag && isWanted(tag, item.tag))) return before && REMOVED;
    const place = plant.place(item);
    if (!before || place.tag !== before.tag) return readTarget(place);
    if (place.station === before.station) return undefined;
    // A reopened line has new stations. Reading all their addresses again would double the memory for a time.
    return readsAlike(place.station, before.station)
      ? { ...before, station: place.station }
      : readTarget(place);
  } catch (error) {
    return problemOf(error);
  }
}

function readsAlike(a: DataStation, b: DataStation): boolean {
  if (!("options" in a && "options" in b)) return false;
  return a.options.family === b.options.family && a.options.floatOrder === b.options.floatOrder;
}
