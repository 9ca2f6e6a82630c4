import { type GatewayError, type Problem, ProblemError } from "../errors.js";
import type { Item, ReadResult } from "../types/index.js";
import type { Closable, Stream, Streams } from "./stream.js";

/** `index` is the item's place in its subscription. */
export type Update = ReadResult & { index: number };

export interface SubscribeOptions {
  /** How often to read. Default: a tag's scan rate, and 1000 for an address. */
  readonly intervalMs?: number;
  /** A number is reported once it differs by more than this from the last one reported. */
  readonly deadband?: number;
  /** A value that has gone unread for longer turns bad, with code `stale`. */
  readonly maxAgeMs?: number;
  onValues(updates: Update[]): void;
  /**
   * The gateway is lost, or has refused the subscription. This is called just before `onValues` reports every
   * item bad. Unless it is closed, the subscription is made again on the next connection.
   */
  onError?(error: GatewayError): void;
}

interface Subscription {
  readonly items: readonly Item[];
  readonly options: SubscribeOptions;
  readonly request: string;
  /** The error with which all its items were last reported bad. The same error is not reported twice in a row. */
  reportedErrorCode?: string;
}

type Message = { type: "values"; id: number; results: Update[] } | ({ type: "error"; id?: number } & Problem);

/** The gateway closes a socket that sends more, which would break the other subscriptions too. */
const MAX_MESSAGE_BYTES = 2 * 1024 * 1024;
/** How soon to ask again when the gateway has no room for more items. */
const FULL_RETRY_MS = 5000;

/** All subscriptions of one client. They share a socket, which is open only while there are any. */
export class Subscriptions {
  private readonly byId = new Map<number, Subscription>();
  private stream: Stream<Message> | undefined;
  private fullRetry: ReturnType<typeof setTimeout> | undefined;
  private nextId = 1;

  constructor(private readonly streams: Streams) {}

  add(items: readonly Item[], options: SubscribeOptions): Closable {
    const id = this.nextId++;
    const { intervalMs, maxAgeMs, deadband } = options;
    const request = JSON.stringify({ type: "subscribe", id, items, intervalMs, maxAgeMs, deadband });
    if (new TextEncoder().encode(request).length > MAX_MESSAGE_BYTES) {
      throw new RangeError("A subscription may take up to 2 MiB. Split its items over several.");
    }
    this.byId.set(id, { items: [...items], options, request });
    this.stream ??= this.open();
    this.stream.send(request);
    return { close: () => this.remove(id) };
  }

  clear(): void {
    this.byId.clear();
    clearTimeout(this.fullRetry);
    this.stream?.close();
    this.stream = undefined;
  }

  private remove(id: number): void {
    if (!this.byId.delete(id)) return;
    if (this.byId.size === 0) this.clear();
    else this.stream?.send(JSON.stringify({ type: "unsubscribe", id }));
  }

  private open(): Stream<Message> {
    return this.streams.open<Message>({
      path: "/v1/values",
      onOpen: () => this.request([...this.byId.values()]),
      onMessage: (message) => this.receive(message),
      onBreak: (error) => {
        for (const id of [...this.byId.keys()]) this.fail(id, error);
      },
    });
  }

  private request(subscriptions: readonly Subscription[]): void {
    for (const { request } of subscriptions) this.stream?.send(request);
  }

  private receive(message: Message): void {
    const { id = 0 } = message;
    const subscription = this.byId.get(id);
    if (!subscription) return;
    if (message.type === "values") {
      subscription.reportedErrorCode = undefined;
      subscription.options.onValues(message.results);
    } else if (message.type === "error") {
      const { code, detail, index } = message;
      if (code === "too-many-items") this.retryWhenThereIsRoom();
      this.fail(id, new ProblemError({ code, detail, index }));
    }
  }

  private retryWhenThereIsRoom(): void {
    clearTimeout(this.fullRetry);
    this.fullRetry = setTimeout(
      () =>
        this.request(
          [...this.byId.values()].filter(({ reportedErrorCode }) => reportedErrorCode === "too-many-items"),
        ),
      FULL_RETRY_MS,
    );
  }

  private fail(id: number, error: GatewayError): void {
    const subscription = this.byId.get(id);
    if (!subscription || subscription.reportedErrorCode === error.code) return;
    subscription.reportedErrorCode = error.code;
    const { items, options } = subscription;
    options.onError?.(error);
    if (!this.byId.has(id)) return;
    const bad = { quality: "bad", error: error.view } as const;
    options.onValues(
      items.map((item, index) =>
        "tag" in item
          ? { index, tag: item.tag, address: "", ...bad }
          : { index, address: item.address, ...bad },
      ),
    );
  }
}
