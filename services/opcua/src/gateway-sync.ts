// Keeps the address space and the status variables the same as the gateway's config and state.
import { createHash } from "node:crypto";
import {
  type AnyPort,
  type Client,
  type Closable,
  type GatewayError,
  type GatewayEvent,
  ProblemError,
  type Tag,
} from "@kf2/client";
import type { Log } from "./log.js";
import type { Nodes } from "./space/nodes.js";
import { StatusVariables } from "./space/status.js";
import { statusOf } from "./statuses.js";

/** These options suit the routes that answer from the gateway's memory, without using a line. */
export const QUICK_REQUEST = { timeoutMs: 10_000 };
const RETRY_MS = 2000;
/** Events that come together are answered with one request. */
const DEBOUNCE_MS = 20;

export interface Catalog {
  readonly ports: readonly AnyPort[];
  readonly tags: readonly Tag[];
}

export async function fetchCatalog(gateway: Client): Promise<Catalog> {
  const ports = await gateway.ports(QUICK_REQUEST);
  const tags: Tag[] = [];
  for await (const tag of gateway.eachTag({}, QUICK_REQUEST)) tags.push(tag);
  return { ports, tags };
}

/**
 * An event only says that something must be fetched again, and one fetch runs at a time. That way an old
 * answer can never overwrite a newer one.
 */
export class GatewaySync {
  private readonly status: StatusVariables;
  /** Each port has a stream of events, which also tells of reloads. */
  private readonly streams = new Map<string, Closable>();
  /** The events of these ports are arriving. Nothing is known of the others. */
  private readonly connectedPorts = new Set<string>();
  private ports: readonly AnyPort[] = [];
  private catalogHash = "";
  private readonly outdated = { catalog: false, status: false };
  private timer: NodeJS.Timeout | undefined;
  /** A gateway with no ports has no stream to tell of a reload, so it is asked again and again. */
  private portlessTimer: NodeJS.Timeout | undefined;
  private isLost = false;
  private isClosed = false;

  /** `onCatalog` is called each time that the config may have changed, once the nodes match it. */
  constructor(
    private readonly gateway: Client,
    private readonly nodes: Nodes,
    private readonly log: Log,
    private readonly onCatalog: () => Promise<void>,
  ) {
    this.status = new StatusVariables(nodes);
  }

  apply({ ports, tags }: Catalog): void {
    this.ports = ports;
    const stations = ports.map((port) => [
      port.name,
      port.stations.map((s) => [s.name, s.family, s.writable]),
    ]);
    const hash = createHash("sha256")
      .update(JSON.stringify([stations, tags]))
      .digest("hex");
    if (hash !== this.catalogHash) {
      for (const fault of this.nodes.update(ports, tags)) this.log.warn(fault);
      this.catalogHash = hash;
      this.log.info(`Serving ${tags.length} tags of ${this.gateway.url}.`);
    }
    const wanted = ports.map(({ name }) => name);
    for (const [port, stream] of this.streams) {
      if (wanted.includes(port)) continue;
      stream.close();
      this.streams.delete(port);
      this.connectedPorts.delete(port);
    }
    for (const port of wanted) if (!this.streams.has(port)) this.streams.set(port, this.listen(port));
    clearTimeout(this.portlessTimer);
    if (wanted.length === 0) this.portlessTimer = setTimeout(() => this.refresh("catalog"), RETRY_MS);
  }

  close(): void {
    this.isClosed = true;
    clearTimeout(this.timer);
    clearTimeout(this.portlessTimer);
    for (const stream of this.streams.values()) stream.close();
  }

  private listen(port: string): Closable {
    return this.gateway.events({
      port,
      topics: ["link", "station", "health", "reload"],
      onOpen: () => {
        this.connectedPorts.add(port);
        // A reload or a restart may have happened while nobody was listening.
        this.refresh("catalog");
      },
      onEvent: ({ type }: GatewayEvent) => {
        if (type === "reload") this.refresh("catalog");
        else if (type === "link" || type === "station" || type === "health") this.refresh("status");
      },
      onBreak: (error) => {
        this.connectedPorts.delete(port);
        this.fail(error, port);
        // The port may have been taken out of the config.
        if (error instanceof ProblemError) this.refresh("catalog");
      },
    });
  }

  private refresh(what: "catalog" | "status"): void {
    this.outdated[what] = true;
    this.timer ??= setTimeout(() => this.catchUp(), DEBOUNCE_MS);
  }

  private async catchUp(): Promise<void> {
    const { catalog } = this.outdated;
    Object.assign(this.outdated, { catalog: false, status: false });
    let waitMs = DEBOUNCE_MS;
    try {
      if (catalog) {
        const fetched = await fetchCatalog(this.gateway);
        if (this.isClosed) return;
        this.apply(fetched);
        await this.onCatalog();
      }
      await this.showStatus();
      if (this.isLost) this.log.info("The gateway is back.");
      this.isLost = false;
    } catch (error) {
      if (this.isClosed) return;
      this.fail(error as GatewayError);
      this.outdated[catalog ? "catalog" : "status"] = true;
      // A key that is refused again and again would lock this computer's address out.
      waitMs = error instanceof ProblemError && error.code === "unauthorized" ? 15 * RETRY_MS : RETRY_MS;
    }
    const isDue = !this.isClosed && (this.outdated.catalog || this.outdated.status);
    this.timer = isDue ? setTimeout(() => this.catchUp(), waitMs) : undefined;
  }

  private async showStatus(): Promise<void> {
    const ports = await this.gateway.ports(QUICK_REQUEST);
    for (const port of this.isClosed ? [] : ports.filter(({ name }) => this.connectedPorts.has(name))) {
      this.status.showPort(port.name, port);
      for (const station of port.stations) this.status.showStation(port.name, port, station);
    }
  }

  /** Turns a port's status variables bad, or those of every port if none is named. */
  private fail(error: GatewayError, port?: string): void {
    if (!this.isLost) this.log.warn(error.message);
    this.isLost = true;
    for (const { name, stations } of this.ports) {
      if (port !== undefined && name !== port) continue;
      this.status.fail(
        name,
        stations.map((station) => station.name),
        statusOf(error),
      );
    }
  }
}
