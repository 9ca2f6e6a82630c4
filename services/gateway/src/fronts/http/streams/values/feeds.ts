import type { Owner } from "@kf2/highway";
import { Feed, type FeedListener } from "../../../../core/feeds/feed.js";
import { retarget } from "../../../../core/feeds/retarget.js";
import type { Names } from "../../../../core/plant/plant.js";
import { readTargets } from "../../../../core/plant/reads.js";
import { Problem } from "../../../../core/problem.js";
import { MAX_ELEMENTS_IN_ALL } from "../limits.js";
import { Encoder } from "./encoder.js";
import type { Subscribe } from "./messages.js";

/** A feed that all equal subscriptions use. */
export interface SharedFeed {
  readonly key: string;
  readonly items: Subscribe["items"];
  readonly feed: Feed;
  readonly encoder: Encoder;
  subscribers: number;
  /** How many elements the items have. A reload can change this. */
  elements: number;
  resize(by: number): boolean;
}

/** The feeds of one gateway. Subscriptions to the same items with the same interval and age limit share one. */
export class Feeds {
  /** How many elements are subscribed. A shared feed counts once for each of its subscribers. */
  private elements = 0;
  private readonly running = new Set<SharedFeed>();
  /** The running feeds that a new subscription may join. */
  private readonly byKey = new Map<string, SharedFeed>();

  constructor(private readonly plant: Names) {
    plant.on("reloaded", (follow) => follow(retarget(plant, this.running)));
  }

  /** Gives the feed for a request, which polls nothing until it is joined. Throws a Problem for a bad item. */
  find({ items, intervalMs, maxAgeMs }: Subscribe): SharedFeed {
    const key = JSON.stringify([items, intervalMs, maxAgeMs]);
    const running = this.byKey.get(key);
    if (running) return running;
    const targets = readTargets(this.plant, items);
    const feed = new Feed(targets, { intervalMs, maxAgeMs });
    const shared: SharedFeed = {
      key,
      items,
      feed,
      encoder: new Encoder(feed),
      subscribers: 0,
      elements: targets.reduce((sum, { selection }) => sum + selection.elements, 0),
      resize: (by) => this.resize(shared, by),
    };
    return shared;
  }

  /** Throws a Problem unless this many more elements may be subscribed. */
  requireRoom(elements: number): void {
    if (this.hasRoom(elements)) return;
    const detail = `All clients together may subscribe to ${MAX_ELEMENTS_IN_ALL} elements. Ask for fewer, or close other clients.`;
    throw new Problem("too-many-items", detail);
  }

  /** Returns the function that leaves the feed again. */
  join(shared: SharedFeed, listener: FeedListener, owner: Owner): () => void {
    const leaveFeed = shared.feed.join(listener, owner);
    this.running.add(shared);
    this.byKey.set(shared.key, shared);
    shared.subscribers++;
    this.elements += shared.elements;
    return () => {
      leaveFeed();
      this.elements -= shared.elements;
      if (--shared.subscribers > 0) return;
      this.running.delete(shared);
      this.stopSharing(shared);
    };
  }

  private hasRoom(elements: number): boolean {
    return elements <= 0 || this.elements + elements <= MAX_ELEMENTS_IN_ALL;
  }

  private stopSharing(shared: SharedFeed): void {
    if (this.byKey.get(shared.key) === shared) this.byKey.delete(shared.key);
  }

  private resize(shared: SharedFeed, by: number): boolean {
    if (!this.hasRoom(by * shared.subscribers)) {
      // Whoever subscribes again, once there is room, must not be given this feed and its bad item.
      this.stopSharing(shared);
      return false;
    }
    this.elements += by * shared.subscribers;
    shared.elements += by;
    return true;
  }
}
