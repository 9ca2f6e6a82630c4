import { elementCount, TYPE_IDS, type TypedData } from "./fields/typed-data.js";

export interface FileTypeVerdict {
  /** `mismatch` is certain. `unknown`: the descriptor does not settle the question. */
  verdict: "match" | "mismatch" | "unknown";
  /** The type found, to put in a message: "integer", "timer"... */
  found: string;
}

interface Evidence {
  typeId: number;
  /** If this is set, only elements of this many bytes match. */
  elementSize?: number;
  found: string;
  /** File types that answer so, and those that might. Any other is ruled out. */
  is: readonly string[];
  mayBe: readonly string[];
}

/** These files have the same layout, and their type IDs do not tell them apart. */
const WORD_FILES = ["N", "B", "S", "I", "O"];
/** The manuals give no ID for these, but one element cannot be smaller than it is. */
const LARGE_STRUCTURES = ["ST", "PD", "MG", "BT"];
/** Three words like a timer, and no ID of its own in the manuals. */
const SFC = "SC";
/** The longest element with a documented ID: a typed timer. */
const LONGEST_PLAIN_ELEMENT = 10;

const EVIDENCE: readonly Evidence[] = [
  { typeId: TYPE_IDS.integer, elementSize: 2, found: "integer", is: WORD_FILES, mayBe: ["A"] },
  { typeId: TYPE_IDS.bit, found: "bit", is: [], mayBe: [...WORD_FILES, "A"] },
  { typeId: TYPE_IDS.bitString, found: "bit string", is: ["B"], mayBe: [...WORD_FILES, "A"] },
  { typeId: TYPE_IDS.byteString, found: "string", is: [], mayBe: ["A", SFC, ...LARGE_STRUCTURES] },
  { typeId: TYPE_IDS.timer, found: "timer", is: ["T"], mayBe: [SFC] },
  { typeId: TYPE_IDS.counter, found: "counter", is: ["C"], mayBe: [SFC] },
  { typeId: TYPE_IDS.control, found: "control", is: ["R"], mayBe: [SFC] },
  { typeId: TYPE_IDS.float, elementSize: 4, found: "float", is: ["F"], mayBe: [] },
  { typeId: TYPE_IDS.bcd, elementSize: 2, found: "BCD", is: ["D"], mayBe: [] },
];

/** Compares the file type that a user wrote (`F`, `ST`) with the reply to a typed read of one whole element. */
export function judgeFileType(fileType: string, element: TypedData): FileTypeVerdict {
  const { typeId, elementSize } = element;
  const letter = fileType.toUpperCase();
  const evidence = EVIDENCE.find(
    (one) => one.typeId === typeId && (one.elementSize ?? elementSize) === elementSize,
  );
  if (!evidence) {
    const plain = EVIDENCE.some(({ is }) => is.includes(letter));
    const verdict = plain && elementSize > LONGEST_PLAIN_ELEMENT ? "mismatch" : "unknown";
    return { verdict, found: `type ${typeId} with ${elementSize}-byte elements` };
  }
  const { found, is, mayBe } = evidence;
  if (is.includes(letter)) return { verdict: "match", found };
  // Several items for one element are the parts of some structure.
  const open = mayBe.includes(letter) || elementCount(element) > 1;
  return { verdict: open ? "unknown" : "mismatch", found };
}
