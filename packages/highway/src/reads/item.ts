import { ReadingError, type Selection, type Value, type WordRange } from "@kf2/addressing";
import { HighwayError } from "../errors.js";
import type { Span } from "./planner.js";

export type Reading =
  | {
      readonly address: string;
      readonly quality: "good";
      readonly value: Value;
      /**
       * When the reply arrived, in milliseconds since 1970. If the value took several replies, this is of the earliest.
       */
      readonly timestamp: number;
      /**
       * When the command was sent, on the clock of `performance.now()`. The value is certainly no older than this, even
       * if its reply waited in a buffer while the process was stopped. It is absent from a value that cannot age.
       */
      readonly askedAt?: number;
    }
  | { readonly address: string; readonly quality: "bad"; readonly error: HighwayError };

/** The words of one reply. */
export interface BlockData extends Span {
  readonly bytes: Uint8Array;
  /** When the reply arrived, on the clock of `performance.now()`, which never jumps. */
  readonly receivedAt: number;
  readonly askedAt: number;
  readonly timestamp: number;
}

/** A part of an item whose words have to come from one reply. */
export interface Piece<I> extends Span {
  readonly item: I;
  data: BlockData | undefined;
}

/** A selection that is being read or polled. A reading is delivered each time that all its pieces have been filled. */
export class Item {
  readonly pieces: Piece<this>[];
  private readonly piecesByRange: Piece<this>[][];
  private unfilled: number;

  constructor(
    readonly selection: Selection,
    maxWords: number,
    private readonly deliver: (reading: Reading) => void,
  ) {
    this.piecesByRange = selection.ranges.map((range) => this.cut(range, maxWords));
    this.pieces = this.piecesByRange.length === 1 ? (this.piecesByRange[0] ?? []) : this.piecesByRange.flat();
    this.unfilled = this.pieces.length;
  }

  get start(): number {
    return this.pieces[0]?.start ?? 0;
  }

  get end(): number {
    return this.pieces.at(-1)?.end ?? 0;
  }

  /** A key that is equal for items that have the same words. */
  get signature(): string {
    return `${this.selection.area.key} ${this.start} ${this.end}`;
  }

  /** Gives a piece its data. Returns true if that completed the item. */
  fill(piece: Piece<this>, data: BlockData): boolean {
    if (!piece.data) this.unfilled--;
    piece.data = data;
    if (this.unfilled > 0) return false;
    this.finish(this.decode());
    return true;
  }

  fail(error: HighwayError): void {
    this.finish({ address: this.selection.address, quality: "bad", error });
  }

  private finish(reading: Reading): void {
    for (const piece of this.pieces) piece.data = undefined;
    this.unfilled = this.pieces.length;
    this.deliver(reading);
  }

  /**
   * Cuts a range into pieces. One that fits a reply stays whole, so that an array is read at one instant. A longer one
   * is cut into its units.
   */
  private cut({ start, words, unitWords }: WordRange, maxWords: number): Piece<this>[] {
    if (words <= maxWords) return [{ start, end: start + words, item: this, data: undefined }];
    const pieces: Piece<this>[] = [];
    for (let at = start; at < start + words; at += unitWords) {
      pieces.push({ start: at, end: at + unitWords, item: this, data: undefined });
    }
    return pieces;
  }

  private decode(): Reading {
    const oldest = this.pieces
      .map(({ data }) => data as BlockData)
      .reduce((first, data) => (data.askedAt < first.askedAt ? data : first));
    return readingOf(this.selection, this.piecesByRange.map(join), oldest);
  }
}

/** `askedAt` means nothing outside this process, so it is left out of copies and of JSON. */
class GoodReading {
  readonly quality = "good";
  readonly timestamp: number;
  readonly #askedAt: number;

  constructor(
    readonly address: string,
    readonly value: Value,
    { timestamp, askedAt }: BlockData,
  ) {
    this.timestamp = timestamp;
    this.#askedAt = askedAt;
  }

  get askedAt(): number {
    return this.#askedAt;
  }
}

export function readingOf(selection: Selection, parts: readonly Uint8Array[], oldest: BlockData): Reading {
  const { address } = selection;
  try {
    return new GoodReading(address, selection.decode(parts), oldest);
  } catch (error) {
    if (!(error instanceof ReadingError)) throw error;
    return { address, quality: "bad", error: new HighwayError("invalid-data", error.message) };
  }
}

export function bytesOf({ start, end, data }: Omit<Piece<unknown>, "item">): Uint8Array {
  return data?.bytes.subarray(2 * (start - data.start), 2 * (end - data.start)) ?? new Uint8Array();
}

function join(pieces: readonly Piece<unknown>[]): Uint8Array {
  const [only] = pieces;
  return only && pieces.length === 1 ? bytesOf(only) : Buffer.concat(pieces.map(bytesOf));
}
