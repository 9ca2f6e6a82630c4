import { AddressError, quote, withPlace } from "../errors.js";
import type { Area, Dialect, Family, PreparedWrite } from "../types.js";
import { type Grant, grantedBits, isWholeArea, parseGrants } from "./grants.js";
import { reachesOf, type Touch, touchOfStep, type WireWrite } from "./wire-write.js";

export type WireVerdict =
  | { allowed: false }
  /** The answer holds only if the file really is of `area.fileType`. With "*" there may be no area. */
  | { allowed: true; area?: Area | undefined };

/** A station's `writable` list. A write is allowed only if every bit it could change is covered. */
export class WritableRanges {
  /** The list holds "*". */
  readonly everything: boolean;
  readonly #family: Family;
  readonly #grants: readonly Grant[];
  readonly #areas: readonly Area[];

  /** Throws AddressError on a bad entry. */
  constructor({ family }: Dialect, entries: readonly string[]) {
    const ranges = entries.filter((entry) => entry.trim() !== "*");
    this.everything = ranges.length < entries.length;
    this.#family = family;
    this.#grants = ranges.flatMap((entry) =>
      withPlace(
        () => `Writable entry ${quote(entry)}`,
        () => parseGrants(family, entry),
      ),
    );
    this.#areas = [...new Map(this.#grants.map(({ area }) => [area.key, area])).values()];
  }

  allows({ area, steps }: Pick<PreparedWrite, "area" | "steps">): boolean {
    return this.everything || this.#covers(area, steps.map(touchOfStep));
  }

  /** The same question for a named command. Even "*" opens nothing outside the data table. */
  allowsWire(write: WireWrite): WireVerdict {
    try {
      const reaches = reachesOf(this.#family, write, (file) =>
        this.#areas.filter((area) => area.file === file),
      );
      if (this.everything) return { allowed: true };
      const reach = reaches.find(({ area, touches }) => this.#covers(area, touches));
      return reach ? { allowed: true, area: reach.area } : { allowed: false };
    } catch (error) {
      if (error instanceof AddressError) return { allowed: false };
      throw error;
    }
  }

  #covers(area: Area, touches: readonly Touch[]): boolean {
    const grants = this.#grants.filter((grant) => appliesTo(grant, area));
    return grants.length > 0 && touches.every((touch) => isGranted(grants, touch));
  }
}

function appliesTo(grant: Grant, area: Area): boolean {
  if (grant.area.key === area.key) return true;
  // Where a slot lies in the image depends on the rack, so only the whole image is sure to hold it.
  const sameFile = grant.area.fileType === area.fileType && grant.area.file === area.file;
  return area.slot !== undefined && sameFile && isWholeArea(grant);
}

function isGranted(grants: readonly Grant[], { start, words, mask }: Touch): boolean {
  if (!Number.isInteger(start) || !Number.isInteger(words)) return false;
  for (let word = start; word < start + words; word++) {
    const granted = grants.reduce((bits, grant) => bits | grantedBits(grant, word), 0);
    if ((mask & ~granted) !== 0) return false;
  }
  return true;
}
