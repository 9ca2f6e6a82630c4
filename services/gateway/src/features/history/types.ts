// What the two threads of the history tell each other. Times are milliseconds since 1970, by the wall clock.
import type { Value } from "@kf2/addressing";

export const DEFAULT_MAX_POINTS = 1000;
export const MAX_POINTS = 100_000;
/** One answer holds at most this many values. Each element of an array counts, and each member of a structure. */
export const MAX_ANSWER_VALUES = 1_000_000;

/** Null stands for bad quality. */
export type Stored = Value | null;

export interface Point {
  readonly time: number;
  readonly value: Stored;
  /** The point is no change, but shows the value that already held at this time. */
  readonly isCarried?: boolean;
}

/** The changes since the last batch. The three lists have one item for each. */
export interface Batch {
  readonly tags: string[];
  readonly times: number[];
  readonly values: Stored[];
  /** Nothing else changed up to this time. */
  readonly until: number;
}

export interface HistoryQuery {
  readonly since: number;
  /** The first time that is left out. */
  readonly until: number;
  /** If this is left out, JSON has DEFAULT_MAX_POINTS and CSV has as many as an answer may. */
  readonly maxPoints?: number | undefined;
  readonly format: "json" | "csv";
}

export interface HistoryAnswer {
  readonly text: string;
  readonly isThinned: boolean;
}
