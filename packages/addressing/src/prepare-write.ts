import { quote, ValueError, withPlace } from "./errors.js";
import { timerFaultOf } from "./negative-times.js";
import { splitCount } from "./notation/count.js";
import { parseTarget } from "./notation/parse.js";
import { isReservedWord } from "./notation/plc2.js";
import type { Target } from "./notation/target.js";
import { WORD_BITS } from "./numbers.js";
import { checkReach, MAX_COUNT, type Shape, shapeOf } from "./shape.js";
import { listMembers, type Member, memberNamed, type Structure } from "./structures.js";
import type { As, Dialect, PreparedWrite, WriteStep } from "./types.js";
import { type Codec, checkBit, codecFor } from "./values/codecs.js";
import { checkText, packText } from "./values/text.js";
import { wordsToBytes } from "./values/words.js";

interface WriteOptions {
  readonly as?: As | undefined;
  /** The steps will only be compared with what a station holds, so they may name what must never be written. */
  readonly toCompare?: boolean | undefined;
}

/**
 * Checks a value, or an array of consecutive values, and turns it into the steps that write exactly that.
 * Throws AddressError or ValueError.
 */
export function prepareWrite(
  dialect: Dialect,
  text: string,
  value: unknown,
  { as, toCompare = false }: WriteOptions = {},
): PreparedWrite {
  const { address: element, count } = splitCount(text);
  const target = parseTarget(dialect.family, element);
  const { address, area } = target;
  const shape = shapeOf(dialect, target, as);
  const values: readonly unknown[] = Array.isArray(value) ? value : [value];
  if (values.length < 1 || values.length > MAX_COUNT) {
    throw new ValueError(`${address}: an array must hold 1 to ${MAX_COUNT} values, not ${values.length}`);
  }
  if (count !== undefined && count !== values.length) {
    throw new ValueError(`${address}: the address names ${count} values, and the write has ${values.length}`);
  }
  checkReach(target, shape, values.length);
  // The two words of a PLC-2 timer lie apart, so its members have to be named singly either way.
  if (!toCompare || shape.kind === "split-structure") checkWritable(target, shape);

  // Array.from visits the holes of a sparse array, which map would pass over unchecked.
  const each: Each = (convert) =>
    Array.from(values, (item, n) =>
      withPlace(
        () => (Array.isArray(value) ? `${address}, value at index ${n}` : address),
        () => convert(item, n),
      ),
    );
  const steps = stepsOf(dialect, target, shape, each);
  if (!toCompare && area.anchored && steps.length > 1) {
    throw new ValueError(
      `${address}: only the first word here can be written by mask: write each word singly`,
    );
  }
  const fault = !toCompare && timerFaultOf({ area, steps });
  if (fault) throw new ValueError(`${address}: this write ${fault}`);
  return { address, area, steps, elements: values.length };
}

/** Converts every value of the write, naming the one at fault in an error. */
type Each = <T>(convert: (value: unknown, n: number) => T) => T[];

function checkWritable({ address, area, word, type, readOnly }: Target, shape: Shape): void {
  if (readOnly) throw new ValueError(`${address} is read-only: only the processor may change it`);
  if (isReservedWord(area, word)) {
    throw new ValueError(`${address}: word 000 of a 1774-PLC must not be written by another station`);
  }
  if (shape.kind === "member" && type === "control") {
    throw new ValueError(`${address} is a control word, which holds live state: write its bits singly`);
  }
  if (shape.kind === "structure" && !shape.structure.takesObject) {
    const example = shape.structure.members.find(
      (member) => member.bit === undefined && !member.readOnly,
    )?.name;
    throw new ValueError(
      `${address} is a live structure and is never written whole: write members singly, as ${address}.${example}`,
    );
  }
}

function stepsOf(dialect: Dialect, target: Target, shape: Shape, each: Each): WriteStep[] {
  const wordOf = (n: number): number => target.word + n * target.area.elementWords;
  switch (shape.kind) {
    case "bits":
      return bitRunSteps(target.word, shape.bit, each(checkBit));
    case "run":
      return runSteps(target, shape.codec, each);
    case "text":
      return each((value, n) =>
        textSteps(target.word, shape.first + n * shape.length, shape.length, value, n),
      ).flat();
    case "member":
      return each((value, n) => valueStep(wordOf(n), shape.codec, value, n + 1));
    case "member-bit":
      return each((value, n) => bitStep(wordOf(n), shape.bit, value, n + 1));
    case "structure":
    case "split-structure":
      return each((value, n) => objectSteps(dialect, shape.structure, wordOf(n), value, n)).flat();
  }
}

function maskedStep(word: number, mask: number, bits: number, elements: number): WriteStep {
  return { kind: "bits", word, set: bits & mask, reset: ~bits & mask, elements };
}

