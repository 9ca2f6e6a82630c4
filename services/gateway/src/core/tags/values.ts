import { isDeepStrictEqual } from "node:util";
import { ReadingError, type Value, ValueError } from "@kf2/addressing";
import type { Tag } from "../../config/index.js";
import { scale, unscale } from "./scaling.js";

export class ReadOnlyTagError extends Error {
  override readonly name = "ReadOnlyTagError";
  readonly code = "read-only-tag";
}

/** The tag's value for what was read at its address. Throws ReadingError. */
export function toEngineering(tag: Tag, raw: Value): Value {
  const { scaling } = tag;
  if (tag.invert) return inverted(raw);
  if (!scaling) return raw;
  if (Array.isArray(raw)) return raw.map((element) => toEngineering(tag, element));
  if (typeof raw === "number") return scale(raw, scaling);
  throw new ReadingError(
    `${tag.address} holds ${raw}, which cannot be scaled. Check the program that writes it.`,
  );
}

/**
 * What to write at the tag's address. Every write by tag must go through here, scaled or not: it also
 * keeps an array from running on into the elements after the tag. Throws ReadOnlyTagError or ValueError.
 */
export function toRaw(tag: Tag, value: unknown): unknown {
  const { name, count, scaling } = tag;
  if (tag.readOnly)
    throw new ReadOnlyTagError(
      `Tag ${name} is read-only. To write it, change that where the tag is defined.`,
    );
  if ((Array.isArray(value) ? value.length : undefined) !== count) {
    throw new ValueError(
      `Tag ${name} takes ${count === undefined ? "one value, not an array" : `an array of exactly ${count} values`}.`,
    );
  }
  if (tag.invert) return inverted(value);
  if (!scaling) return value;
  const convert = (element: unknown): number => {
    if (typeof element !== "number")
      throw new ValueError(`Tag ${name} is scaled, so it takes a number, without quotes.`);
    return unscale(element, scaling, tag.kind === "integer");
  };
  return Array.isArray(value) ? value.map(convert) : convert(value);
}

/** Whether two tags stand for the same words, read in the same way. */
export function isSameData(a: Tag, b: Tag): boolean {
  const isSamePlace = a.port === b.port && a.station === b.station && a.address === b.address;
  return (
    a === b ||
    (isSamePlace &&
      a.count === b.count &&
      a.as === b.as &&
      a.invert === b.invert &&
      isDeepStrictEqual(a.scaling, b.scaling))
  );
}

/** A value that is not a bit stays as it is, so that the write refuses it. */
function inverted<Bits>(value: Bits): Bits {
  if (Array.isArray(value)) return value.map(inverted) as Bits;
  return (typeof value === "boolean" || value === 0 || value === 1 ? !value : value) as Bits;
}
