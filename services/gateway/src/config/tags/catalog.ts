import type { Tag } from "./tag.js";

export const DEFAULT_TAG_PAGE = 100;

export interface TagQuery {
  /** Words that must all occur in the name, address, description or units, in any letter case. */
  search?: string;
  port?: string;
  station?: string;
  offset?: number;
  limit?: number;
}

/** Letter case, and the two ways Unicode can spell an accent, make no difference to a name. */
export function foldName(text: string): string {
  return text.normalize().toLowerCase();
}

/** All tags, in order of name. */
export class TagCatalog {
  private readonly tags: Tag[] = [];
  private readonly byName = new Map<string, Tag>();
  private readonly searchTexts: string[] = [];

  constructor(tags: readonly Tag[]) {
    // Making a collator takes several milliseconds of the start.
    if (tags.length === 0) return;
    const { compare } = new Intl.Collator("en", { numeric: true });
    this.append(tags.toSorted((a, b) => compare(a.name, b.name)));
  }

  get all(): readonly Tag[] {
    return this.tags;
  }

  /** Adds tags, so that a large catalog can be built in steps. The tags must be in order, and follow those that it has. */
  append(tags: readonly Tag[]): void {
    for (const tag of tags) {
      this.tags.push(tag);
      this.byName.set(foldName(tag.name), tag);
      this.searchTexts.push(foldName([tag.name, tag.address, tag.description, tag.units].join(" ")));
    }
  }

  get(name: string): Tag | undefined {
    return this.byName.get(foldName(name));
  }

  /** One page of the matches, and how many there are in all. */
  search({ search = "", port, station, offset = 0, limit = DEFAULT_TAG_PAGE }: TagQuery = {}): {
    tags: Tag[];
    total: number;
  } {
    const words = [...new Set(foldName(search).split(/\s+/))];
    const matches = this.all.filter(
      (tag, index) =>
        (port === undefined || tag.port === port) &&
        (station === undefined || tag.station === station) &&
        words.every((word) => this.searchTexts[index]?.includes(word)),
    );
    return { tags: matches.slice(offset, offset + limit), total: matches.length };
  }
}
