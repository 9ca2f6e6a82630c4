import type { HighwayError } from "../errors.js";
import { type Block, covers, groupNested, type Span } from "./planner.js";
import type { Piece, Want } from "./want.js";

/** Fences serve a search. Once it has ended, the good addresses may share blocks again. */
const FENCE_LIFE_MS = 30_000;
const LEAST_RETRY_MS = 10_000;
const LONGEST_RETRY_MS = 300_000;
/** However many addresses of a station are missing, their retries take about one command in this time. */
const RETRY_SPACING_MS = 500;
const MAX_MISSING = 20_000;
/** So many refused addresses, with none read above the lowest, show that the file ends there. One could be a hole. */
const PROOFS_OF_AN_END = 3;
/** Every controller returns this many words, so a read that is no longer was not refused for its size. */
const SURELY_SMALL_WORDS = 41;
/** A refused block with more addresses than this has three of them tried alone, which may settle all the rest. */
const MANY_ADDRESSES = 12;

interface Missing {
  readonly signature: string;
  readonly end: number;
  error: HighwayError;
  at: number;
}

/** What refusals have shown of one area. */
class Findings {
  version = 0;
  fences: Set<number> | undefined;
  fencedAt = 0;
  readonly missing = new Map<string, Missing>();
  /** Missing addresses above which nothing has been read since, lowest first. */
  proofs: Missing[] = [];
  /** The latest refusal of an address that the proofs had already ruled out. */
  scouted: Missing | undefined;
  /** The lowest and highest addresses that a search has read, until either is refused. What is missing below the highest is a hole. */
  reach: { lowest: Span; highest: Span; at: number } | undefined;

  isPastTheEnd({ end }: Want): boolean {
    return this.proofs.length >= PROOFS_OF_AN_END && end >= (this.proofs[0] as Missing).end;
  }

  isInAHole({ end }: Want): boolean {
    const { reach } = this;
    return reach !== undefined && end < reach.highest.end && performance.now() - reach.at < FENCE_LIFE_MS;
  }

  noteRead(want: Want): void {
    const span = { start: want.start, end: want.end };
    const reach = this.reach ?? { lowest: span, highest: span, at: 0 };
    if (span.start < reach.lowest.start) reach.lowest = span;
    if (!this.isInAHole(want)) Object.assign(reach, { highest: span, at: performance.now() });
    this.reach = reach;
  }

  noteRefusal(block: Span): void {
    const ends = this.reach ? [this.reach.lowest, this.reach.highest] : [];
    if (ends.some(({ start, end }) => start < block.end && block.start < end)) this.reach = undefined;
  }

  /** The latest refusal that speaks for this address. */
  evidence(want: Want): Missing | undefined {
    const own = this.missing.size > 0 ? this.missing.get(want.signature) : undefined;
    if (own || !this.isPastTheEnd(want)) return own;
    const [lowest] = this.proofs;
    const { scouted } = this;
    return scouted && lowest && scouted.end <= want.end && scouted.at > lowest.at ? scouted : lowest;
  }
}

/** Finds out which addresses of a merged block a station lacks, by splitting it, and remembers them. */
export class Refusals {
  private readonly areas = new Map<string, Findings>();
  private missingCount = 0;
  private changes = 0;

  get retryMs(): number {
    return Math.min(Math.max(LEAST_RETRY_MS, this.missingCount * RETRY_SPACING_MS), LONGEST_RETRY_MS);
  }

  /** Changes whenever the area's plans have to be made anew. */
  version(areaKey: string): number {
    const findings = this.areas.get(areaKey);
    if (findings?.fences && performance.now() - findings.fencedAt > FENCE_LIFE_MS) {
      findings.fences = undefined;
      findings.version = ++this.changes;
    }
    return findings?.version ?? 0;
  }

  fences(areaKey: string): ReadonlySet<number> | undefined {
    return this.areas.get(areaKey)?.fences;
  }

  hasMissing(areaKey: string): boolean {
    return Boolean(this.areas.get(areaKey)?.missing.size);
  }

  isMissing(want: Want): boolean {
    return this.findingsOf(want)?.evidence(want) !== undefined;
  }

