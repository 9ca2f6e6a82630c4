import { EventEmitter } from "node:events";
import { isDeepStrictEqual } from "node:util";
import { type As, splitCount } from "@kf2/addressing";
import { inTurns, type Steps } from "@kf2/slicing";
import type { Config, PortConfig, Tag, TagCatalog } from "../../config/index.js";
import type { ArrivalTime } from "../arrival-clock.js";
import type { Journal } from "../journal/index.js";
import { MAX_ELEMENTS } from "../limits.js";
import { Problem, problemOf, unknown } from "../problem.js";
import { within } from "../within.js";
import { type DataStation, PlantPort } from "./plant-port.js";
import { type AllTransferStates, inheritedTransferStates } from "./transfer-states.js";

/** How long the lines of a reload wait for their tables to come from the disk. */
const TABLES_MS = 5000;
/** How long the look for stranded tables waits for the disk. */
const STRANDED_MS = 1000;
/** How long the lines get to close. A modem has to hang up first. */
const CLOSE_MS = 15_000;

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
  private readonly transferStates: AllTransferStates;
  /** Every port that there has been. One that comes back is the same object, with all that it knew. */
  private readonly known = new Map<string, PlantPort>();

  constructor(
    /** The config that is in force. */
    public config: Config,
    private readonly journal: Journal,
    private readonly arrivalTime: ArrivalTime,
  ) {
    super();
    this.setMaxListeners(0);
    this.transferStates = inheritedTransferStates(journal);
    this.ports = config.ports.map((port) => this.create(port));
    this.followRenames();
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
    await Promise.all(this.ports.map(({ local, tableSettings }) => local.load(tableSettings)));
    await Promise.all(this.ports.map((port) => port.start()));
  }

  /** The new config is in force when this returns. The promise resolves once lines, tables and feeds have followed. */
  async apply(config: Config): Promise<void> {
    const tablesBefore = new Map(this.ports.map((port) => [port, port.tableSettings]));
    const oldLines = this.ports
      .filter(({ name }) => !config.ports.some((each) => each.name === name))
      .map((port) => port.remove());
    const toStart: PlantPort[] = [];
    this.config = config;
    this.ports = config.ports.map((settings) => {
      const known = this.known.get(settings.name);
      const oldLine = known?.configure(settings);
      const port = known ?? this.create(settings);
      if (oldLine) oldLines.push(oldLine);
      if (oldLine || !known) toStart.push(port);
      return port;
    });
    this.followRenames();
    const following: unknown[] = [];
    this.emit("reloaded", (steps) => following.push(inTurns(steps)));
    const resized = this.ports.filter(
      (port) => !isDeepStrictEqual(tablesBefore.get(port), port.tableSettings),
    );
    const loading = Promise.all(resized.map(({ local, tableSettings }) => local.load(tableSettings)));
    // A device may have gone from one port to another, so every old line is closed first.
    await Promise.allSettled([within(TABLES_MS, loading), ...oldLines.map((line) => line.close())]);
    await Promise.all([...toStart.map((port) => port.start()), ...following]);
  }

  /** Warns of stored values that no port shows, while some port's table is still blank: that port was probably renamed. */
  async strandedTables(): Promise<string[]> {
    const ports = this.ports.filter(({ config }) => Object.keys(config.dataTable).length > 0);
    if (ports.length === 0) return [];
    // The journal reports its own faults.
    const stored = (await within(STRANDED_MS, this.journal.storedTables()).catch(() => undefined)) ?? [];
    const blank = ports
      .filter(({ tableSettings }) => !stored.includes(tableSettings.name))
      .map(({ name }) => name);
    const stranded = stored.filter((name) => !ports.some(({ tableSettings }) => tableSettings.name === name));
    return (blank.length > 0 ? stranded : []).map(
      (name) =>
        `The stored data table of port ${name} is no longer used, and the table of port ${blank.join(" and port ")} holds only zeros. ` +
        `If the port was renamed, give it \`dataTableName: ${name}\` and reload, and its values come back.`,
    );
  }

  async close(): Promise<void> {
    await within(CLOSE_MS, Promise.all(this.ports.map((port) => port.close())));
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
    for (const { transferStates } of this.ports) transferStates.adopt(this.ports);
  }

  private create(config: PortConfig): PlantPort {
    const port = new PlantPort(config, this.journal, this.transferStates, this.arrivalTime);
    this.known.set(port.name, port);
    this.emit("port", port);
    return port;
  }
}

/** The plant, for a part that only needs its ports. */
export type Ports = Pick<Plant, "ports" | "port" | "eachPort">;
/** The plant, for a part that only looks up tags and addresses, and follows them through reloads. */
export type Names = Pick<Plant, "tags" | "tag" | "place" | "on" | "off">;

function badItem(detail: string): Problem {
  return new Problem("bad-request", detail);
}

/** Checks every item before anything is done. A failure names the item, and the `list` that it is in. */
export function checkEach<I extends Item, Target>(
  plant: Names,
  items: readonly I[],
  check: (place: Place, item: I, index: number) => Target,
  elementsOf: (target: Target) => number,
  list = "items",
): Target[] {
  let elements = 0;
  return items.map((item, index) => {
    try {
      const target = check(plant.place(item), item, index);
      elements += elementsOf(target);
      if (elements <= MAX_ELEMENTS) return target;
      throw new Problem("too-large", `More than ${MAX_ELEMENTS} elements in all. Send them in parts.`);
    } catch (error) {
      const problem = problemOf(error);
      const members = list === "items" ? { index } : { step: list, index };
      throw problem.with({ members }, `${list}[${index}]: ${problem.message}`);
    }
  });
}
