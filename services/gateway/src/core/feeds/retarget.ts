import type { Tag } from "../../config/index.js";
import type { Item, Plant } from "../plant/plant.js";
import { type ReadTarget, readTarget } from "../plant/reads.js";
import { Problem, problemOf } from "../problem.js";
import type { Feed } from "./feed.js";

const REMOVED = new Problem("unknown-tag", "A reload has removed this tag from the config.");

/** After a reload, looks a feed's items up again. Those that mean what they did are not disturbed. */
export function retarget(
  plant: Plant,
  feed: Feed,
  items: readonly Item[],
  isWanted: (tag: Tag, name: string) => boolean = () => true,
): void {
  const changes = new Map<number, ReadTarget | Problem>();
  for (const [index, item] of items.entries()) {
    const before = feed.targetOf(index);
    try {
      // The error for an unknown tag searches for similar ones, which is too slow for a long list.
      const tag = item.tag === undefined ? undefined : plant.tags.get(item.tag);
      if (item.tag !== undefined && !(tag && isWanted(tag, item.tag))) {
        if (before) changes.set(index, REMOVED);
        continue;
      }
      const place = plant.place(item);
      if (place.station !== before?.station || place.tag !== before.tag)
        changes.set(index, readTarget(place));
    } catch (error) {
      changes.set(index, problemOf(error));
    }
  }
  if (changes.size > 0) feed.repoint(changes);
}
