import { setImmediate as nextTurn } from "node:timers/promises";
import type { Owner } from "@kf2/highway";
import type { Tag } from "../../config/index.js";
import type { Follow, Plant } from "../plant/plant.js";
import { type ReadResult, readTarget } from "../plant/reads.js";
import { Feed } from "./feed.js";
import { type Followed, retarget } from "./retarget.js";

/** A feed has so many tags, and gets a turn of the event loop to itself, so that a long list does not hold up the lines. */
const TAGS_PER_FEED = 2000;

/**
 * The tags of each feed. A station's stay together where they fit: a full line is shared equally between
 * subscriptions, so a few that were cut off from the rest would be read far more often.
 */
function groupsOf(tags: readonly Tag[]): Tag[][] {
  const byStation = new Map<string, Tag[]>();
  for (const tag of tags) {
    const key = `${tag.port}/${tag.station}`;
    const group = byStation.get(key);
    if (group) group.push(tag);
    else byStation.set(key, [tag]);
  }
  return [...byStation.values()].flatMap((all) => {
    const count = Math.ceil(all.length / TAGS_PER_FEED);
    const size = Math.ceil(all.length / count);
    return Array.from({ length: count }, (_, n) => all.slice(n * size, (n + 1) * size));
  });
}

export interface FollowOptions {
  readonly owner: Owner;
  /** Tags are polled until this aborts. */
  readonly signal: AbortSignal;
  /** Default: every tag. */
  readonly isWanted?: (tag: Tag) => boolean;
}

/**
 * Reports each tag and then its changes, through reloads. A tag that is removed, or is no longer wanted, is
 * reported bad one last time. Resolves once the present tags are being polled.
 */
export function followTags(
  plant: Plant,
  { owner, signal, isWanted = () => true }: FollowOptions,
  listener: (tag: string, result: ReadResult) => void,
): Promise<void> {
  const feeds: (Followed & { leave(): void })[] = [];
  const names = new Set<string>();

  async function addNew(): Promise<void> {
    const { tags } = plant;
    const fresh = tags.all.filter((tag) => isWanted(tag) && !names.has(tag.name));
    for (const group of groupsOf(fresh)) {
      // A later reload has a pass of its own.
      if (tags !== plant.tags || signal.aborted) return;
      const items = group.map(({ name }) => ({ tag: name }));
      const feed = new Feed(items.map((item) => readTarget(plant.place(item))));
      const report = (indexes: readonly number[]): void => {
        for (const index of indexes) listener(items[index]?.tag as string, feed.results[index] as ReadResult);
      };
      for (const { tag } of items) names.add(tag);
      feeds.push({ feed, items, leave: feed.join(report, owner) });
      await nextTurn();
    }
  }

  function reloaded(follow: Follow): void {
    // A tag that is now spelled in another case has a new name, and MQTT must not keep the old one good.
    const isKept = (tag: Tag, name: string): boolean => tag.name === name && isWanted(tag);
    follow(retarget(plant, feeds, isKept));
    void addNew();
  }

  if (signal.aborted) return Promise.resolve();
  plant.on("reloaded", reloaded);
  signal.addEventListener("abort", () => {
    plant.off("reloaded", reloaded);
    for (const { leave } of feeds) leave();
  });
  return addNew();
}
