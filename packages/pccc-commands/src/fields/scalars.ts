import { fromLittleEndian, hexCode, toHex, toLittleEndian } from "../bytes.js";
import { FieldError, ProtocolError } from "../errors.js";
import { type Field, wrongField } from "./field.js";

interface Range {
  min?: number;
  max?: number;
  even?: boolean;
}

/** What we send, and where it differs, what we accept: the manuals disagree on several limits. */
export interface Limits extends Range {
  accept?: Range;
}

function within(value: number, { min = 0, max = Infinity, even }: Range): boolean {
  return Number.isInteger(value) && value >= min && value <= max && !(even && value % 2 !== 0);
}

function rangeText({ min = 0, max, even }: Range): string {
  return `${even ? "an even" : "a whole"} number from ${min} to ${max}`;
}

/** Checks of a number (a value, a length, a count) in both directions. */
export function limited(limits: Limits): Record<"send" | "accept", (value: number, name: string) => void> {
  const accepted = { ...limits, ...limits.accept };
  return {
    send(value, name) {
      if (!within(value, limits)) throw wrongField(name, rangeText(limits), value);
    },
    accept(value, name) {
      if (!within(value, accepted))
        throw new ProtocolError(`${name} is ${value}, not ${rangeText(accepted)}`);
    },
  };
}

/** `first` is the value that is sent as 0. */
function unsigned(width: number, limits: Limits, first = 0): Field<number> {
  const { min = first, max = 256 ** width - 1 } = limits;
  const check = limited({ ...limits, min, max });
  return {
    encode(value, name) {
      check.send(value, name);
      return toLittleEndian(value - first, width);
    },
    decode(reader, name) {
      const value = reader.unsigned(width, name) + first;
      check.accept(value, name);
      return value;
    },
    fromJson(json, name) {
      check.send(json as number, name);
      return json as number;
    },
    toJson: (value) => value,
    schema: { type: "integer", minimum: min, maximum: max, ...(limits.even && { multipleOf: 2 }) },
  };
}

export const u8 = (limits: Limits = {}): Field<number> => unsigned(1, limits);
export const u16 = (limits: Limits = {}): Field<number> => unsigned(2, limits);
export const u32 = (limits: Limits = {}): Field<number> => unsigned(4, limits);
/** Counted from 1 by people and from 0 on the wire. */
export const ordinal = (max: number): Field<number> => unsigned(1, { max }, 1);

/** One byte that stands for a name. */
export function choice<const Name extends string>(codes: Record<Name, number>): Field<Name> {
  const names = Object.keys(codes) as Name[];
  const known = (value: unknown, name: string): Name => {
    const found = names.find((candidate) => candidate === value);
    if (found === undefined) throw wrongField(name, `one of ${names.join(", ")}`, value);
    return found;
  };
  return {
    encode: (value, name) => Uint8Array.of(codes[known(value, name)]),
    decode(reader, name) {
      const code = reader.unsigned(1, name);
      const found = names.find((candidate) => codes[candidate] === code);
      if (found === undefined) throw new ProtocolError(`${name} has the unknown code ${hexCode(code)}`);
      return found;
    },
    fromJson: known,
    toJson: (value) => value,
    schema: { type: "string", enum: names },
  };
}

const HEX = /^ *([0-9A-Fa-f]{2} *)*$/;

/** The rest of the message; hex in JSON. */
export function bytes(limits: Limits & { max: number }): Field<Uint8Array> {
  const check = limited(limits);
  return {
    encode(value, name) {
      if (!(value instanceof Uint8Array)) throw wrongField(name, "a Uint8Array", value);
      check.send(value.length, `the length of ${name} in bytes`);
      return value;
    },
    decode(reader, name) {
      check.accept(reader.remaining, `the length of ${name} in bytes`);
      return reader.take(reader.remaining, name);
    },
    fromJson(json, name) {
      if (typeof json !== "string" || json.length > 3 * limits.max || !HEX.test(json)) {
        throw wrongField(name, `up to ${limits.max} bytes as pairs of hex digits, such as "0a ff"`, json);
      }
      return new Uint8Array(Buffer.from(json.replaceAll(" ", ""), "hex"));
    },
    toJson: toHex,
    schema: {
      type: "string",
      pattern: HEX.source,
      maxLength: 3 * limits.max,
      description: `${limits.min ?? 0} to ${limits.max} bytes, in hex`,
    },
  };
}

const WORD = { min: -0x8000, max: 0xffff };

/** The rest of the message, holding data table words; an array of integers in JSON. Limits count bytes. */
export function words(limits: Limits & { max: number }): Field<Uint8Array> {
  const maxItems = Math.floor(limits.max / 2);
  const checkWord = limited(WORD).send;
  return {
    ...bytes({ min: 2, even: true, ...limits }),
    fromJson(json, name) {
      if (!Array.isArray(json)) throw wrongField(name, "an array of 16-bit words", json);
      if (json.length > maxItems)
        throw new FieldError(`${name} has over ${maxItems} words; send it in parts`);
      return Uint8Array.from(
        json.flatMap((word, index) => {
          checkWord(word, `${name}[${index}]`);
          return [word & 0xff, (word >> 8) & 0xff];
        }),
      );
    },
    toJson: (value) =>
      Array.from({ length: Math.ceil(value.length / 2) }, (_, index) =>
        fromLittleEndian(value.subarray(2 * index, 2 * index + 2)),
      ),
    schema: {
      type: "array",
      items: { type: "integer", minimum: WORD.min, maximum: WORD.max },
      minItems: 1,
      maxItems,
      description: "16-bit words; signed or unsigned in a request, unsigned in a reply",
    },
  };
}
