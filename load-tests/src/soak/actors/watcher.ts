import { setTimeout as sleep } from "node:timers/promises";
import { LOOK_MS } from "../checks/spells.js";
import type { FaultyLine } from "../plant/line.js";
import { WORKSHOP, type Workshop } from "../plant/workshop.js";
import type { Stage } from "./actor.js";
import { Subscriber, unreadLimitMs } from "./subscriber.js";

interface View {
  readonly name: string;
  readonly state: string;
  readonly stations?: readonly View[];
}

/** Of the ports that do not keep the defaults. */
export const HEARTBEAT_MS = 1000;
/** A heartbeat, and the timeouts of the workshop's port, with room to spare. */
const WORKSHOP_LIMIT_MS = 5000;
/** The smallest share of a line that any of the subscribed words has is about one command in 400. */
export const COMMANDS_PER_LOOK = 40;
const SUBSCRIPTIONS = [{ intervalMs: 400, maxAgeMs: 1200 }, { intervalMs: 1000 }];

/** Keeps subscriptions open, and looks again and again at what the gateway shows as good or up. */
export class Watcher {
  private subscribers: Subscriber[] = [];
  private readonly commandsSeen = new Map<FaultyLine, number>();
  private isLooking = true;
  private isStopped = false;
  private readonly watching: Promise<void>;

  constructor(
    private readonly stage: Stage,
    private readonly workshop: Workshop,
    private readonly observers: readonly Pick<Subscriber, "look">[],
  ) {
    this.watching = this.watch();
  }

  /** Whether every subscriber has what the stations hold now. */
  get isUpToDate(): boolean {
    return (
      this.subscribers.length > 0 && this.subscribers.every(({ isOpen, isUpToDate }) => isOpen && isUpToDate)
    );
  }

  /** Ends the looks, which rely on the moving words. The subscriptions go on. */
  stopLooking(): void {
    this.isLooking = false;
  }

  async close(): Promise<void> {
    this.isStopped = true;
    await this.watching;
    for (const subscriber of this.subscribers) subscriber.close();
  }

  private async watch(): Promise<void> {
    const { client, history, isFirstRelease } = this.stage;
    for (let kills = history.kills; !this.isStopped; await sleep(LOOK_MS)) {
      const response = await client.send<{ ports?: View[] }>({ method: "GET", path: "/v1/ports" });
      if (history.kills > kills) {
        kills = history.kills;
        for (const spells of [history.goodValues, history.upWhileDead]) spells.restart();
      } else if (response?.body.ports) {
        this.subscribers = SUBSCRIPTIONS.map(({ intervalMs, ...later }, index) => {
          const subscriber = this.subscribers[index];
          return subscriber?.isOpen
            ? subscriber
            : new Subscriber(this.stage, { intervalMs, ...(!isFirstRelease && later) });
        });
        if (this.isLooking) this.look(response.body.ports);
      }
    }
  }

  private look(ports: readonly View[]): void {
    const { history, lines } = this.stage;
    const see = (
      views: readonly View[] | undefined,
      name: string,
      deadSince: number | undefined,
      limitMs: number,
    ): void => {
      const view = views?.find((candidate) => candidate.name === name);
      if (!view) history.surprises.push(`The list of ports lacks ${name}.`);
      history.upWhileDead.see(name, view?.state === "up" ? deadSince : undefined, limitMs);
    };
    see(ports, WORKSHOP, this.workshop.deadSince, WORKSHOP_LIMIT_MS);
    for (const { plan: line, deadSince, controllers } of lines) {
      see(ports, line.name, deadSince, unreadLimitMs({ line }));
      const port = ports.find(({ name }) => name === line.name);
      // No station can be known to be up while its port is down.
      const outOfReach = port?.state === "down" ? 0 : undefined;
      for (const { plan, deadSince } of controllers)
        see(port?.stations, plan.name, outOfReach ?? deadSince, unreadLimitMs(plan));
    }
    const due = new Set(lines.filter((line) => this.isDue(line)).map(({ plan }) => plan));
    for (const observer of [...this.subscribers, ...this.observers]) observer.look((line) => due.has(line));
  }

  /**
   * Intervals rightly stretch on an overloaded line. So a look counts against a value without `maxAgeMs` only if
   * its line has done a good deal of other work since the last such look, or is dead.
   */
  private isDue(line: FaultyLine): boolean {
    const isDue =
      line.deadSince !== undefined || line.commands - (this.commandsSeen.get(line) ?? 0) >= COMMANDS_PER_LOOK;
    if (isDue) this.commandsSeen.set(line, line.commands);
    return isDue;
  }
}
