import { Problem, unknown } from "../../../../core/problem.js";
import type { Steps } from "../../../../core/turns.js";
import type { Client } from "../client.js";
import { MAX_ELEMENTS_IN_ALL, MAX_ELEMENTS_PER_CLIENT, MAX_SUBSCRIPTIONS_PER_CLIENT } from "../limits.js";
import { receiverFor, type SubscriptionId } from "../requests.js";
import type { Feeds } from "./feeds.js";
import { REQUESTS, type Request, type Subscribe } from "./messages.js";
import { Subscription } from "./subscription.js";

const receive = receiverFor<Request>(REQUESTS);

/** The subscriptions of one client of /v1/values. */
export class ValuesSession {
  private readonly subscriptions = new Map<SubscriptionId, Subscription>();

  constructor(
    private readonly client: Client,
    private readonly feeds: Feeds,
    /** The same for all connections of one program, as far as that can be told. */
    private readonly caller: string,
  ) {
    client.onClose(() => {
      for (const id of this.subscriptions.keys()) this.unsubscribe(id);
    });
  }

  /** A bad message is answered with an error, and changes nothing. */
  receive(text: string): Steps<void> {
    return receive(this.client, text, (request) => this.handle(request));
  }

  /** Replaces a subscription of the same id. Throws a Problem, and then leaves that one as it is. */
  *subscribe(request: Subscribe): Steps<void> {
    const shared = yield* this.feeds.find(request);
    if (this.client.signal.aborted) return;
    const replaced = this.subscriptions.get(request.id);
    if (!replaced && this.subscriptions.size >= MAX_SUBSCRIPTIONS_PER_CLIENT) {
      const detail = `A socket may have ${MAX_SUBSCRIPTIONS_PER_CLIENT} subscriptions. Put more items in each.`;
      throw new Problem("too-large", detail);
    }
    const admit = (elements: number, bytes: number): void =>
      this.requireRoom(elements - (replaced?.elements ?? 0), bytes - (replaced?.bytes ?? 0));
    const owner = [this.caller, this.client];
    const subscription = new Subscription(this.client, request, (listener) =>
      this.feeds.join(shared, { owner, admit, listener }),
    );
    if (replaced) this.unsubscribe(request.id);
    this.subscriptions.set(request.id, subscription);
  }

  private *handle(request: Request): Steps<void> {
    if (request.type === "subscribe") yield* this.subscribe(request);
    else this.unsubscribe(request.id);
  }

  private unsubscribe(id: SubscriptionId): void {
    const subscription = this.subscriptions.get(id);
    if (!subscription) throw unknown("subscription", String(id));
    subscription.end();
    this.subscriptions.delete(id);
  }

  private requireRoom(elements: number, bytes: number): void {
    const held = [...this.subscriptions.values()].reduce((sum, each) => sum + each.elements, 0);
    if (held + elements > MAX_ELEMENTS_PER_CLIENT) {
      const detail = `A socket may subscribe to ${MAX_ELEMENTS_PER_CLIENT} elements. Unsubscribe from some first.`;
      throw new Problem("too-large", detail);
    }
    if (this.feeds.elements + elements > MAX_ELEMENTS_IN_ALL) {
      const detail = `All clients together may subscribe to ${MAX_ELEMENTS_IN_ALL} elements. Ask for fewer, or close other clients.`;
      throw new Problem("too-many-items", detail);
    }
    this.feeds.room.require(bytes);
  }
}
