import { AddressError } from "./errors.js";
import { fileArea, LAYOUTS } from "./file-types.js";
import type { Area, Family, PreparedWrite } from "./types.js";
import { reachesOf, type Touch, touchOfStep, type WireWrite } from "./writable/wire-write.js";

/** The bits of one station that some writes may change. Where two names may be the same memory, it assumes so. */
export class Footprint {
  /** For each space of words, the bits of each word. */
  readonly #spaces = new Map<string, Map<number, number>>();
  /** The spaces in which the writes may change any word, because only the station knows which. */
  readonly #unplaced = new Set<string>();
  #isAnywhere = false;

  add({ area, steps }: Pick<PreparedWrite, "area" | "steps">): this {
    for (const step of steps) this.#addTouch(area, touchOfStep(step));
    return this;
  }

  /** Adds what a named command would change. */
  addWire(family: Family, write: WireWrite): this {
    try {
      // A PLC-5 binary address names no file type, so it is placed in a file of every type.
      const reaches = reachesOf(family, write, (file) =>
        LAYOUTS[family].map(({ letter }) => fileArea(family, letter, file)),
      );
      for (const { area, touches } of reaches) for (const touch of touches) this.#addTouch(area, touch);
      if (reaches.length > 0) return this;
    } catch (error) {
      if (!(error instanceof AddressError)) throw error;
    }
    return this.addAnywhere();
  }

  /** Adds a write whose place cannot be told. */
  addAnywhere(): this {
    this.#isAnywhere = true;
    return this;
  }

  /** The bits of one word that are certainly in the footprint. */
  bitsAt(area: Area, word: number): number {
    return this.#spaces.get(spaceOf(area))?.get(firstWordOf(area) + word) ?? 0;
  }

  overlaps(other: Footprint): boolean {
    if (this.#isAnywhere || other.#isAnywhere) return true;
    if (this.#mayReach(other) || other.#mayReach(this)) return true;
    for (const [space, words] of this.#spaces) {
      const others = other.#spaces.get(space);
      if (others && shareBits(words, others)) return true;
    }
    return false;
  }

  #mayReach(other: Footprint): boolean {
    for (const space of this.#unplaced) if (other.#spaces.has(space)) return true;
    return false;
  }

  #addTouch(area: Area, { start, words, mask }: Touch): void {
    if (area.symbol !== undefined) this.#isAnywhere = true;
    // Where a slot lies in the I/O image depends on the rack.
    if (area.slot !== undefined) this.#unplaced.add(spaceOf({ ...area, slot: undefined }));
    const space = this.#spaces.get(spaceOf(area)) ?? new Map<number, number>();
    this.#spaces.set(spaceOf(area), space);
    const first = firstWordOf(area) + start;
    for (let word = first; word < first + words; word++) space.set(word, (space.get(word) ?? 0) | mask);
  }
}

/** A PLC-3 context is left out, because the current one may be any. PLC-4 codes are byte addresses in one space. */
function spaceOf({ key, code, fileType, file, slot }: Area): string {
  if (code !== undefined) return "codes";
  return fileType === undefined ? key : `${fileType}${file} ${slot ?? ""}`;
}

function firstWordOf({ code = 0 }: Area): number {
  return code >> 1;
}

function shareBits(a: ReadonlyMap<number, number>, b: ReadonlyMap<number, number>): boolean {
  if (a.size > b.size) return shareBits(b, a);
  for (const [word, bits] of a) if ((bits & (b.get(word) ?? 0)) !== 0) return true;
  return false;
}
