// A point is a variable whose value comes from a controller: a tag, a structure's member, or a raw address.
import { type Family, prepareWrite, WritableRanges } from "@kf2/addressing";
import type { AnyPort, Item, Place, Tag, Value, WriteItem } from "@kf2/client";
import { type Dialect, type ElementType, type Member, type Shape, shapeOf } from "./shape.js";

export interface Point {
  /** This item is read from the gateway. */
  readonly item: Item;
  /** Points with the same key share a subscription. It changes whenever the item's meaning does. */
  readonly key: string;
  /** These keys and indexes lead from the item's value to the point's. */
  readonly path: Member["path"];
  readonly type: ElementType;
  readonly count?: number;
  /** A value that has gone unread for longer than this is bad. */
  readonly maxAgeMs?: number | undefined;
  /** This is absent if the point cannot be written. The gateway still decides each write. */
  readonly toWrite?: ((value: Value) => WriteItem) | undefined;
  /** This is the tag's name, if the gateway keeps its history. */
  readonly history?: string | undefined;
}

export interface Points {
  readonly whole: Point;
  /** The members are listed by the suffix of their names, such as .PRE or [2].PRE. */
  readonly members: ReadonlyMap<string, Point>;
}

/** A station's family and `writable` ranges decide the types and access levels of its addresses. */
export class StationRules {
  private readonly ranges = new Map<Family, WritableRanges>();

  constructor(
    private readonly family: string | undefined,
    private readonly writable: readonly string[],
  ) {}

  /** The gateway's own table has no family, and takes PLC-2 words as well as PLC-5 files. */
  dialectFor(address: string): Dialect {
    return { family: (this.family ?? (/^\s*\$?\d/.test(address) ? "plc2" : "plc5")) as Family };
  }

  /** Says whether a write of such a value is possible, and within `writable`. */
  allows({ address, as }: Place, value: Value): boolean {
    if (this.writable.length === 0) return false;
    const dialect = this.dialectFor(address);
    try {
      const ranges = this.ranges.get(dialect.family) ?? new WritableRanges(dialect, this.writable);
      this.ranges.set(dialect.family, ranges);
      return ranges.allows(prepareWrite(dialect, address, value, { as }));
    } catch {
      return false;
    }
  }
}

/** Each key has the form port/station. */
export function rulesByStation(ports: readonly AnyPort[]): Map<string, StationRules> {
  return new Map(
    ports.flatMap((port): [string, StationRules][] => [
      [`${port.name}/local`, new StationRules(undefined, ["*"])],
      ...port.stations.map(({ name, family, writable }): [string, StationRules] => [
        `${port.name}/${name}`,
        new StationRules(family, writable),
      ]),
    ]),
  );
}

function zeroValueOf({ type, count }: Pick<Shape, "type" | "count">, { as }: Place): Value {
  const text = as === "hex" ? "0000" : "";
  const element = type === "String" ? text : type === "Boolean" ? false : 0;
  return count === undefined ? element : Array(count).fill(element);
}

/** Returns the points of a tag or of a raw address. It throws AddressError. */
export function pointsOf(rules: StationRules, source: Place | Tag): Points {
  const tag = "name" in source ? source : undefined;
  const { port, station, address, as } = source;
  const shape = shapeOf(rules.dialectFor(address), address, source);
  const item: Item = tag ? { tag: tag.name } : source;
  const { scaling, invert, maxAgeMs } = tag ?? {};
  const key = JSON.stringify([
    tag?.name,
    port,
    station,
    address,
    source.count,
    as,
    scaling,
    invert,
    maxAgeMs,
  ]);
  const mayWrite = (place: Place, value: Value): boolean => !tag?.readOnly && rules.allows(place, value);
  const isWritable = shape.type !== "Json" && mayWrite(source, zeroValueOf(shape, source));
  const whole: Point = {
    item,
    key,
    maxAgeMs,
    path: [],
    type: scaling ? "Double" : shape.type,
    count: shape.count,
    toWrite: isWritable ? (value) => ({ ...item, value }) : undefined,
    history: tag?.history ? tag.name : undefined,
  };

  const members = new Map<string, Point>();
  for (const { label, path } of shape.members) {
    const place: Place = { port, station, address: `${address}.${label}`, as };
    const { type } = shapeOf(rules.dialectFor(address), place.address, { as });
    if (shape.count === undefined) {
      const zero = zeroValueOf({ type }, place);
      // A member is written through its tag where that is possible, so that the journal names the tag.
      const byTag = mayWrite(source, { [label]: zero });
      const toWrite = (value: Value): WriteItem =>
        byTag ? { ...item, value: { [label]: value } } : { ...place, value };
      const access = mayWrite(place, zero) ? { toWrite } : {};
      // A member is read at its own address, so that watching one does not bring all 82 words of a PID. But the
      // gateway applies a tag's maxAgeMs only to the tag, so a member of such a tag is taken from the whole.
      const origin = maxAgeMs
        ? { item, key, maxAgeMs, path }
        : { item: place, key: JSON.stringify(place), path: [] };
      members.set(`.${label}`, { ...origin, type, ...access });
    }
    for (let n = 0; n < (shape.count ?? 0); n++) {
      members.set(`[${n}].${label}`, { item, key, maxAgeMs, path: [n, ...path], type });
    }
  }
  return { whole, members };
}
