/** A range of physical memory, always counted in bytes. */
export interface Range {
  readonly address: number;
  readonly length: number;
}

export interface Segment {
  readonly address: number;
  readonly data: Uint8Array;
}

export interface Contents {
  readonly segments: readonly Segment[];
  /** The parts that a scan does not change, so that two reads must agree. */
  readonly stable: readonly Range[];
}

/** This is more than the largest PLC-3 holds. */
export const MAX_MEMORY_BYTES = 4 * 1024 * 1024;

/** Returns the range from `address` up to, but not including, `end`. */
export function between(address: number, end: number): Range {
  return { address, length: end - address };
}

export function rangeOf({ address, data }: Segment): Range {
  return { address, length: data.length };
}

export function totalBytes(segments: readonly Segment[]): number {
  return segments.reduce((sum, { data }) => sum + data.length, 0);
}

/** The parts of the segments that lie in the ranges. They share their bytes with the segments. */
export function within(segments: readonly Segment[], ranges: readonly Range[]): Segment[] {
  return segments.flatMap(({ address, data }) =>
    ranges.flatMap((range) => {
      const start = Math.max(address, range.address);
      const end = Math.min(address + data.length, range.address + range.length);
      return start < end ? [{ address: start, data: data.subarray(start - address, end - address) }] : [];
    }),
  );
}

/** Cuts segments into blocks, which share their bytes with them. */
export function blocksOf(segments: readonly Segment[], size: number): Segment[] {
  return segments.flatMap(({ address, data }) =>
    Array.from({ length: Math.ceil(data.length / size) }, (_, index) => ({
      address: address + index * size,
      data: data.subarray(index * size, (index + 1) * size),
    })),
  );
}

export function isSame(one: Uint8Array, other: Uint8Array): boolean {
  return Buffer.compare(one, other) === 0;
}

/** The addresses of the words in which a block differs from `other`. */
export function differingWords({ address, data }: Segment, other: Uint8Array): number[] {
  const bytes = [...data.keys()].filter((index) => data[index] !== other[index]);
  return [...new Set(bytes.map((index) => address + index - (index % 2)))];
}
