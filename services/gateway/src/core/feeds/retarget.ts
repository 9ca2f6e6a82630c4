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
/** How many items are looked up between two pauses. */
const ITEMS_PER_STEP = 500;

/** A feed, and what its client asked for. */
export interface FeedWithItems {
  readonly feed: Feed;
  /** An item that the feed has forgotten is undefined here. */
  readonly items: readonly (Item | undefined)[];
  /** Accounts for more elements, or fewer. Returns false if there is no room for them. */
  resize?(elements: number): boolean;
}

type IsWanted = (tag: Tag, name: string) => boolean;

/** Looks up the items of feeds again after a reload. Items whose meaning has not changed are not disturbed. */
export function* retarget(
  plant: Names,
  feeds: Iterable<FeedWithItems>,
  isWanted: IsWanted = () => true,
): Steps<void> {
  let itemCount = 0;
  for (const { feed, items, resize } of feeds) {
    const changes = new Map<number, ReadTarget | Problem>();
    for (const [index, item] of items.entries()) {
      if (++itemCount % ITEMS_PER_STEP === 0) yield;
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
    // A reopened line has new station objects. The parsed address is kept if it still holds, which saves memory.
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
