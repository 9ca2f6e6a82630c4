import { AddressError } from "../errors.js";
import { layoutOf } from "../file-types.js";
import { isReservedWord, tableArea } from "../notation/plc2.js";
import { symbolArea } from "../notation/plc3.js";
import { codeArea } from "../notation/plc4.js";
import { WORD_MAX } from "../numbers.js";
import { memberAt } from "../structures.js";
import type { Area, Family, WriteStep } from "../types.js";
import { wordsOf } from "../values/codecs.js";
import { areaOfLocation, type Location, locateLogical, locateSlc } from "../wire/locate.js";
import type { LogicalAddress } from "../wire/logical.js";
import type { SlcAddress } from "../wire/slc.js";

/** What a command would change, in the terms of its own fields. */
export type WireWrite =
  /** Basic commands: `bytes` bytes from ADDR. A bit write is one byte, with `mask` = SET | RESET. */
  | { kind: "bytes"; address: number; bytes: number; mask?: number }
  /** Word range, file and masked commands. `offset` is the packet offset; `mask` the bits that may change. */
  | { kind: "words"; address: LogicalAddress; offset?: number; words: number; mask?: number }
  /** A typed write, whose offset and length count elements. */
  | { kind: "elements"; address: LogicalAddress; offset?: number; elements: number }
  /** `data` has a 1 for each bit that the command sets. */
  | { kind: "slc"; address: SlcAddress; words: number; mask?: number; data?: Uint8Array };

/** The bits that a write changes: those in `mask`, in each of `words` words. */
export interface Touch {
  readonly start: number;
  readonly words: number;
  readonly mask: number;
}

export function touchOfStep(step: WriteStep): Touch {
  if (step.kind === "bits") return { start: step.word, words: 1, mask: step.set | step.reset };
  return { start: step.start, words: Math.ceil(step.data.length / 2), mask: WORD_MAX };
}

/** One way to understand a wire write. */
export interface Reach {
  readonly area: Area;
  readonly touches: readonly Touch[];
}

/**
 * The memory a wire write would reach. A PLC-5 binary address has no file type, so it has one reach for each
 * area that `areasOf` gives for its file number, and there may be none.
 * Throws AddressError if the write does not point into this family's data table.
 */
export function reachesOf(
  family: Family,
  write: WireWrite,
  areasOf: (file: number) => readonly Area[],
): Reach[] {
  if (write.kind === "bytes") return byteReaches(family, write.address, write.bytes, write.mask ?? 0xff);
  if (write.kind === "words" && write.address.form === "symbol" && family === "plc3") {
    const { name, wordOffset } = write.address;
    const area = symbolArea(name, wordOffset === undefined ? "word" : "file");
    return [{ area, touches: [touchOf(write, wordOffset ?? 0)] }];
  }
  const location = locate(family, write);
  const areas = location.fileType
    ? [areaOfLocation(family, location, location.fileType)]
    : areasOf(location.file);
  return areas
    .filter(({ elementWords }) => location.subElement < elementWords)
    .map((area) => ({ area, touches: [touchAt(write, area, location)] }));
}

type FileWrite = Exclude<WireWrite, { kind: "bytes" }>;
type TypedWrite = Extract<WireWrite, { kind: "elements" }>;

function locate(family: Family, write: FileWrite): Location {
  if (write.kind === "slc") {
    if (family === "slc") return locateSlc(write.address);
  } else if (family === "plc3" || family === "plc5") {
    return locateLogical(family, write.address);
  } else if (family === "slc") {
    // Later SLCs answer the PLC-5 commands, but number their I/O in their own way.
    const location = locateLogical("plc5", write.address);
    if (location.file > 1) return location;
  }
  throw new AddressError(`where this command would write on family ${family} cannot be told`);
}

function touchOf(write: Exclude<FileWrite, TypedWrite>, word: number): Touch {
  const offset = write.kind === "words" ? (write.offset ?? 0) : 0;
  return { start: word + offset, words: write.words, mask: write.mask ?? WORD_MAX };
}

function touchAt(write: FileWrite, area: Area, { element, subElement, depth }: Location): Touch {
  const word = element * area.elementWords + subElement;
  return write.kind === "elements" ? typedTouch(write, area, word, depth) : touchOf(write, word);
}

/** Where the manuals do not say what a typed element is, this covers every reading. */
function typedTouch(
  { offset = 0, elements }: TypedWrite,
  area: Area,
  word: number,
  depth: Location["depth"],
): Touch {
  const { family, fileType, elementWords } = area;
  const end = word + (offset + elements) * elementWords;
  const from = (start: number): Touch => ({ start, words: end - start, mask: WORD_MAX });
  // An A element may be a character or a word.
  if (fileType === "A") return from(Math.floor((word + offset) / 2));
  if (elementWords === 1 || depth !== "word") return from(word + offset * elementWords);
  // After a sub-element may come the next word, or that word of the next element.
  const { structure } = layoutOf(family, fileType);
  const subElement = word % elementWords;
  // Sub-element 0 is also how some senders name the whole element.
  const member = structure && subElement > 0 && memberAt(structure, subElement);
  return member && offset + elements === 1 ? { ...from(word), words: wordsOf(member.type) } : from(word);
}

function byteReaches(family: Family, address: number, bytes: number, mask: number): Reach[] {
  // The other families choose a compatibility file themselves, and it can be reassigned.
  if (family !== "plc" && family !== "plc2" && family !== "plc4") return [];
  const first = family === "plc4" ? address % 2 : address;
  const touches = Array.from({ length: bytes }, (_, n) => ({
    start: Math.floor((first + n) / 2),
    words: 1,
    mask: (first + n) % 2 === 0 ? mask : mask << 8,
  }));
  const area = family === "plc4" ? codeArea(address - first) : tableArea(family);
  if (isReservedWord(area, first >> 1)) throw new AddressError("word 000 is the processor's own");
  return [{ area, touches }];
}
