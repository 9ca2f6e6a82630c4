import { type Config, ConfigError, MEGABYTE, POLLING_BYTES } from "../../config/index.js";
import { Problem } from "../problem.js";

/** However much the tags take, the console and a few clients can still subscribe. */
const LEAST_BYTES = POLLING_BYTES / 16;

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

  /** Throws a ConfigError if the tags of a new config need what subscriptions hold. */
  check(next: Config): void {
    if (this.bytes <= roomBeside(next)) return;
    const message =
      `The new tags need memory of which clients' subscriptions hold ${Math.ceil(this.bytes / MEGABYTE)} MB. ` +
      "Close the clients with the most items, or restart the gateway with a larger --max-old-space-size.";
    throw new ConfigError([{ key: "tags", message }]);
  }
}
