import { type As, kindOf, select, splitCount } from "@kf2/addressing";
import type { Item, Tag, ValueKind } from "@kf2/client";
import { labelOf, type NamedStation } from "../client/names.js";
import { usage } from "../exit.js";
import { dialectOf } from "./items.js";

/** An address or a tag to write. What it holds decides how text is taken as its value. */
export interface WriteTarget {
  /** Messages call the address or tag by this name. */
  readonly label: string;
  readonly item: Item;
  readonly kind: ValueKind;
  /** An array has this many elements. */
  readonly count: number | undefined;
}

export function tagTarget({ name, kind, scaling, count }: Tag, as: As | undefined): WriteTarget {
  if (as) throw usage("A tag has its own type. Leave out --as.");
  return { label: name, item: { tag: name }, kind: scaling ? "float" : kind, count };
}

/** Throws AddressError. */
export function addressTarget(station: NamedStation, address: string, as: As | undefined): WriteTarget {
  const { address: element, count } = splitCount(address);
  const selection = select(dialectOf(station, element), element, { as });
  return {
    label: `${labelOf(station)} ${selection.address}`,
    item: { port: station.port.name, station: station.name, address, as },
    kind: kindOf(selection),
    count,
  };
}
