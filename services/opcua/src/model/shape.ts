// What an address holds is worked out from its notation, so that building the address space costs the line nothing.
import { type Selection, select } from "@kf2/addressing";
import type { As, Value } from "@kf2/client";

export type Dialect = Parameters<typeof select>[0];

/** The names are those of OPC UA's data types, except for `Json`: a whole structure, served as a String. */
export type ElementType =
  "Boolean" | "Int16" | "UInt16" | "Int32" | "UInt32" | "Float" | "Double" | "String" | "Json";

export interface Shape {
  readonly type: ElementType;
  /** An array has this length. A scalar has no count. */
  readonly count?: number;
  /** A structure has these members. One that is an array is spelled out as DATA[0], DATA[1] and so on. */
  readonly members: readonly Member[];
}

export interface Member {
  readonly label: string;
  /** These keys and indexes lead from the structure's value to the member's. */
  readonly path: readonly (string | number)[];
}

/** Decodes made-up data, in which the first `length` bytes of each range (by default all) are `byte`. */
function sampleOf(selection: Selection, byte: number, length?: number): Value | undefined {
  try {
    return selection.decode(
      selection.ranges.map(({ words }) => new Uint8Array(2 * words).fill(byte, 0, length)),
    );
  } catch {
    return undefined;
  }
}

function firstOf(value: Value | undefined): Value | undefined {
  return Array.isArray(value) ? value[0] : value;
}

function numberType(selection: Selection, lowestBit: number): ElementType {
  if (!Number.isInteger(lowestBit)) return "Float";
  // Bytes of 11 hex are valid in BCD too, and fill more than 16 bits only in a 32-bit type.
  const isWide = Number(firstOf(sampleOf(selection, 0x11))) > 0xffff;
  const isSigned = Number(firstOf(sampleOf(selection, 0xff))) < 0;
  if (isWide) return isSigned ? "Int32" : "UInt32";
  return isSigned ? "Int16" : "UInt16";
}

/** It throws AddressError if the address is malformed. */
export function shapeOf(dialect: Dialect, address: string, options: { count?: number; as?: As }): Shape {
  const selection = select(dialect, address, options);
  const sample = sampleOf(selection, 1, 1);
  const element = firstOf(sample);
  const count = Array.isArray(sample) ? sample.length : undefined;
  if (typeof element === "number") return { type: numberType(selection, element), count, members: [] };
  if (typeof element !== "object") {
    return { type: typeof element === "boolean" ? "Boolean" : "String", count, members: [] };
  }
  const members = Object.entries(element).flatMap(([name, value]): Member[] =>
    Array.isArray(value)
      ? value.map((_, index) => ({ label: `${name}[${index}]`, path: [name, index] }))
      : [{ label: name, path: [name] }],
  );
  return { type: "Json", count, members };
}
