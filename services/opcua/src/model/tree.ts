// Describes, as plain data, what the address space should hold for a gateway's ports and tags.
import type { AnyPort, Place, Tag } from "@kf2/client";
import { type Point, pointsOf, type StationRules } from "./points.js";

interface NodeBase {
  /** This is the string node id. */
  readonly id: string;
  readonly name: string;
  /** This is the id of the node above it. A port has "", for the Objects folder, and a raw address has none. */
  readonly parent?: string;
  readonly description?: string | undefined;
}

export type NodeSpec = NodeBase &
  (
    | { readonly kind: "folder" }
    | { readonly kind: "status"; readonly type: "String" | "Boolean"; readonly isArray?: boolean }
    | { readonly kind: "property"; readonly dataType: string; readonly fields: Record<string, unknown> }
    | { readonly kind: "point"; readonly point: Point; readonly units?: string; readonly range?: Range }
  );

export type Range = readonly [low: number, high: number];

const STATUS_FOLDER = "_Status";
/** OPC UA marks a unit that is given as text alone with this id. */
const NO_UNIT_ID = -1;

export const PORT_STATUS = {
  State: { type: "String", description: "up, connecting, idle or down." },
  Detail: { type: "String", description: "Why the port is not up, and the likely fix." },
} as const;

export const STATION_STATUS = {
  State: { type: "String", description: "up, demoted (it has stopped answering) or unknown." },
  Detail: { type: "String", description: "Why the station is not up, and the likely fix." },
  Model: { type: "String", description: "The processor's model." },
  Mode: { type: "String", description: "The processor's mode." },
  Faulted: { type: "Boolean", description: "The processor has a major fault." },
  BatteryLow: { type: "Boolean", description: "The memory's battery is low." },
  Forces: { type: "Boolean", description: "The processor has forces." },
  Problems: { type: "String", isArray: true, description: "What is wrong, and what to do." },
} as const;

/** `owner` is a port, or port/station. */
export function statusId(owner: string, name: string): string {
  return `/${owner}/${STATUS_FOLDER}/${name}`;
}

/**
 * A tag's id is always its name. Any other node whose usual id is taken gets a slash added, which no tag's name can
 * contain, so a name never costs another node its place.
 */
export class Tree {
  /** The nodes are listed by id, each after its parent. */
  readonly nodes = new Map<string, NodeSpec>();
  /** Each of these says why a tag is left out, for the log. */
  readonly faults: string[] = [];
  private readonly tagNames: ReadonlySet<string>;

  constructor(ports: readonly AnyPort[], tags: readonly Tag[], stations: ReadonlyMap<string, StationRules>) {
    this.tagNames = new Set(tags.map(({ name }) => name));
    for (const port of ports) {
      this.addStatus([port.name], PORT_STATUS);
      for (const { name } of port.stations) this.addStatus([port.name, name], STATION_STATUS);
    }
    const children: NodeSpec[][] = [];
    for (const tag of tags) {
      try {
        const rules = stations.get(`${tag.port}/${tag.station}`);
        if (rules) children.push(this.addTag(tag, rules));
      } catch (error) {
        this.faults.push(`Tag ${tag.name} is left out: ${(error as Error).message}`);
      }
    }
    // Members of two tags can have the same id, such as t[0].PRE. It belongs to the tag that is listed later.
    for (const child of children.reverse().flat()) {
      let { id } = child;
      while (this.tagNames.has(id) || this.nodes.has(id)) id += "/";
      this.nodes.set(id, { ...child, id });
    }
  }

  /** Adds the folders that are missing, and returns the id of the innermost. */
  private folder(names: readonly string[]): string {
    let parent = "";
    for (const name of names) {
      let id = `${parent}/${name}`;
      while ((this.nodes.get(id)?.kind ?? "folder") !== "folder") id += "/";
      if (!this.nodes.has(id)) this.nodes.set(id, { kind: "folder", id, name, parent });
      parent = id;
    }
    return parent;
  }

  private addStatus(owner: readonly string[], variables: typeof PORT_STATUS | typeof STATION_STATUS): void {
    const parent = this.folder([...owner, STATUS_FOLDER]);
    for (const [name, variable] of Object.entries(variables)) {
      const id = statusId(owner.join("/"), name);
      this.nodes.set(id, { kind: "status", id, name, parent, ...variable });
    }
  }

  /** Returns the tag's members and properties, with their usual ids. */
  private addTag(tag: Tag, rules: StationRules): NodeSpec[] {
    const { whole, members } = pointsOf(rules, tag);
    const { name: id, description, units } = tag;
    const parts = id.split(".").filter(Boolean);
    const name = parts.pop() ?? id;
    const parent = this.folder([tag.port, tag.station, ...parts]);
    const range = rangeOf(tag);
    this.nodes.set(id, { kind: "point", id, name, parent, description, point: whole, units, range });
    const children: NodeSpec[] = [];
    const addProperty = (name: string, dataType: string, fields: Record<string, unknown>): void => {
      children.push({ kind: "property", id: `${id}-${name}`, name, parent: id, dataType, fields });
    };
    if (range) addProperty("EURange", "Range", { low: range[0], high: range[1] });
    if (units)
      addProperty("EngineeringUnits", "EUInformation", { unitId: NO_UNIT_ID, displayName: { text: units } });
    for (const [suffix, point] of members) {
      children.push({ kind: "point", id: id + suffix, name: suffix.replace(/^\./, ""), parent: id, point });
    }
    return children;
  }
}

function rangeOf({ scaling }: Tag): Range | undefined {
  if (!scaling || "scale" in scaling) return undefined;
  const ends = [scaling.scaledLow, scaling.scaledHigh].map((end) => (scaling.negate ? 0 - end : end));
  return [Math.min(...ends), Math.max(...ends)];
}

const MAX_ADDRESS_LENGTH = 256;

/** Returns the node for an id such as line1/press/N7:0, if that names an address. */
export function rawNode(id: string, stations: ReadonlyMap<string, StationRules>): NodeSpec | undefined {
  const [, port = "", station = "", address = ""] = /^([^/]+)\/([^/]+)\/(.+)$/.exec(id) ?? [];
  const rules = stations.get(`${port}/${station}`);
  if (!rules || address.length > MAX_ADDRESS_LENGTH) return undefined;
  const place: Place = { port, station, address };
  try {
    return { kind: "point", id, name: address, point: pointsOf(rules, place).whole };
  } catch {
    return undefined;
  }
}
