import type { Area, Selection } from "@kf2/addressing";
import { hasStatus } from "../channel/failures.js";
import type { Peer } from "../channel/peer.js";
import type { Transaction } from "../channel/transaction.js";
import type { HighwayError } from "../errors.js";
import type { Profile } from "../families/profile.js";
import { BlockCache } from "./block-cache.js";
import { FileTypes } from "./file-types.js";
import { type BlockData, bytesOf, type Item, type Piece, type Reading, readingOf } from "./item.js";
import { type Block, planBlocks, type ReadLimits } from "./planner.js";
import { Refusals } from "./refusals.js";

/** The result of reading a block. Items that are not in `failed` were refused along with others, and are read again. */
export type BlockResult<I> = { data: BlockData } | { error: HighwayError; failed: ReadonlySet<I> };

/** This is "illegal command or format", which is also how an SLC refuses a read past the end of a file. */
const STS_ILLEGAL = 0x10;

/**
 * A reply that takes longer than this may have waited in a buffer while the process was stopped. The cache treats it as
 * if it had come after this long.
 */
const SLOW_REPLY_MS = 2000;

export interface ReaderOptions {
  /** This differs for every reader of a port, even if a station replaces another that had the same number. */
  readonly id: number;
  /** What one read costs on the channel besides its data. */
  readonly overheadBytes: number;
  arrivalTime(): number;
}

/** Returns true if a smaller read might succeed where this one was refused. */
function mayBeTheAddress(error: HighwayError): boolean {
  return hasStatus(error, "address") || error.sts === STS_ILLEGAL;
}

/** The one read path of a station, for single reads and subscriptions alike. */
export class StationReader {
  readonly cache = new BlockCache();
  readonly refusals = new Refusals();
  readonly types: FileTypes;
  readonly limits: ReadLimits;
  private readonly filesBeingChecked = new Set<number | undefined>();

  constructor(
    readonly peer: Peer,
    readonly profile: Profile,
    private readonly options: ReaderOptions,
  ) {
    this.limits = { maxWords: profile.maxReadWords, overheadBytes: options.overheadBytes };
    this.types = new FileTypes(profile, peer.label);
  }

  /** Returns a key for an area that is unique among all the stations of the port. */
  keyOf(area: Area): string {
    return `${this.options.id} ${area.key}`;
  }

  /** Forgets all that is known of the station, because its program may have been changed. */
  forget(): void {
    this.cache.clear();
    this.refusals.clear();
    this.types.forget();
  }

  /** Plans the reads of these pieces. An address that is known to be missing shares a block with no other. */
  plan<P extends Piece<Item>>(area: Area, pieces: Iterable<P>): Block<P>[] {
    const groups = new Map<string, P[]>();
    let item: Item | undefined;
    let group: P[] = [];
    for (const piece of pieces) {
      // The pieces of a long array follow each other.
      if (piece.item !== item) {
        item = piece.item;
        const key = this.refusals.isMissing(item) ? item.signature : "";
        group = groups.get(key) ?? [];
        groups.set(key, group);
      }
      group.push(piece);
    }
    const { elementWords, key } = area;
    const limits = { ...this.limits, elementWords, splitPoints: this.refusals.splitPoints(key) };
    return [...groups.values()].flatMap((group) => planBlocks(group, limits));
  }

  /** Returns true while a typed read of the area's file is outstanding. */
  isChecking(area: Area): boolean {
    return this.filesBeingChecked.has(area.file);
  }

  /** Returns the typed read that has to be sent before an area's blocks, if one is due. */
  typeCheck(area: Area, fail: (error: HighwayError) => void): Transaction | undefined {
    const call = this.types.typeRead(area, "read");
    if (!call) return undefined;
    this.filesBeingChecked.add(area.file);
    const transaction: Transaction<ReturnType<typeof call.decode>> = {
      peer: this.peer,
      call,
      settle: (result) => {
        this.filesBeingChecked.delete(area.file);
        const error = this.types.learn(area, result);
        if (error) fail(error);
      },
    };
    return transaction;
  }

  fetch<I extends Item>(
    area: Area,
    block: Block<Piece<I>>,
    done: (result: BlockResult<I>) => void,
  ): Transaction<{ data: Uint8Array }> {
    const { start, end, members } = block;
    const { epoch } = this.cache;
    const askedAt = performance.now();
    return {
      peer: this.peer,
      call: this.profile.read(area, start, end - start),
      settle: (result) => {
        if (result.ok) {
          const arrivedAt = Math.max(askedAt, this.options.arrivalTime());
          const data = {
            start,
            end,
            bytes: result.value.data,
            askedAt,
            receivedAt: Math.min(arrivedAt, askedAt + SLOW_REPLY_MS),
            timestamp: Date.now() - Math.floor(performance.now() - arrivedAt),
          };
          if (epoch === this.cache.epoch) this.cache.store(area.key, data);
          done({ data });
          return;
        }
        const { error } = result;
        this.cache.drop(area.key, block);
        if (hasStatus(error, "address")) this.types.recheck(area);
        const failed = mayBeTheAddress(error)
          ? this.refusals.noteRefused(area.key, block, error)
          : new Set(members.map(({ item }) => item));
        done({ error, failed });
      },
    };
  }

  /**
   * Answers a selection that lies within one cached reply. Most reads of a busy gateway end here, and queue nothing.
   */
  cached(selection: Selection, maxAgeMs: number): Reading | undefined {
    const { ranges } = selection;
    const [range] = ranges;
    if (!range || ranges.length > 1) return undefined;
    const { start } = range;
    const end = start + range.words;
    const data = this.cache.find(selection.area.key, { start, end }, maxAgeMs);
    return data && readingOf(selection, [bytesOf({ start, end, data })], data);
  }

  /** Gives a piece its words. */
  fill<I extends Item>(piece: Piece<I>, data: BlockData): void {
    if (piece.item.fill(piece, data)) this.refusals.found(piece.item);
  }
}