function wordsStep(start: number, words: readonly number[], unitWords: number, elements: number): WriteStep {
  return { kind: "words", start, data: wordsToBytes(words), unitWords, elements };
}

function bitStep(word: number, bit: number, value: unknown, elements: number): WriteStep {
  return maskedStep(word, 1 << bit, Number(checkBit(value)) << bit, elements);
}

function valueStep(word: number, codec: Codec, value: unknown, elements: number): WriteStep {
  const words = codec.encode(value);
  if (codec.mask === undefined) return wordsStep(word, words, codec.words, elements);
  return maskedStep(word, codec.mask, words[0] ?? 0, elements);
}

function bitRunSteps(word: number, firstBit: number, values: readonly boolean[]): WriteStep[] {
  const steps: WriteStep[] = [];
  let mask = 0;
  let bits = 0;
  values.forEach((value, n) => {
    const bit = (firstBit + n) % WORD_BITS;
    mask |= 1 << bit;
    bits |= Number(value) << bit;
    if (bit < WORD_BITS - 1 && n < values.length - 1) return;
    steps.push(maskedStep(word + steps.length, mask, bits, n + 1));
    mask = 0;
    bits = 0;
  });
  return steps;
}

function runSteps(target: Target, codec: Codec, each: Each): WriteStep[] {
  const { area, word } = target;
  if (codec.words < area.elementWords) return rawPairSteps(target, codec, each);
  if (codec.mask !== undefined) return each((value, n) => valueStep(word + n, codec, value, n + 1));
  const encoded = each((value) => codec.encode(value));
  const words = encoded.flat();
  return [wordsStep(word, words, area.anchored ? words.length : codec.words, encoded.length)];
}

/** With the longest address, this many characters fit one write command of every family. */
const LONGEST_TEXT_WRITE = 220;

/** A character that shares its word with one outside the text is written by mask. */
function textSteps(word: number, first: number, length: number, value: unknown, done: number): WriteStep[] {
  if (length > LONGEST_TEXT_WRITE) {
    throw new ValueError(`at most ${LONGEST_TEXT_WRITE} characters are written at once: name a shorter TEXT`);
  }
  const text = checkText(value, length).padEnd(length, "\0");
  const start = word + Math.floor(first / 2);
  const lead = first % 2;
  const pairs = Math.floor((length - lead) / 2);
  const steps: WriteStep[] = [];
  if (lead) steps.push(maskedStep(start, 0x00ff, text.charCodeAt(0), done));
  if (pairs) steps.push(wordsStep(start + lead, packText(text.slice(lead), 2 * pairs), pairs, done));
  if (lead + 2 * pairs < length) {
    steps.push(maskedStep(start + lead + pairs, 0xff00, text.charCodeAt(length - 1) << 8, done));
  }
  return steps.map((step, n) => (n === steps.length - 1 ? { ...step, elements: done + 1 } : step));
}

/** Raw words of two-word elements. Half of one would leave a number that nobody asked for. */
function rawPairSteps({ address, word }: Target, codec: Codec, each: Each): WriteStep[] {
  const words = each((value) => codec.encode(value)).flat();
  if (word % 2 !== 0 || words.length % 2 !== 0 || codec.mask !== undefined) {
    throw new ValueError(`${address}: an element here is two words: write both in full, as an array`);
  }
  return Array.from({ length: words.length / 2 }, (_, n) =>
    wordsStep(word + 2 * n, words.slice(2 * n, 2 * n + 2), 2, 2 * n + 2),
  );
}

/** One step for each member named, in the order given; the others are not touched. */
function objectSteps(
  dialect: Dialect,
  structure: Structure,
  word: number,
  value: unknown,
  done: number,
): WriteStep[] {
  const isObject = typeof value === "object" && value !== null && !Array.isArray(value);
  const entries = isObject ? Object.entries(value) : [];
  if (entries.length === 0) {
    throw new ValueError(
      `expected an object that names the members to write (${listMembers(structure)}), ` +
        `or the address of one member; got ${isObject ? "an empty object" : quote(value)}`,
    );
  }
  const seen = new Set<Member>();
  return entries.map(([name, item], n) => {
    const member = memberNamed(structure, name.toUpperCase());
    if (!member) throw new ValueError(`there is no member ${quote(name)}: use ${listMembers(structure)}`);
    if (seen.has(member)) throw new ValueError(`member ${member.name} is named twice: give it once`);
    seen.add(member);
    const elements = n === entries.length - 1 ? done + 1 : done;
    return withPlace(
      () => member.name,
      () =>
        member.bit === undefined
          ? valueStep(word + member.word, codecFor(dialect, member.type), item, elements)
          : bitStep(word + member.word, member.bit, item, elements),
    );
  });
}
