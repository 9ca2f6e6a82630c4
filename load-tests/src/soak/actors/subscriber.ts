import { Client, type Closable } from "@kf2/client";
import { KEYS } from "../keys.js";
import { itemOf, type LinePlan, STATIONS, type StationPlan, valuesOf } from "../plant/layout.js";
import { lineOf, type Stage } from "./actor.js";
import { now, type Result, readingOf, type Target } from "./reader.js";

/** A moving word, and some that writers change, in every station. */
const TARGETS: readonly Target[] = STATIONS.flatMap((plan) =>
  [plan.regions.moving.first, plan.regions.setpoints.first, plan.regions.setpoints.first + 5].map((word) => ({
    plan,
    word,
  })),
);

/** For the news that a value is stale to reach its subscriber on a busy machine. */
export const NEWS_MS = 2000;

/** For the client to notice that it was turned away, or that the gateway stands still. */
const NOTICE_MS = 10_000;

let subscriptions = 0;

/** How long a value without `maxAgeMs` may stay good: until a read of it has failed, by the port's timeouts. */
export function unreadLimitMs({ line }: Pick<StationPlan, "line">): number {
  return line.hasDefaults ? 45_000 : 6000;
}

/** One subscription on one WebSocket, for as long as the present gateway process lives. */
export class Subscriber {
  private readonly id = `subscription-${++subscriptions}`;
  private isClosed = false;
  private readonly subscription: Closable;
  private readonly latest = new Map<number, Result>();

  constructor(
    private readonly stage: Stage,
    private readonly options: { readonly intervalMs: number; readonly maxAgeMs?: number },
  ) {
    const { gateway, history } = stage;
    const { id } = this;
    const { intervalMs } = options;
    const items = TARGETS.map((target) => itemOf(target.plan, target));
    const kills = history.kills;
    const asked = now();
    this.subscription = new Client({ url: gateway.url, key: KEYS.actors.key }).subscribe(items, {
      ...options,
      onError: (error) => {
        const isExcused =
          history.kills > kills ||
          history.wasDisturbed(["rate limits", "stopped processes"], performance.now() - NOTICE_MS);
        if (!isExcused) history.surprises.push(`${id}: ${error.message}`);
        // Once the gateway is killed, its port may go to another program.
        this.close();
      },
      onValues: (results) => {
        for (const result of results) {
          this.latest.set(result.index, result);
          const target = TARGETS[result.index];
          if (!target || result.quality !== "good") continue;
          history.readings.push({
            ...readingOf(target, result, asked, intervalMs),
            stream: `${id} ${result.index}`,
          });
          history.count("good values pushed to subscribers");
        }
      },
    });
  }

  /** Whether the last that it heard of every item is what the station holds now. */
  get isUpToDate(): boolean {
    return TARGETS.every(({ plan, word }, index) => {
      const result = this.latest.get(index);
      return (
        result?.quality === "good" && valuesOf(result.value)[0] === lineOf(this.stage, plan).peek(plan, word)
      );
    });
  }

  get isOpen(): boolean {
    return !this.isClosed;
  }

  /** Notes which of the moving words it takes for good at this moment. */
  look(isDue: (line: LinePlan) => boolean): void {
    const { maxAgeMs } = this.options;
    for (const [index, { plan, word }] of TARGETS.entries()) {
      if (word !== plan.regions.moving.first) continue;
      const result = this.latest.get(index);
      const value = result?.quality === "good" ? Number(result.value) : undefined;
      const limitMs = maxAgeMs === undefined ? unreadLimitMs(plan) : maxAgeMs + NEWS_MS;
      this.stage.history.goodValues.see(
        `${plan.name} in ${this.id}`,
        value,
        limitMs,
        maxAgeMs !== undefined || isDue(plan.line),
      );
    }
  }

  close(): void {
    this.isClosed = true;
    this.subscription.close();
  }
}
