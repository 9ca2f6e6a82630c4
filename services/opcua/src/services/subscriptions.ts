// Groups the items to be polled into a few subscriptions at the gateway, and keeps each item's latest result.
import {
  type Client,
  type Closable,
  type GatewayError,
  type Item,
  ProblemError,
  type ReadResult,
} from "@kf2/client";

/** A change to one item subscribes its whole group again, and a socket takes 1,000 subscriptions. */
const GROUP_SIZE = 200;

const STALE: ReadResult = {
  address: "",
  quality: "bad",
  error: { code: "stale", detail: "The value has not been read within its maxAgeMs." },
};

export interface PolledItem {
  readonly item: Item;
  readonly intervalMs: number;
  readonly maxAgeMs: number | undefined;
}

interface Group {
  readonly intervalMs: number;
  readonly items: Map<string, PolledItem>;
  subscription?: Closable | undefined;
}

/** Items are known by the key of their point. */
export class GatewaySubscriptions {
  private readonly groups = new Set<Group>();
  private readonly results = new Map<string, ReadResult>();
  /** An item that the gateway refuses would spoil its whole group, so it is left out. */
  private readonly refused = new Set<string>();
  private readonly staleTimers = new Map<string, NodeJS.Timeout>();

  constructor(
    private readonly gateway: Client,
    private readonly onResult: (key: string, result: ReadResult) => void,
  ) {}

  latest(key: string): ReadResult | undefined {
    return this.results.get(key);
  }

  /** Lets the next `poll` try the refused items again. */
  forgetRefusals(): void {
    this.refused.clear();
  }

  /** Polls exactly these items from now on. */
  poll(items: ReadonlyMap<string, PolledItem>): void {
    const changed = new Set<Group>();
    const placed = new Set<string>();
    for (const key of this.results.keys()) {
      if (items.has(key)) continue;
      this.results.delete(key);
      this.refused.delete(key);
      this.stopStaleTimer(key);
    }
    for (const group of this.groups) {
      for (const key of group.items.keys()) {
        if (items.get(key)?.intervalMs === group.intervalMs) placed.add(key);
        else if (group.items.delete(key)) changed.add(group);
      }
    }
    let group: Group | undefined;
    for (const [key, polled] of items) {
      if (placed.has(key) || this.refused.has(key)) continue;
      if (!group || !hasRoom(group, polled.intervalMs)) group = this.groupFor(polled.intervalMs);
      group.items.set(key, polled);
      changed.add(group);
    }
    this.resubscribe([...changed]);
  }

  private groupFor(intervalMs: number): Group {
    const found = [...this.groups].find((group) => hasRoom(group, intervalMs));
    const group = found ?? { intervalMs, items: new Map() };
    this.groups.add(group);
    return group;
  }

  /** A new subscription is made before its old one ends, so that the gateway's polling goes on unbroken. */
  private resubscribe(groups: readonly Group[]): void {
    for (const group of groups.toSorted((a, b) => b.items.size - a.items.size)) {
      const old = group.subscription;
      if (group.items.size > 0) group.subscription = this.subscribe(group);
      else this.groups.delete(group);
      old?.close();
    }
  }

  private subscribe(group: Group): Closable {
    const keys = [...group.items.keys()];
    for (const [key, { maxAgeMs }] of group.items) if (maxAgeMs) this.startStaleTimer(key, maxAgeMs);
    const items = [...group.items.values()].map(({ item }) => item);
    return this.gateway.subscribe(items, {
      intervalMs: group.intervalMs,
      onValues: (updates) => {
        for (const update of updates) this.record(keys[update.index] as string, update);
      },
      onError: (error: GatewayError) => {
        const key = error instanceof ProblemError ? keys[error.problem.index ?? -1] : undefined;
        if (key === undefined) return;
        this.refused.add(key);
        this.record(key, { address: "", quality: "bad", error: error.view });
        group.items.delete(key);
        this.resubscribe([group]);
      },
    });
  }

  /**
   * A new subscription says nothing of an item until its first read has ended, which takes long on a silent
   * station. Meanwhile nobody else would apply `maxAgeMs` to the value that the old subscription gave.
   */
  private startStaleTimer(key: string, maxAgeMs: number): void {
    if (this.results.get(key)?.quality !== "good" || this.staleTimers.has(key)) return;
    this.staleTimers.set(
      key,
      setTimeout(() => this.record(key, STALE), maxAgeMs),
    );
  }

  private stopStaleTimer(key: string): void {
    clearTimeout(this.staleTimers.get(key));
    this.staleTimers.delete(key);
  }

  private record(key: string, result: ReadResult): void {
    this.stopStaleTimer(key);
    this.results.set(key, result);
    this.onResult(key, result);
  }
}

function hasRoom(group: Group, intervalMs: number): boolean {
  return group.intervalMs === intervalMs && group.items.size < GROUP_SIZE;
}
