import { Problem, unknown } from "../../../../core/problem.js";
import type { StreamClient } from "../client.js";
import { MAX_ELEMENTS_PER_CLIENT, MAX_SUBSCRIPTIONS_PER_CLIENT } from "../limits.js";
import { receiverFor, type SubscriptionId } from "../requests.js";
import type { Feeds, SharedFeed } from "./feeds.js";
import { REQUESTS, type Request, type Subscribe } from "./messages.js";
import { Subscription } from "./subscription.js";

const receive = receiverFor<Request>(REQUESTS);

/** The subscriptions of one client of /v1/values. */
export class ValuesSession {
  private readonly subscriptions = new Map<SubscriptionId, { shared: SharedFeed; end(): void }>();

  constructor(
    private readonly client: StreamClient,
    private readonly feeds: Feeds,
    /** Connections with the same name share one part of an overloaded line. */
    private readonly clientName: string,
  ) {
    client.onClose(() => {
      for (const id of this.subscriptions.keys()) this.unsubscribe(id);
    });
  }

  /** A bad message is answered with an error, and changes nothing. */
  receive(text: string): void {
    receive(this.client, text, (request) =>
      request.type === "subscribe" ? this.subscribe(request) : this.unsubscribe(request.id),
    );
  }

  /** Starts a subscription, which replaces one with the same id. If it throws a Problem, nothing has changed. */
  subscribe(request: Subscribe): void {
    const shared = this.feeds.find(request);
    const replaced = this.subscriptions.get(request.id);
    if (!replaced && this.subscriptions.size >= MAX_SUBSCRIPTIONS_PER_CLIENT) {
      const detail = `A socket may have ${MAX_SUBSCRIPTIONS_PER_CLIENT} subscriptions. Put more items in each.`;
      throw new Problem("too-large", detail);
    }
    this.requireRoom(shared.elements - (replaced?.shared.elements ?? 0));
    const { id, deadband } = request;
    const subscription = new Subscription(this.client, { id, deadband }, shared);
    const leave = this.feeds.join(shared, subscription.onChange, [this.clientName, this.client]);
    replaced?.end();
    const end = (): void => {
      leave();
      subscription.end();
    };
    this.subscriptions.set(id, { shared, end });
  }

  private unsubscribe(id: SubscriptionId): void {
    const subscription = this.subscriptions.get(id);
    if (!subscription) throw unknown("subscription", String(id));
    subscription.end();
    this.subscriptions.delete(id);
  }

  private requireRoom(elements: number): void {
    const held = [...this.subscriptions.values()].reduce((sum, each) => sum + each.shared.elements, 0);
    if (held + elements > MAX_ELEMENTS_PER_CLIENT) {
      const detail = `A socket may subscribe to ${MAX_ELEMENTS_PER_CLIENT} elements. Unsubscribe from some first.`;
      throw new Problem("too-large", detail);
    }
    this.feeds.requireRoom(elements);
  }
}
