// Has the gateway poll what any session monitors, and puts the results into the nodes that node-opcua samples.
import type { Client, ReadResult } from "@kf2/client";
import {
  AttributeIds,
  type DataValue,
  type MonitoredItem,
  MonitoringMode,
  StatusCodes,
  type Subscription,
} from "node-opcua";
import { replaceChangeTest } from "../hooked-server.js";
import { stackOf, type Warn } from "../log.js";
import { accessLevelFor, type Logins } from "../logins.js";
import type { Point } from "../model/points.js";
import { type Nodes, type ServedNode, setValue } from "../space/nodes.js";
import { applyIndexRange, bad, dataValueOf } from "../space/values.js";
import { isDataChange } from "./data-change.js";
import { GatewaySubscriptions, type PolledItem } from "./subscriptions.js";

/** node-opcua does not tell when an item's interval or mode changes, so the items are checked this often. */
const REVIEW_MS = 1000;
/** Creating an item waits this long for its value, so that its first notification is seldom "waiting". */
const FIRST_VALUE_MS = 2000;

/** Rounds down to two digits, which bounds the number of different intervals. */
function roundedDown(intervalMs: number): number {
  const step = 10 ** Math.max(0, Math.floor(Math.log10(intervalMs)) - 1);
  return Math.floor(intervalMs / step) * step;
}

export class MonitoredItems {
  private readonly items = new Map<MonitoredItem, ServedNode>();
  private readonly knownSubscriptions = new WeakSet<Subscription>();
  private readonly polling: GatewaySubscriptions;
  /** These are the nodes that are being polled, by the key of their point. */
  private polledNodes = new Map<string, Set<ServedNode>>();
  private readonly firstValueWaiters = new Map<ServedNode, Set<() => void>>();
  private readonly timer = setInterval(() => this.review(), REVIEW_MS).unref();
  private nextReview: NodeJS.Immediate | undefined;

  constructor(
    gateway: Client,
    private readonly nodes: Nodes,
    private readonly logins: Logins,
    private readonly warn: Warn,
  ) {
    this.polling = new GatewaySubscriptions(gateway, (key, result) => {
      for (const served of this.polledNodes.get(key) ?? []) this.update(served, result);
    });
  }

  /** Resolves when the item's node has a value, or when that takes too long. */
  async add(subscription: Subscription, item: MonitoredItem): Promise<void> {
    if (item.itemToMonitor.attributeId === AttributeIds.UserAccessLevel) {
      replaceChangeTest(item, (level) => accessLevelFor(this.logins.of(subscription.$session), level));
    }
    const isValue = item.itemToMonitor.attributeId === AttributeIds.Value;
    const served = isValue && item.node ? this.nodes.find(item.node.nodeId) : undefined;
    if (!served || served.spec.kind === "property") return;
    replaceChangeTest(item, (sample) => this.valueToReport(item, served, sample));
    const point = this.pointOf(served);
    if (!point) return;
    if (!this.knownSubscriptions.has(subscription)) {
      this.knownSubscriptions.add(subscription);
      subscription.on("removeMonitoredItem", (removed) => this.remove(removed));
    }
    this.items.set(item, served);
    served.monitoredItems++;
    this.reviewSoon();
    const hasValue = this.polledNodes.get(point.key)?.has(served) && this.polling.latest(point.key);
    if (!hasValue) await this.firstValue(served);
  }

  /** Call this when the nodes have changed. */
  restart(): void {
    this.polling.forgetRefusals();
    this.review();
  }

  close(): void {
    clearInterval(this.timer);
    this.items.clear();
    this.review();
  }

  private valueToReport(item: MonitoredItem, served: ServedNode, sample: DataValue): DataValue | undefined {
    const { oldDataValue: last, filter, itemToMonitor } = item;
    try {
      const next = applyIndexRange(itemToMonitor.indexRange, sample);
      const range = served.spec.kind === "point" ? served.spec.range : undefined;
      return isDataChange(last, next, filter, range) ? next : undefined;
    } catch (error) {
      const failed = this.failure(served, error);
      return last.statusCode.equals(failed.statusCode) ? undefined : failed;
    }
  }

  private update(served: ServedNode, result: ReadResult | undefined): void {
    const point = this.pointOf(served);
    if (!point) return;
    try {
      setValue(served, result ? dataValueOf(point, result) : bad(StatusCodes.BadWaitingForInitialData));
    } catch (error) {
      setValue(served, this.failure(served, error));
    }
    if (result) for (const end of this.firstValueWaiters.get(served) ?? []) end();
  }

  /** An error that got past us would leave this node, and those after it, Good at their old values. */
  private failure({ spec }: ServedNode, error: unknown): DataValue {
    this.warn(`The value of ${spec.id} could not be updated, so it is bad. ${stackOf(error)}`);
    return bad(StatusCodes.BadInternalError);
  }

  private remove(item: MonitoredItem): void {
    const served = this.items.get(item);
    if (!served) return;
    this.items.delete(item);
    served.monitoredItems--;
    this.reviewSoon();
  }

  private firstValue(served: ServedNode): Promise<void> {
    const waiters = this.firstValueWaiters.get(served) ?? new Set();
    this.firstValueWaiters.set(served, waiters);
    return new Promise((resolve) => {
      const end = (): void => {
        clearTimeout(timer);
        if (waiters.delete(end) && waiters.size === 0) this.firstValueWaiters.delete(served);
        resolve();
      };
      const timer = setTimeout(end, FIRST_VALUE_MS);
      waiters.add(end);
    });
  }

  /** Returns undefined once the node has been deleted or replaced. */
  private pointOf(served: ServedNode): Point | undefined {
    const { spec } = served;
    return spec.kind === "point" && this.nodes.get(spec.id) === served ? spec.point : undefined;
  }

  private reviewSoon(): void {
    this.nextReview ??= setImmediate(() => this.review());
  }

  /** Each item is polled at the shortest interval that any client asks for. */
  private review(): void {
    clearImmediate(this.nextReview);
    this.nextReview = undefined;
    const polled = new Map<string, PolledItem>();
    const before = this.polledNodes;
    const after = new Map<string, Set<ServedNode>>();
    for (const [{ monitoringMode, samplingInterval }, served] of this.items) {
      const point = this.pointOf(served);
      if (!point || monitoringMode === MonitoringMode.Disabled) continue;
      const { key, item, maxAgeMs } = point;
      const intervalMs = Math.min(roundedDown(samplingInterval), polled.get(key)?.intervalMs ?? Infinity);
      polled.set(key, { item, intervalMs, maxAgeMs });
      after.set(key, (after.get(key) ?? new Set<ServedNode>()).add(served));
    }
    this.polledNodes = after;
    this.polling.poll(polled);
    // A node that is no longer polled must not offer its old value to the next monitored item.
    for (const [key, nodes] of before) {
      for (const served of nodes) if (!after.get(key)?.has(served)) this.update(served, undefined);
    }
    for (const [key, nodes] of after) {
      for (const served of nodes) {
        if (!before.get(key)?.has(served)) this.update(served, this.polling.latest(key));
      }
    }
  }
}
