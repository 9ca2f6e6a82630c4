import { differs, type FeedListener } from "../../../../core/feeds/feed.js";
import type { ReadResult } from "../../../../core/plant/reads.js";
import type { Client } from "../client.js";
import type { SubscriptionId } from "../requests.js";
import type { Share } from "./feeds.js";
import type { Subscribe } from "./messages.js";

/** A client that catches up gets so many results in a turn of the event loop, so that it does not hold up the lines. */
const RESULTS_PER_TURN = 2000;

/** Passes a feed's news on to one client. For a slow one it notes which items are owed, never their values. */
export class Subscription {
  private readonly id: SubscriptionId;
  private readonly deadband: number;
  private readonly share: Share;
  private readonly owed = new Set<number>();
  private nextTurn: NodeJS.Immediate | undefined;
  /** Kept only for a deadband: each client's is measured from what that client last got. */
  private readonly sent: ReadResult[] = [];

  constructor(
    private readonly client: Client,
    request: Subscribe,
    join: (listener: FeedListener) => Share,
  ) {
    this.id = request.id;
    this.deadband = request.deadband ?? 0;
    this.share = join((indexes) => this.offer(indexes));
  }

  get elements(): number {
    return this.share.elements;
  }

  get bytes(): number {
    return this.share.bytes;
  }

  end(): void {
    this.share.leave();
    clearImmediate(this.nextTurn);
    this.client.forget(this.catchUp);
  }

  private offer(indexes: readonly number[]): void {
    if (this.client.isReady && this.owed.size === 0) {
      this.send(indexes);
      return;
    }
    for (const index of indexes) this.owed.add(index);
    if (!this.nextTurn) this.client.whenReady(this.catchUp);
  }

  private readonly catchUp = (): void => {
    const indexes: number[] = [];
    for (const index of this.owed) {
      this.owed.delete(index);
      if (indexes.push(index) === RESULTS_PER_TURN) break;
    }
    this.send(indexes);
    if (this.owed.size === 0) return;
    this.nextTurn ??= setImmediate(() => {
      this.nextTurn = undefined;
      this.client.whenReady(this.catchUp);
    });
  };

  private send(changed: readonly number[]): void {
    const indexes = this.deadband > 0 ? changed.filter((index) => this.passDeadband(index)) : changed;
    if (indexes.length > 0) this.client.send(this.share.encoder.encode(this.id, indexes));
  }

  private passDeadband(index: number): boolean {
    const result = this.share.feed.results[index] as ReadResult;
    if (!differs(this.sent[index], result, this.deadband)) return false;
    this.sent[index] = result;
    return true;
  }
}
