import { ReadingError, type Selection, type Value, type WordRange } from "@kf2/addressing";
import { HighwayError } from "../errors.js";
import type { Span } from "./planner.js";

export type Reading =
  | {
      readonly address: string;
      readonly quality: "good";
      readonly value: Value;
      /** When the reply arrived, in ms since 1970; of several replies, the earliest. */
      readonly timestamp: number;
      /**
       * When the command was sent, on the clock of `performance.now()`. The value is surely no older than this, even
       * if its reply lay in a buffer while the process was stopped. Absent from a value that cannot age.
       */
      readonly askedAt?: number;
    }
  | { readonly address: string; readonly quality: "bad"; readonly error: HighwayError };

/** The words of one reply. */
export interface BlockData extends Span {
  readonly bytes: Uint8Array;
  /** On the clock of `performance.now()`, which never steps. */
  readonly receivedAt: number;
  readonly askedAt: number;
  readonly timestamp: number;
}

/** Words that have to come from one reply. */
export interface Piece<W> extends Span {
  readonly want: W;
  data: BlockData | undefined;
}

/** A selection that someone waits for. It is delivered each time that all its pieces have been filled. */
export class Want {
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

  /** The same for wants of the same words. */
  get signature(): string {
    return `${this.selection.area.key} ${this.start} ${this.end}`;
  }

  /** True if this completed the want. */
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

  /** What fits one reply stays whole, so that an array is a snapshot. A longer range may be cut at any unit. */
  private cut({ start, words, unitWords }: WordRange, maxWords: number): Piece<this>[] {
    if (words <= maxWords) return [{ start, end: start + words, want: this, data: undefined }];
    const pieces: Piece<this>[] = [];
    for (let at = start; at < start + words; at += unitWords) {
      pieces.push({ start: at, end: at + unitWords, want: this, data: undefined });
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

export function bytesOf({ start, end, data }: Omit<Piece<unknown>, "want">): Uint8Array {
  return data?.bytes.subarray(2 * (start - data.start), 2 * (end - data.start)) ?? new Uint8Array();
}

function join(pieces: readonly Piece<unknown>[]): Uint8Array {
  const [only] = pieces;
  return only && pieces.length === 1 ? bytesOf(only) : Buffer.concat(pieces.map(bytesOf));
}
