import { EventEmitter } from "node:events";
import { isDeepStrictEqual } from "node:util";
import { type As, splitCount } from "@kf2/addressing";
import type { Port } from "@kf2/highway";
import type { Config, PortConfig, Tag, TagCatalog } from "../../config/index.js";
import { Changes } from "../changes/changes.js";
import type { Journal } from "../journal/index.js";
import { MAX_ELEMENTS } from "../limits.js";
import { Problem, problemOf, unknown } from "../problem.js";
import { inTurns, mapInSteps, type Steps } from "../turns.js";
import { within } from "../within.js";
import { type DataStation, PlantPort } from "./plant-port.js";
import { SubscriptionRoom } from "./subscription-room.js";
import { type AllLeftovers, inheritedLeftovers } from "./transfer-states.js";

/** How long the lines of a reload wait for their tables to come from the disk. */
const TABLES_MS = 5000;

/** An address or a tag, as clients give it. */
export interface Item {
  readonly port?: string;
  readonly station?: string | number;
  readonly address?: string;
  readonly count?: number;
  readonly as?: As;
  readonly tag?: string;
}

/** An item whose names have been looked up. */
export interface Place {
  readonly port: PlantPort;
  readonly station: DataStation;
  readonly address: string;
  readonly count: number | undefined;
  readonly as: As | undefined;
  readonly tag: Tag | undefined;
}

/** Takes long work that a reload causes. The reload is answered once that is done. */
export type Follow = (steps: Steps<void>) => void;

/** All ports and tags, by the names that clients use. It emits `reloaded` once it has taken on a new config. */
export class Plant extends EventEmitter<{ reloaded: [follow: Follow]; port: [port: PlantPort] }> {
  ports: readonly PlantPort[];
  readonly changes: Changes;
  readonly subscriptionRoom: SubscriptionRoom = new SubscriptionRoom(this);
  private readonly leftovers: AllLeftovers;
  /** Every port that there has been. One that comes back is the same object, with all that it knew. */
  private readonly known = new Map<string, PlantPort>();

  constructor(
    /** The config that is in force. */
    public config: Config,
    readonly journal: Journal,
  ) {
    super();
    this.setMaxListeners(0);
    this.leftovers = inheritedLeftovers(journal);
    this.ports = config.ports.map((port) => this.create(port));
    this.followRenames();
    this.changes = new Changes(journal);
  }

  get tags(): TagCatalog {
    return this.config.tags;
  }

  /** Calls `watch` once for each port, now and as reloads add others, until the returned function is called. */
  eachPort(watch: (port: PlantPort) => void): () => void {
    for (const port of this.known.values()) watch(port);
    this.on("port", watch);
    return () => this.off("port", watch);
  }

  async start(): Promise<void> {
    await Promise.all(this.ports.map(({ local, config }) => local.load(config.dataTable)));
    await Promise.all(this.ports.map(({ highway }) => highway.start()));
  }

  /** The new config is in force when this returns. The promise resolves once lines, tables and feeds have followed. */
  async apply(config: Config): Promise<void> {
    const tablesBefore = new Map(this.ports.map((port) => [port, port.config.dataTable]));
    const oldLines = this.ports
      .filter(({ name }) => !config.ports.some((each) => each.name === name))
      .map((port) => port.remove());
    const newLines: Port[] = [];
    this.config = config;
    this.ports = config.ports.map((settings) => {
      const known = this.known.get(settings.name);
      const oldLine = known?.configure(settings);
      const port = known ?? this.create(settings);
      if (oldLine) oldLines.push(oldLine);
      if (oldLine || !known) newLines.push(port.highway);
      return port;
    });
    this.followRenames();
    this.changes.review();
    const following: unknown[] = [];
    this.emit("reloaded", (steps) => following.push(inTurns(steps)));
    const resized = this.ports.filter(
      (port) => !isDeepStrictEqual(tablesBefore.get(port), port.config.dataTable),
    );
    const loading = Promise.all(resized.map(({ local, config: { dataTable } }) => local.load(dataTable)));
    // A device may have gone from one port to another, so every old line is closed first.
    await Promise.allSettled([within(TABLES_MS, loading), ...oldLines.map((line) => line.close())]);
    await Promise.all([...newLines.map((line) => line.start()), ...following]);
  }

  async close(): Promise<void> {
    await Promise.all(this.ports.map(({ highway }) => highway.close()));
  }

  port(name: string): PlantPort {
    const port = this.ports.find((candidate) => candidate.name === name);
    if (port) return port;
    throw unknown(
      "port",
      name,
      this.ports.map((each) => each.name),
    );
  }

  tag(name: string): Tag {
    const tag = this.tags.get(name);
    if (tag) return tag;
    throw unknown(
      "tag",
      name,
      this.tags.search({ search: name, limit: 5 }).tags.map((each) => each.name),
    );
  }

  place(item: Item): Place {
    const tag = item.tag === undefined ? undefined : this.tag(item.tag);
    if (tag && (item.port ?? item.station ?? item.address ?? item.count ?? item.as) !== undefined) {
      throw badItem("A tag already has its port, station, address, count and type; give only `tag`.");
    }
    const { port: portName, station, address, count, as } = tag ?? item;
    if (portName === undefined || station === undefined || address === undefined) {
      throw badItem("Give `port`, `station` and `address`, or `tag`.");
    }
    const port = this.port(portName);
    // An array size in the address counts against the same limits as `count`.
    return { port, station: port.station(String(station)), ...splitCount(address, count), as, tag };
  }

  private followRenames(): void {
    for (const { leftovers } of this.ports) leftovers.adopt(this.ports);
  }

  private create(config: PortConfig): PlantPort {
    const port = new PlantPort(config, this.journal, this.leftovers);
    this.known.set(port.name, port);
    this.emit("port", port);
    return port;
  }
}

function badItem(detail: string): Problem {
  return new Problem("bad-request", detail);
}

/** Checks every item before anything is done. A failure says which item it is. */
export function checkEach<I extends Item, Target>(
  plant: Plant,
  items: readonly I[],
  check: (place: Place, item: I) => Target,
  elementsOf: (target: Target) => number,
): Steps<Target[]> {
  let elements = 0;
  return mapInSteps(items, (item, index) => {
    try {
      const target = check(plant.place(item), item);
      elements += elementsOf(target);
      if (elements <= MAX_ELEMENTS) return target;
      throw new Problem("too-large", `More than ${MAX_ELEMENTS} elements in all. Send them in parts.`);
    } catch (error) {
      const problem = problemOf(error);
      throw problem.with({ members: { index } }, `items[${index}]: ${problem.message}`);
    }
  });
}
