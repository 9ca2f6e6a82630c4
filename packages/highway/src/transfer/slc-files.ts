// An SLC has no physical addresses. In its image each file is a segment, whose address is made of its type and number.
import { AddressError, locateSlc, parseWholeArea } from "@kf2/addressing";

const FILE_SPAN = 0x1_0000;
const TYPE_SPAN = 0x100_0000;

/** The groups of files, by the first type code of each. Only an edit changes a group of the kind `program`. */
const GROUPS = [
  { from: 0xc0, name: "Other file", kind: "data" },
  { from: 0xa0, name: "Force file", kind: "data" },
  { from: 0x80, name: "Data file", kind: "data" },
  { from: 0x40, name: "System file", kind: "program" },
  { from: 0x20, name: "Ladder file", kind: "program" },
] as const;

export interface SlcFileName {
  readonly name: string;
  readonly kind: "program" | "data";
  /** This is set for a data file of a known type. */
  readonly elementWords?: number;
  /** Names the word at an address of the image. */
  place(address: number): string;
}

export function slcFileAddress({ type, file }: { type: number; file: number }): number {
  return type * TYPE_SPAN + file * FILE_SPAN;
}

export function slcFileAt(address: number): { type: number; file: number; word: number } {
  const [type, file] = [Math.floor(address / TYPE_SPAN), Math.floor((address % TYPE_SPAN) / FILE_SPAN)];
  return { type, file, word: (address % FILE_SPAN) >> 1 };
}

export function describeSlcFile(address: number): SlcFileName {
  const { type, file } = slcFileAt(address);
  const group = GROUPS.find(({ from }) => type >= from);
  const byWord = (at: number): string => `word ${slcFileAt(at).word}`;
  if (!group) return { name: "Directory", kind: "program", place: byWord };
  const known = knownDataFile(type, file);
  if (!known) return { name: `${group.name} ${file}`, kind: group.kind, place: byWord };
  const { name, elementWords } = known;
  const byElement = (at: number): string => `${name}:${Math.floor(slcFileAt(at).word / elementWords)}`;
  // The addresses of I/O go by slot, and the image does not tell the slots apart.
  return { ...known, kind: "data", place: /^[IO]\d/.test(name) ? byWord : byElement };
}

function knownDataFile(type: number, file: number): { name: string; elementWords: number } | undefined {
  try {
    const name = `${locateSlc({ file, type, element: 0, subElement: 0 }).fileType}${file}`;
    const area = parseWholeArea("slc", name);
    return area && { name, elementWords: area.elementWords };
  } catch (error) {
    if (error instanceof AddressError) return undefined;
    throw error;
  }
}
