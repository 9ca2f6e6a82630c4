import { AddressError } from "../errors.js";
import { fileArea, isImage, layoutOf, layoutWithCode } from "../file-types.js";
import { formatBit, octal, parseBit, parseDigits, WORD_MAX } from "../numbers.js";
import type { Area, FileArea } from "../types.js";
import { elementTarget, type Notation, type Target } from "./target.js";

// One radix rule, that of Rockwell's HMI software: bits are octal, I/O words are octal, everything
// else is decimal, and a leading zero changes nothing. The message languages of the 1775 modules differ.

const PLC3_DATA_TABLE = 3;
const HIGHEST_CONTEXT = 15;
/** Only this many characters of a symbol are sent (KF2 manual 6-17). */
export const SYMBOL_CHARACTERS = 8;

const SYMBOL = /^@(\w+)(?:[:+](\d+))?(?:\/(\d+))?$/;
const EXTENDED = /^E(\d+)\.(X|\d+)\.(\d+)\.(\d+)\.(\d+)\.(\d+)(?:\/(\d+))?$/;
const STRUCTURE = /^([TCP])([A-Z]{3})?(?:(\d*):)?(\d+)(?:\.([A-Z]+|\d+))?(?:\/([A-Z]+|\d+))?$/;
const FILE_WORD = /^([A-Z])(\d*):(\d+)(?:\/(\d+))?$/;

export function symbolArea(name: string, of: "word" | "file"): Area {
  const symbol = name.slice(0, SYMBOL_CHARACTERS);
  return { family: "plc3", key: `${of} @${symbol}`, elementWords: 1, symbol, anchored: of === "word" };
}

function symbolTarget([, name = "", offset, bitDigits]: RegExpExecArray): Target {
  const area = symbolArea(name, offset === undefined ? "word" : "file");
  const word = parseDigits(offset ?? "0", 10, "word offset", WORD_MAX);
  const bit = bitDigits === undefined ? undefined : parseBit(bitDigits, 8);
  const address = `@${area.symbol}${area.anchored ? "" : `:${word}`}${formatBit(bit, 8)}`;
  return { address, area, word, bit, type: "int16" };
}

export function plc3ElementName({ fileType, file }: FileArea, element: number): string {
  if (layoutOf("plc3", fileType).structure) return `${fileType}:${element}`;
  return `${fileType}${file}:${isImage(fileType) ? octal(element, 3) : element}`;
}

function namedFile(letters: string, digits: string | undefined, context?: number): FileArea {
  const { letter, structure } = layoutOf("plc3", letters);
  const file = parseDigits(digits || "0", 10, "file", WORD_MAX);
  if (structure && file !== 0) {
    throw new AddressError(`a PLC-3 has one ${letter} file, number 0: write ${letter}:20 for element 20`);
  }
  return fileArea("plc3", letter, file, { context });
}

function userTarget(area: FileArea, digits: string, member: string | undefined, bit?: string): Target {
  const element = parseDigits(digits, isImage(area.fileType) ? 8 : 10, "word", WORD_MAX);
  const name = plc3ElementName(area, element);
  return elementTarget(area, { name, element, member, bit, bitRadix: 8 });
}

/** Parses the forms `T:20`, `T20.ACC`, `TACC:20` and `TCTL:20/17`. */
function structureTarget([, letter = "", prefix, file, element = "", member, bit]: RegExpExecArray): Target {
  if (prefix && member) throw new AddressError(`name one member, not both ${prefix} and ${member}`);
  return userTarget(namedFile(letter, file), element, prefix ?? member, bit);
}

/** The six levels of a data table address (1779-KFM manual B-5), as a file and a place in it. */
export function placeOfLevels(levels: readonly (number | undefined)[]): {
  area: FileArea;
  element: number;
  subElement: number;
} {
  const [major = PLC3_DATA_TABLE, context, section = 0, file = 0, structure = 0, word = 0] = levels;
  if (major !== PLC3_DATA_TABLE || levels.length > 6) {
    throw new AddressError("only the six levels of the data table, area E3, can be addressed");
  }
  if (context !== undefined && (context < 1 || context > HIGHEST_CONTEXT)) {
    throw new AddressError(
      `the context is 1 to ${HIGHEST_CONTEXT}, or x for the current one, not ${context}`,
    );
  }
  const area = namedFile(layoutWithCode("plc3", section).letter, String(file), context);
  if (area.elementWords === 1) {
    if (structure !== 0) throw new AddressError(`section ${section} has no structures: level 5 must be 0`);
    return { area, element: word, subElement: 0 };
  }
  if (word >= area.elementWords) {
    throw new AddressError(`in section ${section}, level 6 is 0 to ${area.elementWords - 1}, not ${word}`);
  }
  return { area, element: structure, subElement: word };
}

/** An extended address names one word, so in F and H it is a raw half of an element. */
function extendedTarget(match: RegExpExecArray): Target {
  const levels = match
    .slice(1, 7)
    .map((digits) => (digits === "X" ? undefined : parseDigits(digits, 10, "level", WORD_MAX)));
  const { area, element, subElement } = placeOfLevels(levels);
  const { structure, type } = layoutOf("plc3", area.fileType);
  const member = structure ? String(subElement) : undefined;
  const name = plc3ElementName(area, element);
  const target = elementTarget(area, { name, element, member, bit: match[7], bitRadix: 8 });
  const address = `E${levels.map((level) => level ?? "x").join(".")}${formatBit(target.bit, 8)}`;
  if (structure || type) return { ...target, address };
  return { address, area, word: target.word + subElement, type: "uint16" };
}

export const plc3Notation: Notation = {
  parse(text, asTyped): Target {
    // The station looks a symbol up, so its letter case is not ours to change.
    const symbol = SYMBOL.exec(asTyped);
    if (symbol) return symbolTarget(symbol);
    const extended = EXTENDED.exec(text);
    if (extended) return extendedTarget(extended);
    const structure = STRUCTURE.exec(text);
    if (structure) return structureTarget(structure);
    const [, letter, file, word, bit] = FILE_WORD.exec(text) ?? [];
    if (letter && word) return userTarget(namedFile(letter, file), word, undefined, bit);
    throw new AddressError(
      "not a PLC-3 address: write it like N15:0, I12:33/17, TACC:20, E3.x.8.260.0.0, @NAME or @NAME:5",
    );
  },
  wholeArea(text): Area | undefined {
    // T20 is timer 20, not a file.
    const [, letter, file] = /^(?![TCP]\d)([A-Z])(\d*)(?::\*)?$/.exec(text) ?? [];
    return letter === undefined ? undefined : namedFile(letter, file);
  },
};