  /** The address was not refused itself, but lies past the end of its file. */
  isImplied(want: Want): boolean {
    const findings = this.findingsOf(want);
    return findings?.isPastTheEnd(want) === true && !findings.missing.has(want.signature);
  }

  /** When the address may be asked for again, on the clock of `performance.now()`. */
  retryAt(want: Want): number {
    return (this.findingsOf(want)?.evidence(want)?.at ?? Number.NEGATIVE_INFINITY) + this.retryMs;
  }

  /** The station's refusal, until it is time to ask again. */
  recent(want: Want): HighwayError | undefined {
    const missing = this.findingsOf(want)?.evidence(want);
    return missing && performance.now() - missing.at < this.retryMs ? missing.error : undefined;
  }

  /** Takes a refused block. Returns the wants that are certainly to blame; the others have to be read again. */
  blame<W extends Want>(areaKey: string, block: Block<Piece<W>>, error: HighwayError): Set<W> {
    if (this.missingCount >= MAX_MISSING || this.areas.size >= MAX_MISSING) this.clear();
    const findings = this.areas.get(areaKey) ?? new Findings();
    this.areas.set(areaKey, findings);
    findings.noteRefusal(block);
    const { members } = block;
    const isOneAddress = new Set(members.map(({ want }) => want.signature)).size === 1;
    const guilty = new Set(
      members.filter((piece) => isOneAddress || covers(piece, block)).map(({ want }) => want),
    );
    for (const want of guilty) this.remember(findings, want, error);
    if (guilty.size === 0) this.split(findings, block);
    return guilty;
  }

  /** The address has been read, so its file reaches at least that far. */
  found(want: Want): void {
    const findings = this.areas.size > 0 ? this.areas.get(want.selection.area.key) : undefined;
    if (findings?.fences) findings.noteRead(want);
    if (!findings || findings.missing.size === 0) return;
    if (findings.isPastTheEnd(want)) {
      // The file has come back or grown, so all that was missing is asked for at once.
      for (const missing of findings.missing.values()) missing.at = Number.NEGATIVE_INFINITY;
      findings.scouted = undefined;
      findings.version = ++this.changes;
    }
    findings.proofs = findings.proofs.filter(({ end }) => end > want.end);
    this.drop(findings, want.signature);
  }

  clear(): void {
    this.areas.clear();
    this.missingCount = 0;
  }

  private findingsOf(want: Want): Findings | undefined {
    return this.missingCount > 0 ? this.areas.get(want.selection.area.key) : undefined;
  }

  private remember(findings: Findings, want: Want, error: HighwayError): void {
    const { signature, start, end, selection } = want;
    const missing = { signature, end, error, at: performance.now() };
    const known = findings.missing.get(signature);
    if (known) {
      Object.assign(known, missing);
    } else if (findings.isPastTheEnd(want)) {
      findings.scouted = missing;
    } else {
      findings.missing.set(signature, missing);
      findings.version = ++this.changes;
      this.missingCount++;
      if (end - start > Math.max(SURELY_SMALL_WORDS, selection.area.elementWords)) return;
      if (findings.isInAHole(want)) return;
      findings.proofs = [...findings.proofs, missing].sort((a, b) => a.end - b.end);
      // The lowest are kept to mark the end, and the highest to find out if it was only a hole.
      const [spare] = findings.proofs.length > PROOFS_OF_AN_END ? findings.proofs.splice(-2, 1) : [];
      if (spare) this.drop(findings, spare.signature);
    }
  }

  private drop(findings: Findings, signature: string): void {
    if (!findings.missing.delete(signature)) return;
    this.missingCount--;
    findings.version = ++this.changes;
  }

  private split(findings: Findings, { members }: Block): void {
    const groups = groupNested(members);
    const middle = groups.length >> 1;
    const cuts = groups.length > MANY_ADDRESSES ? [1, middle, middle + 1, groups.length - 1] : [middle];
    findings.fences ??= new Set();
    for (const cut of cuts) findings.fences.add(groups[cut]?.start ?? 0);
    findings.fencedAt = performance.now();
    findings.version = ++this.changes;
  }
}
