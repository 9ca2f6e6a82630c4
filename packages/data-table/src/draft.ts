import { checkFits, type Place, type TableFile } from "./directory.js";
import type { WordChange } from "./options.js";

/** Exchanges the words of each pair. */
function swapWords(bytes: Uint8Array): Uint8Array {
  return bytes.map((_, index) => bytes[index ^ 2] ?? 0);
}

/** The smallest run of whole units that holds `words` words from `word`. */
export function cover(word: number, words: number, unitWords: number): { first: number; end: number } {
  return { first: word - (word % unitWords), end: Math.ceil((word + words) / unitWords) * unitWords };
}

/**
 * The table as one command sees it. Writes go to copies, so a command that is refused half-way changes nothing.
 * With `swapped`, the words of each float are in the order opposite to the stored one.
 */
export class Draft {
  private readonly copies = new Map<TableFile, Uint8Array>();
  private readonly written = new Map<string, WordChange>();

  get changes(): WordChange[] {
    return [...this.written.values()].map((change) => ({ ...change, data: change.data.slice() }));
  }

  read(place: Place, words: number, swapped = false): Uint8Array {
    checkFits(place, words);
    const { file, word } = place;
    const { first, end } = cover(word, words, swapped ? 2 : 1);
    const stored = (this.copies.get(file) ?? file.bytes).subarray(2 * first, 2 * end);
    const lead = 2 * (word - first);
    return Uint8Array.from((swapped ? swapWords(stored) : stored).subarray(lead, lead + 2 * words));
  }

  write(place: Place, data: Uint8Array, swapped = false): void {
    checkFits(place, data.length / 2);
    const { file, word } = place;
    const copy = this.copies.get(file) ?? new Uint8Array(file.bytes);
    this.copies.set(file, copy);
    const { first, end } = cover(word, data.length / 2, swapped ? 2 : 1);
    const bytes = copy.subarray(2 * first, 2 * end);
    const seen = swapped ? swapWords(bytes) : bytes;
    seen.set(data, 2 * (word - first));
    if (swapped) bytes.set(swapWords(seen));
    this.written.set(`${file.name} ${first} ${end}`, { area: file.name, start: first, data: bytes });
  }

  /** Sets the bits in `set`, and then clears those in `reset`. */
  writeBits(place: Place, set: number, reset: number, swapped = false): void {
    const [low = 0, high = 0] = this.read(place, 1, swapped);
    const word = (low | (high << 8) | set) & ~reset;
    this.write(place, Uint8Array.of(word, word >> 8), swapped);
  }
}
