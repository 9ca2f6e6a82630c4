import { differs } from "../../../../core/feeds/feed.js";
import type { ReadResult } from "../../../../core/plant/reads.js";
import type { StreamClient } from "../client.js";
import type { SharedFeed } from "./feeds.js";
import type { Subscribe } from "./messages.js";

/** A client that catches up gets its results in messages of at most this many. */
const RESULTS_PER_MESSAGE = 2000;

/** Sends a feed's changes to one client. For a slow client it notes which items have changed, never their values. */
export class Subscription {
  /** The indexes of the items that changed while the client was not ready for more. */
  private readonly unsent = new Set<number>();
  /** The last result sent of each item, from which a deadband is measured. Without a deadband it stays empty. */
  private readonly sent: ReadResult[] = [];

  constructor(
    private readonly client: StreamClient,
    private readonly request: Pick<Subscribe, "id" | "deadband">,
    private readonly shared: SharedFeed,
  ) {}

  readonly onChange = (indexes: readonly number[]): void => {
    if (this.client.isReady && this.unsent.size === 0) {
      this.send(indexes);
      return;
    }
    for (const index of indexes) this.unsent.add(index);
    this.client.whenReady(this.catchUp);
  };

  end(): void {
    this.client.cancel(this.catchUp);
  }

  private readonly catchUp = (): void => {
    const indexes: number[] = [];
    for (const index of this.unsent) {
      this.unsent.delete(index);
      if (indexes.push(index) === RESULTS_PER_MESSAGE) break;
    }
    this.send(indexes);
    if (this.unsent.size > 0) this.client.whenReady(this.catchUp);
  };

  private send(changed: readonly number[]): void {
    const { id, deadband } = this.request;
    const indexes = deadband ? changed.filter((index) => this.passDeadband(index)) : changed;
    if (indexes.length > 0) this.client.send(this.shared.encoder.encode(id, indexes));
  }

  private passDeadband(index: number): boolean {
    const result = this.shared.feed.results[index] as ReadResult;
    if (!differs(this.sent[index], result, this.request.deadband)) return false;
    this.sent[index] = result;
    return true;
  }
}
