import type { Owner } from "@kf2/highway";
import { Feed, type FeedListener } from "../../../../core/feeds/feed.js";
import { retarget } from "../../../../core/feeds/retarget.js";
import type { Names, Plant } from "../../../../core/plant/plant.js";
import { readTargets } from "../../../../core/plant/reads.js";
import type { SubscriptionRoom } from "../../../../core/plant/subscription-room.js";
import type { Steps } from "../../../../core/turns.js";
import { LONG_JSON } from "../../requests/json.js";
import { MAX_ELEMENTS_IN_ALL } from "../limits.js";
import { Encoder } from "./encoder.js";
import type { Subscribe } from "./messages.js";

/** About what each of these takes of the heap, in bytes. A latecomer to a feed has polls of its own for a time. */
const BYTES = { subscription: 3000, feedItem: 200, address: 800, subscribedItem: 600, element: 100 };

/** One subscriber's hold on a feed. */
export interface Share {
  readonly feed: Feed;
  readonly encoder: Encoder;
  readonly elements: number;
  /** What leaving frees of the heap, at least. */
  readonly bytes: number;
  leave(): void;
}

export interface Subscriber {
  /** Whose share of an overloaded line pays for the reads. */
  readonly owner: Owner;
  readonly listener: FeedListener;
  /** Throws if there is no room for a subscription of this size. */
  admit(elements: number, bytes: number): void;
}

interface Shared extends Omit<Share, "leave"> {
  readonly key: string;
  readonly items: Subscribe["items"];
  /** What the feed takes of the heap, however many hold it. */
  readonly feedBytes: number;
  holders: number;
  /** These change when a reload changes the length of a tag. */
  elements: number;
  bytes: number;
  resize(elements: number): boolean;
}

/** The feeds of one gateway. Subscriptions to the same items with the same interval and age limit share one. */
export class Feeds {
  /** Over all subscriptions, shared or not. */
  elements = 0;
  readonly room: SubscriptionRoom;
  private readonly running = new Set<Shared>();
  /** Those that others may join. */
  private readonly byKey = new Map<string, Shared>();

  constructor(private readonly plant: Names & Pick<Plant, "config" | "subscriptionRoom">) {
    this.room = plant.subscriptionRoom;
    plant.on("reloaded", (follow) => follow(retarget(plant, this.running)));
  }

  /** The feed for a request, to be joined before the next pause. Throws a Problem for a bad item. */
  *find({ items, intervalMs, maxAgeMs }: Subscribe): Steps<Shared> {
    const { plant } = this;
    const key = JSON.stringify([items, intervalMs, maxAgeMs]);
    if (key.length > LONG_JSON) yield;
    for (;;) {
      const running = this.byKey.get(key);
      if (running) return running;
      const { config } = plant;
      const targets = yield* readTargets(plant, items);
      // During a pause, a reload may have moved the items, or another client may have made the feed.
      if (config !== plant.config || this.byKey.has(key)) continue;
      const feed = new Feed(targets, { intervalMs, maxAgeMs });
      const elements = targets.reduce((sum, { selection }) => sum + selection.elements, 0);
      const bytes = BYTES.subscription + BYTES.subscribedItem * items.length + BYTES.element * elements;
      const addresses = new Set(targets.map(({ selection }) => selection)).size;
      const feedBytes = BYTES.feedItem * items.length + BYTES.address * addresses;
      const resize = (by: number): boolean => this.resize(shared, by);
      const shared: Shared = {
        key,
        feed,
        encoder: new Encoder(feed),
        elements,
        bytes,
        feedBytes,
        items,
        holders: 0,
        resize,
      };
      return shared;
    }
  }

  /** Throws whatever `admit` throws for a subscription of that size. */
  join(shared: Shared, { owner, listener, admit }: Subscriber): Share {
    const { key } = shared;
    const ownBytes = (): number => shared.bytes + (shared.holders === 0 ? shared.feedBytes : 0);
    admit(shared.elements, ownBytes());
    const leaveFeed = shared.feed.join(listener, owner);
    this.running.add(shared);
    this.byKey.set(key, shared);
    this.room.bytes += ownBytes();
    shared.holders++;
    this.elements += shared.elements;
    const leave = (): void => {
      leaveFeed();
      this.elements -= shared.elements;
      if (--shared.holders === 0) {
        this.running.delete(shared);
        this.stopSharing(shared);
      }
      this.room.bytes -= ownBytes();
    };
    return {
      feed: shared.feed,
      encoder: shared.encoder,
      get elements() {
        return shared.elements;
      },
      get bytes() {
        return shared.bytes;
      },
      leave,
    };
  }

  private stopSharing(shared: Shared): void {
    if (this.byKey.get(shared.key) === shared) this.byKey.delete(shared.key);
  }

  private resize(shared: Shared, by: number): boolean {
    const elements = by * shared.holders;
    const bytes = BYTES.element * elements;
    if (by > 0 && !(this.elements + elements <= MAX_ELEMENTS_IN_ALL && this.room.has(bytes))) {
      // Whoever subscribes again, once there is room, must not be given this feed and its bad item.
      this.stopSharing(shared);
      return false;
    }
    this.elements += elements;
    this.room.bytes += bytes;
    shared.elements += by;
    shared.bytes += BYTES.element * by;
    return true;
  }
}
