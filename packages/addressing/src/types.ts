export const FAMILIES = ["plc", "plc2", "plc3", "plc4", "plc5", "slc"] as const;
export type Family = (typeof FAMILIES)[number];

export const AS_TYPES = [
  "int16",
  "uint16",
  "int32",
  "uint32",
  "bcd",
  "bcd3",
  "float",
  "hex",
  "timer",
  "counter",
  "bcd8",
] as const;
export type As = (typeof AS_TYPES)[number];

export type Value = number | boolean | string | Value[] | { [member: string]: Value };

export type FileType =
  | ("O" | "I" | "S" | "B" | "N" | "D" | "A" | "F" | "L" | "H" | "ST")
  | ("T" | "C" | "R" | "SC" | "BT" | "MG" | "PD" | "P");

export interface Dialect {
  readonly family: Family;
  /** Which word of a float comes first. Default: low-first on an SLC, high-first elsewhere. */
  readonly floatOrder?: "high-first" | "low-first" | undefined;
}

/** A run of consecutive words that one command can read through. */
export interface Area {
  readonly family: Family;
  /** Equal for every spelling of the same memory and type. */
  readonly key: string;
  readonly elementWords: number;
  /** The file's number, on a PLC-3, PLC-5 or SLC. */
  readonly file?: number | undefined;
  readonly fileType?: FileType | undefined;
  /** The slot, if SLC I/O is addressed by slot. */
  readonly slot?: number | undefined;
  /** A PLC-3 context, when the address names one. */
  readonly context?: number | undefined;
  /** A PLC-3 symbol: of a word if the area is anchored, otherwise of a file. */
  readonly symbol?: string | undefined;
  /** A PLC-4 address code. */
  readonly code?: number | undefined;
  /** Only word 0 has a wire address, so every command must start there. */
  readonly anchored?: boolean | undefined;
}

export interface FileArea extends Area {
  readonly file: number;
  readonly fileType: FileType;
}

/** `words` is a multiple of `unitWords`; a transfer may be cut only between units. */
export interface WordRange {
  readonly start: number;
  readonly words: number;
  readonly unitWords: number;
}

/** What to read, and how to turn it into a value. */
export interface Selection {
  /** The canonical spelling. */
  readonly address: string;
  readonly area: Area;
  /** An array of members has one for each element. A long one makes them anew each time that they are asked for. */
  readonly ranges: readonly WordRange[];
  /** What it counts for against limits: its values. PD and MG structures, and arrays of strings in an A file, count as their words. */
  readonly elements: number;
  /** Takes the wire bytes of each range. Throws ReadingError. */
  decode(parts: readonly Uint8Array[]): Value;
}

/**
 * `elements` is how many of the caller's values are complete once this step is done.
 * A `words` step with several units has one unit a value.
 */
export type WriteStep =
  | { kind: "words"; start: number; data: Uint8Array; unitWords: number; elements: number }
  | { kind: "bits"; word: number; set: number; reset: number; elements: number };

export interface PreparedWrite {
  readonly address: string;
  readonly area: Area;
  readonly steps: readonly WriteStep[];
  readonly elements: number;
}
