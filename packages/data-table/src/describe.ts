import {
  AddressError,
  type Dialect,
  ReadingError,
  type Selection,
  select,
  type Value,
} from "@kf2/addressing";
import type { TableFile } from "./directory.js";
import { cover } from "./draft.js";
import type { WordChange } from "./options.js";

export interface DescribedChange {
  readonly address: string;
  /** The value is an array if there are several elements. */
  readonly value: Value;
  /** The words are no valid value of their type, such as bad BCD, and `value` is their bytes in hex. */
  readonly raw?: true;
}

function elementName({ name, area }: TableFile, word: number): string {
  const element = Math.floor(word / area.elementWords);
  const octal = element.toString(8).padStart(3, "0");
  if (area.file === undefined) return octal;
  if (area.fileType !== "I" && area.fileType !== "O") return `${name}:${element}`;
  return `${name}:${area.family === "slc" ? `x.${element}` : octal}`;
}

function attempt(selection: () => Selection, bytes: Uint8Array): DescribedChange | undefined {
  try {
    const { address, decode } = selection();
    return { address, value: decode([bytes]) };
  } catch (error) {
    if (error instanceof AddressError || error instanceof ReadingError) return undefined;
    throw error;
  }
}

/** As one member if the change is exactly that, and otherwise as the whole elements it touches. */
export function describeChange(
  dialect: Dialect,
  file: TableFile,
  { start: word, data: bytes }: WordChange,
): DescribedChange {
  const { elementWords } = file.area;
  const address = elementName(file, word);
  const subElement = word % elementWords;
  const member = subElement > 0 && attempt(() => select(dialect, `${address}.${subElement}`), bytes);
  if (member) return member;

  const { first, end } = cover(word, bytes.length / 2, elementWords);
  const elements = new Uint8Array(file.bytes.subarray(2 * first, 2 * end));
  elements.set(bytes, 2 * subElement);
  const count = end - first > elementWords ? (end - first) / elementWords : undefined;
  const described = attempt(() => select(dialect, address, { count }), elements);
  if (described) return described;
  return { address, value: Buffer.from(elements).toString("hex"), raw: true };
}
