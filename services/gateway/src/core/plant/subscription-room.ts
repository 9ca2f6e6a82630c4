import { type Config, ConfigError, HEAP_BYTES, MEGABYTE, POLLING_BYTES } from "../../config/index.js";
import { Problem } from "../problem.js";

/** However much the tags take, the console and a few clients can still subscribe. */
const LEAST_BYTES = POLLING_BYTES / 16;

/** While a tag is being replaced, its new definition and the news of its change are held as well. */
const CHANGED_TAG_BYTES = 1000;
/** What a gateway without tags takes, with a little to spare. */
const BASE_BYTES = 30 * MEGABYTE;

const roomBeside = ({ tagBytes = 0 }: Config): number => Math.max(LEAST_BYTES, POLLING_BYTES - tagBytes);

/** The part of the heap that the tags leave to clients' subscriptions. */
export class SubscriptionRoom {
  /** An estimate of what all subscriptions take. */
  bytes = 0;

  constructor(private readonly plant: { readonly config: Config }) {}

  has(bytes: number): boolean {
    return this.bytes + bytes <= roomBeside(this.plant.config);
  }

  /** Throws a Problem unless subscriptions may grow by this much. */
  require(bytes: number): void {
    if (this.has(bytes)) return;
    const detail =
      "Subscriptions and tags already take half of the gateway's memory. Ask for fewer items, close other " +
      "clients, or raise Node's --max-old-space-size.";
    throw new Problem("too-many-items", detail);
  }

  /** Throws a ConfigError if the tags of a new config need what subscriptions or the present tags hold. */
  check(next: Config): void {
    requireRoomToChange(this.plant.config, next);
    if (this.bytes <= roomBeside(next)) return;
    const message =
      `The new tags need memory of which clients' subscriptions hold ${Math.ceil(this.bytes / MEGABYTE)} MB. ` +
      "Close the clients with the most items, or restart the gateway with a larger --max-old-space-size.";
    throw new ConfigError([{ key: "tags", message }]);
  }
}

function requireRoomToChange(present: Config, next: Config): void {
  const held = Math.max(present.tagBytes ?? 0, next.tagBytes ?? 0);
  if (held <= POLLING_BYTES) return;
  const changed = next.tags.all.filter((tag) => present.tags.get(tag.name) !== tag).length;
  if (BASE_BYTES + held + changed * CHANGED_TAG_BYTES <= HEAP_BYTES) return;
  const message =
    `Node's heap is too full to change ${changed} tags while the gateway runs. Restart the gateway instead, ` +
    "or change fewer tags at a time. A larger --max-old-space-size avoids this.";
  throw new ConfigError([{ key: "tags", message }]);
}
