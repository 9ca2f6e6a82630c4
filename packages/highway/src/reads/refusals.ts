import type { HighwayError } from "../errors.js";
import type { Item, Piece } from "./item.js";
import { type Block, covers, groupNested, type Span } from "./planner.js";

/** Split points are kept for this long after the last split. The good addresses may then share blocks again. */
const SEARCH_LIFE_MS = 30_000;
const LEAST_RETRY_MS = 10_000;
const LONGEST_RETRY_MS = 300_000;
/** However many addresses of a station are missing, their retries take about one command in this time. */
const RETRY_SPACING_MS = 500;
const MAX_MISSING = 20_000;
/** This many refused addresses, with none read above the lowest, show that the file ends there. One could be a hole. */
const MARKERS_OF_AN_END = 3;
/** Every controller can return this many words, so a read of no more than this was not refused for its size. */
const SURELY_SMALL_WORDS = 41;
/** If a refused block has more addresses than this, its first, middle and last are tried alone. That may settle all. */
const MANY_ADDRESSES = 12;

interface Missing {
  readonly signature: string;
  readonly end: number;
  error: HighwayError;
  at: number;
}

/** What the station's refusals have shown about one area. */
class AreaRefusals {
  version = 0;
  splitPoints: Set<number> | undefined;
  splitAt = 0;
  readonly missing = new Map<string, Missing>();
  /** The missing addresses above which nothing has been read since, lowest first. They mark the end of the file. */
  endMarkers: Missing[] = [];
  /** The latest refusal of an address that was already known to lie past the end of the file. */
  refusedPastEnd: Missing | undefined;
  /**
   * The lowest and highest addresses that a search has read, kept until either is refused. A missing address below the
   * highest is a hole, and not the end of the file.
   */
  readExtent: { lowest: Span; highest: Span; at: number } | undefined;

  isPastTheEnd({ end }: Item): boolean {
    return this.endMarkers.length >= MARKERS_OF_AN_END && end >= (this.endMarkers[0] as Missing).end;
  }

  isInAHole({ end }: Item): boolean {
    const { readExtent } = this;
    return (
      readExtent !== undefined &&
      end < readExtent.highest.end &&
      performance.now() - readExtent.at < SEARCH_LIFE_MS
    );
  }

  noteRead(item: Item): void {
    const span = { start: item.start, end: item.end };
    const readExtent = this.readExtent ?? { lowest: span, highest: span, at: 0 };
    if (span.start < readExtent.lowest.start) readExtent.lowest = span;
    if (!this.isInAHole(item)) Object.assign(readExtent, { highest: span, at: performance.now() });
    this.readExtent = readExtent;
  }

  noteRefusal(block: Span): void {
    const ends = this.readExtent ? [this.readExtent.lowest, this.readExtent.highest] : [];
    if (ends.some(({ start, end }) => start < block.end && block.start < end)) this.readExtent = undefined;
  }

  /** Returns the latest refusal which shows that this address is missing. */
  refusalOf(item: Item): Missing | undefined {
    const own = this.missing.size > 0 ? this.missing.get(item.signature) : undefined;
    if (own || !this.isPastTheEnd(item)) return own;
    const [lowest] = this.endMarkers;
    const { refusedPastEnd } = this;
    return refusedPastEnd && lowest && refusedPastEnd.end <= item.end && refusedPastEnd.at > lowest.at
      ? refusedPastEnd
      : lowest;
  }
}

/** Finds out which addresses of a merged block a station lacks, by splitting it, and remembers them. */
export class Refusals {
  private readonly areas = new Map<string, AreaRefusals>();
  private missingCount = 0;
  private changes = 0;

  get retryMs(): number {
    return Math.min(Math.max(LEAST_RETRY_MS, this.missingCount * RETRY_SPACING_MS), LONGEST_RETRY_MS);
  }

  /** Returns a number that changes whenever the area has to be planned again. */
  version(areaKey: string): number {
    const area = this.areas.get(areaKey);
    if (area?.splitPoints && performance.now() - area.splitAt > SEARCH_LIFE_MS) {
      area.splitPoints = undefined;
      area.version = ++this.changes;
    }
    return area?.version ?? 0;
  }

  splitPoints(areaKey: string): ReadonlySet<number> | undefined {
    return this.areas.get(areaKey)?.splitPoints;
  }

