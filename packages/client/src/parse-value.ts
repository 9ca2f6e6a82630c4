// What a person types is only text, so the address decides what the value is. Text with two readings is refused.
import type { Value, ValueKind } from "./types/index.js";

/** Typed text is not a value of the kind that its address holds. */
export class ValueTextError extends Error {
  override readonly name = "ValueTextError";
}

const BITS = new Map([
  ...["1", "true", "on"].map((word) => [word, true] as const),
  ...["0", "false", "off"].map((word) => [word, false] as const),
]);
const INTEGER = /^[+-]?(0|[1-9]\d*)$/;
const DECIMAL = /^[+-]?((0|[1-9]\d*)(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;

/** `parse` gives undefined for text that is not of the kind. The gateway checks the range. */
const KINDS: Record<ValueKind, { expected: string; parse(text: string): Value | undefined }> = {
  string: { expected: "text", parse: (text) => text },
  boolean: { expected: "0 or 1 (or false, true, off or on)", parse: (text) => BITS.get(text.toLowerCase()) },
  integer: { expected: "a whole decimal number", parse: (text) => numberOf(text, INTEGER) },
  float: { expected: "a decimal number such as 12.5 or 1e3", parse: (text) => numberOf(text, DECIMAL) },
  structure: {
    expected: `a member after the address (.PRE), or a JSON object such as '{"PRE":100}'`,
    parse: objectOf,
  },
};

const HINTS: readonly (readonly [RegExp, string])[] = [
  [/^[+-]?0\d/, " A leading zero might mean octal: leave it out."],
  [/^0x/i, " For hex, use the type hex (--as hex)."],
  [/^[+-]?\d+,\d/, " Use a point for decimals, and no commas in a number."],
];

function numberOf(text: string, form: RegExp): number | undefined {
  const number = Number(text);
  const hasUnderflowed = number === 0 && /^[^e]*[1-9]/i.test(text);
  return form.test(text) && Number.isFinite(number) && !hasUnderflowed ? number : undefined;
}

function objectOf(text: string): Value | undefined {
  try {
    return text.trimStart().startsWith("{") ? JSON.parse(text) : undefined;
  } catch {
    return undefined;
  }
}

/** `name` is what the error calls the address or tag. Throws ValueTextError. */
export function parseValue(text: string, kind: ValueKind, name: string): Value {
  const { expected, parse } = KINDS[kind];
  const value = parse(text);
  if (value !== undefined) return value;
  const isNumeric = kind === "integer" || kind === "float";
  const hint = (isNumeric && HINTS.find(([form]) => form.test(text))?.[1]) || "";
  throw new ValueTextError(`${name} takes ${expected}, not ${JSON.stringify(text)}.${hint}`);
}
