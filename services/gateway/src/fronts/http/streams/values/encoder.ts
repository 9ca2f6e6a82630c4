import type { Feed } from "../../../../core/feeds/feed.js";
import type { SubscriptionId } from "../requests.js";

/** Makes the `values` messages of one feed. Its subscribers ask for the same message one after another, so the last one is kept. */
export class Encoder {
  private version = -1;
  private indexes: readonly number[] = [];
  private tail = Buffer.alloc(0);
  private last: { id: SubscriptionId; message: Buffer } | undefined;

  constructor(private readonly feed: Feed) {}

  encode(id: SubscriptionId, indexes: readonly number[]): Buffer {
    const { version, results } = this.feed;
    if (version !== this.version || !areEqual(indexes, this.indexes)) {
      const inOrder = indexes.toSorted((a, b) => a - b);
      const listed = JSON.stringify(inOrder.map((index) => ({ index, ...results[index] })));
      this.version = version;
      this.tail = Buffer.from(`"results":${listed}}`);
      this.last = undefined;
    }
    this.indexes = indexes;
    if (this.last?.id !== id) {
      const head = Buffer.from(`{"type":"values","id":${JSON.stringify(id)},`);
      this.last = { id, message: Buffer.concat([head, this.tail]) };
    }
    return this.last.message;
  }
}

function areEqual(a: readonly number[], b: readonly number[]): boolean {
  return a === b || (a.length === b.length && a.every((index, n) => index === b[n]));
}
