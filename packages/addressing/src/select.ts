import { AddressError, quote, ReadingError, withPlace } from "./errors.js";
import { splitCount } from "./notation/count.js";
import { parseTarget } from "./notation/parse.js";
import type { Target } from "./notation/target.js";
import { WORD_BITS } from "./numbers.js";
import { checkReach, MAX_COUNT, type Shape, shapeOf, spanWords } from "./shape.js";
import { type Member, PLC2_PRESET_OFFSET, type Structure } from "./structures.js";
import type { As, Dialect, Selection, Value, WordRange } from "./types.js";
import { codecFor } from "./values/codecs.js";
import { unpackText } from "./values/text.js";
import { wordAt } from "./values/words.js";

export interface SelectOptions {
  /** With a count the value is an array, even of one. */
  readonly count?: number | undefined;
  readonly as?: As | undefined;
}

/** A request of a few kilobytes can name 100,000 members, and must not hold a range for each while it waits. */
const MAX_KEPT_RANGES = 16;
/** The structures that are wider, PD and MG, take up to 3 KB of memory each once they are decoded. */
const NARROW_STRUCTURE_WORDS = 6;

/** Works out which words hold the value at an address. Throws AddressError. */
export function select(dialect: Dialect, text: string, { count: given, as }: SelectOptions = {}): Selection {
  const { address: element, count } = splitCount(text, given);
  const target = parseTarget(dialect.family, element);
  if (count !== undefined && !(Number.isInteger(count) && count >= 1 && count <= MAX_COUNT)) {
    throw new AddressError(`count must be a whole number from 1 to ${MAX_COUNT}, not ${quote(count)}`);
  }
  const shape = shapeOf(dialect, target, as);
  checkReach(target, shape, count ?? 1);
  const elements = elementsOf(target, shape, count);
  const makeRanges = (): WordRange[] => rangesOf(target, shape, count ?? 1);
  const kept = isMember(shape) && elements > MAX_KEPT_RANGES ? undefined : makeRanges();

  function decode(parts: readonly Uint8Array[]): Value {
    const ranges = kept ?? makeRanges();
    if (parts.length !== ranges.length || ranges.some(({ words }, n) => parts[n]?.length !== 2 * words)) {
      throw new ReadingError("the data is not of the length that was asked for");
    }
    if (count === undefined) return valueAt(dialect, target, shape, parts, 0);
    return Array.from({ length: count }, (_, n) => valueAt(dialect, target, shape, parts, n));
  }

  const { address, area } = target;
  const place = (): string => address;
  const selection: Selection = {
    address,
    area,
    ranges: kept ?? [],
    elements,
    decode: (parts) => withPlace(place, () => decode(parts)),
  };
  return kept ? selection : Object.defineProperty(selection, "ranges", { get: makeRanges });
}

function elementsOf(target: Target, shape: Shape, count: number | undefined): number {
  const isWide =
    shape.kind === "structure"
      ? target.area.elementWords > NARROW_STRUCTURE_WORDS
      : shape.kind === "text" && count !== undefined;
  return isWide ? spanWords(target, shape, count ?? 1) : (count ?? 1);
}

function isMember({ kind }: Shape): boolean {
  return kind === "member" || kind === "member-bit";
}

function rangesOf(target: Target, shape: Shape, count: number): WordRange[] {
  const { area, word } = target;
  if (shape.kind === "split-structure") {
    return [word, word + PLC2_PRESET_OFFSET].map((start) => ({ start, words: count, unitWords: 1 }));
  }
  if (isMember(shape)) {
    const words = spanWords(target, shape, 1);
    return Array.from({ length: count }, (_, n) => ({
      start: word + n * area.elementWords,
      words,
      unitWords: words,
    }));
  }
  // Whole elements, also when only one word of a two-word element is wanted.
  const lead = word % area.elementWords;
  const words = Math.ceil((lead + spanWords(target, shape, count)) / area.elementWords) * area.elementWords;
  const unitWords = Math.max(area.elementWords, shape.kind === "run" ? shape.codec.words : 1);
  return [{ start: word - lead, words, unitWords: area.anchored ? words : unitWords }];
}

const NO_BYTES = new Uint8Array();

function valueAt(
  dialect: Dialect,
  target: Target,
  shape: Shape,
  parts: readonly Uint8Array[],
  n: number,
): Value {
  const { elementWords } = target.area;
  const first = parts[0] ?? NO_BYTES;
  const lead = target.word % elementWords;
  switch (shape.kind) {
    case "bits":
      return bitAt(first, lead, shape.bit + n);
    case "run":
      return shape.codec.decode(first, lead + n * shape.codec.words);
    case "text": {
      // A NUL ends the text, and what follows it is left over from a longer one.
      const text = unpackText(first, 0, shape.length, shape.first + n * shape.length);
      return text.split("\0", 1)[0] ?? "";
    }
    case "member":
      return shape.codec.decode(parts[n] ?? NO_BYTES, 0);
    case "member-bit":
      return bitAt(parts[n] ?? NO_BYTES, 0, shape.bit);
    case "structure":
      return objectOf(shape.structure, (member) =>
        memberValue(dialect, member, first, n * elementWords + member.word),
      );
    case "split-structure":
      return objectOf(shape.structure, (member) =>
        memberValue(dialect, member, member.word === 0 ? first : (parts[1] ?? NO_BYTES), n),
      );
  }
}

function bitAt(bytes: Uint8Array, word: number, bit: number): boolean {
  return ((wordAt(bytes, word + Math.floor(bit / WORD_BITS)) >> (bit % WORD_BITS)) & 1) === 1;
}

function memberValue(dialect: Dialect, { bit, type }: Member, bytes: Uint8Array, word: number): Value {
  return bit === undefined ? codecFor(dialect, type).decode(bytes, word) : bitAt(bytes, word, bit);
}

function objectOf(structure: Structure, read: (member: Member) => Value): Value {
  const object: Record<string, Value> = {};
  for (const member of structure.members) {
    const value = read(member);
    const earlier = object[member.name];
    if (Array.isArray(earlier)) earlier.push(value);
    else object[member.name] = member.index === undefined ? value : [value];
  }
  return object;
}
