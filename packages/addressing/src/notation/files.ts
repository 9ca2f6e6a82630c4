import { AddressError } from "../errors.js";
import { fileArea, layoutOf } from "../file-types.js";
import { parseDigits, WORD_BITS, WORD_MAX } from "../numbers.js";
import type { FileArea, FileType } from "../types.js";
import { elementTarget, isDigits, type Target } from "./target.js";

// The `N7:0` notation that the PLC-5 and the SLC share. They differ in I/O, which each handles itself.

type FileFamily = "plc5" | "slc";

export interface FileParts {
  readonly area: FileArea;
  readonly element: string | undefined;
  readonly member: string | undefined;
  readonly bit: string | undefined;
}

const ADDRESS = /^([A-Z]+)(\d+)?(?::(\d+))?(?:\.(\d+|[A-Z]+(?:\[\d+\])?))?(?:\/(\d+|[A-Z]+))?$/;

/** The types of the fixed files, indexed by file number. */
export const FIXED_FILES: readonly FileType[] = ["O", "I", "S"];

/** The file that an address means when it leaves the number out, as in `N:0`. */
const DEFAULT_FILES: Readonly<Record<string, string>> = { B: "3", T: "4", C: "5", R: "6", N: "7", F: "8" };
/** Not I/O, where the number could be octal or belong to a slot. */
const RUNNING_BIT_FILES: readonly FileType[] = ["B", "N", "S"];

function namedFile(family: FileFamily, letters: string, digits: string | undefined): FileArea {
  const { letter } = layoutOf(family, letters);
  const fixed = FIXED_FILES.indexOf(letter);
  const file = digits === undefined ? fixed : parseDigits(digits, 10, "file", WORD_MAX);
  if (file < 0) throw new AddressError(`the file number is missing: put it after ${letter}, as in N7:0`);
  if (fixed >= 0 && file !== fixed) {
    throw new AddressError(`${letter} is always file ${fixed}: write ${letter}: and then the word`);
  }
  if (fixed < 0 && file < FIXED_FILES.length) {
    throw new AddressError(`file ${file} is always of type ${FIXED_FILES[file]}: ${letter} files start at 3`);
  }
  return fileArea(family, letter, file);
}

export function fileName({ file, fileType }: FileArea): string {
  return FIXED_FILES.includes(fileType) ? fileType : `${fileType}${file}`;
}

export function wholeFile(family: FileFamily, text: string): FileArea | undefined {
  const [, letters, digits] = /^([A-Z]+)(\d+)?(?::\*)?$/.exec(text) ?? [];
  return letters === undefined ? undefined : namedFile(family, letters, digits);
}

export function splitFileAddress(family: FileFamily, text: string): FileParts {
  const [, letters, file, element, member, bit] = ADDRESS.exec(text) ?? [];
  if (letters === undefined && /:\[|\/\[|^[A-Z]+\[/.test(text)) {
    throw new AddressError(
      "an indirect address works only inside the ladder program: name the element itself",
    );
  }
  if (letters === undefined) {
    throw new AddressError(`not an address of family ${family}: write it like N7:0, B3:2/5 or T4:0.ACC`);
  }
  return { area: namedFile(family, letters, file ?? DEFAULT_FILES[letters]), element, member, bit };
}

/** An address whose numbers are all decimal. */
export function decimalTarget(parts: FileParts, prefix = `${fileName(parts.area)}:`): Target {
  const { area, member } = parts;
  const { element, bit } = elementAndBit(parts);
  return elementTarget(area, { name: prefix + element, element, member, bit, bitRadix: 10 });
}

function elementAndBit({ area, element, bit }: FileParts): { element: number; bit: string | undefined } {
  if (element !== undefined) return { element: parseDigits(element, 10, "element", WORD_MAX), bit };
  const name = fileName(area);
  if (bit === undefined || !isDigits(bit) || !RUNNING_BIT_FILES.includes(area.fileType)) {
    throw new AddressError(`the element number is missing: write it after a colon, as ${name}:0`);
  }
  return splitRunningBit(bit);
}

/** A bit number that runs on through the words: B3/37 is B3:2/5. */
export function splitRunningBit(digits: string): { element: number; bit: string } {
  const running = parseDigits(digits, 10, "bit", (WORD_MAX + 1) * WORD_BITS - 1);
  return { element: Math.floor(running / WORD_BITS), bit: String(running % WORD_BITS) };
}