  hasMissing(areaKey: string): boolean {
    return Boolean(this.areas.get(areaKey)?.missing.size);
  }

  isMissing(item: Item): boolean {
    return this.areaOf(item)?.refusalOf(item) !== undefined;
  }

  /** Returns true if the address has not been refused itself, but lies past the end of its file. */
  isInferredMissing(item: Item): boolean {
    const area = this.areaOf(item);
    return area?.isPastTheEnd(item) === true && !area.missing.has(item.signature);
  }

  /** Returns when the address may be asked for again, on the clock of `performance.now()`. */
  retryAt(item: Item): number {
    return (this.areaOf(item)?.refusalOf(item)?.at ?? Number.NEGATIVE_INFINITY) + this.retryMs;
  }

  /** Returns the station's refusal of the address, until it is time to ask again. */
  recent(item: Item): HighwayError | undefined {
    const missing = this.areaOf(item)?.refusalOf(item);
    return missing && performance.now() - missing.at < this.retryMs ? missing.error : undefined;
  }

  /** Takes note of a refused block. Returns the items that are certainly missing. The others have to be read again. */
  noteRefused<I extends Item>(areaKey: string, block: Block<Piece<I>>, error: HighwayError): Set<I> {
    if (this.missingCount >= MAX_MISSING || this.areas.size >= MAX_MISSING) this.clear();
    const area = this.areas.get(areaKey) ?? new AreaRefusals();
    this.areas.set(areaKey, area);
    area.noteRefusal(block);
    const { members } = block;
    const isOneAddress = new Set(members.map(({ item }) => item.signature)).size === 1;
    const refused = new Set(
      members.filter((piece) => isOneAddress || covers(piece, block)).map(({ item }) => item),
    );
    for (const item of refused) this.remember(area, item, error);
    if (refused.size === 0) this.split(area, block);
    return refused;
  }

  /** Notes that the address has been read, so its file reaches at least that far. */
  found(item: Item): void {
    const area = this.areas.size > 0 ? this.areas.get(item.selection.area.key) : undefined;
    if (area?.splitPoints) area.noteRead(item);
    if (!area || area.missing.size === 0) return;
    if (area.isPastTheEnd(item)) {
      // The file has come back or grown, so all that was missing is asked for at once.
      for (const missing of area.missing.values()) missing.at = Number.NEGATIVE_INFINITY;
      area.refusedPastEnd = undefined;
      area.version = ++this.changes;
    }
    area.endMarkers = area.endMarkers.filter(({ end }) => end > item.end);
    this.drop(area, item.signature);
  }

  clear(): void {
    this.areas.clear();
    this.missingCount = 0;
  }

  private areaOf(item: Item): AreaRefusals | undefined {
    return this.missingCount > 0 ? this.areas.get(item.selection.area.key) : undefined;
  }

  private remember(area: AreaRefusals, item: Item, error: HighwayError): void {
    const { signature, start, end, selection } = item;
    const missing = { signature, end, error, at: performance.now() };
    const known = area.missing.get(signature);
    if (known) {
      Object.assign(known, missing);
    } else if (area.isPastTheEnd(item)) {
      area.refusedPastEnd = missing;
    } else {
      area.missing.set(signature, missing);
      area.version = ++this.changes;
      this.missingCount++;
      if (end - start > Math.max(SURELY_SMALL_WORDS, selection.area.elementWords)) return;
      if (area.isInAHole(item)) return;
      area.endMarkers = [...area.endMarkers, missing].sort((a, b) => a.end - b.end);
      // The lowest markers are kept to mark the end, and the highest to find out whether that was only a hole.
      const [spare] = area.endMarkers.length > MARKERS_OF_AN_END ? area.endMarkers.splice(-2, 1) : [];
      if (spare) this.drop(area, spare.signature);
    }
  }

  private drop(area: AreaRefusals, signature: string): void {
    if (!area.missing.delete(signature)) return;
    this.missingCount--;
    area.version = ++this.changes;
  }

  private split(area: AreaRefusals, { members }: Block): void {
    const groups = groupNested(members);
    const middle = groups.length >> 1;
    const cuts = groups.length > MANY_ADDRESSES ? [1, middle, middle + 1, groups.length - 1] : [middle];
    area.splitPoints ??= new Set();
    for (const cut of cuts) area.splitPoints.add(groups[cut]?.start ?? 0);
    area.splitAt = performance.now();
    area.version = ++this.changes;
  }
}
