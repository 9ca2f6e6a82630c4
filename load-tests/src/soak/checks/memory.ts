import type { History, MemorySample } from "../history.js";

export const MIB = 2 ** 20;
/**
 * Compiled code and the stations' bounded caches of addresses go on filling for minutes, by about 1 MiB each.
 * Resident memory also moves with the room that V8 and SQLite keep in hand.
 */
const ALLOWED_GROWTH = { heapUsed: 4 * MIB, rss: 32 * MIB };

export type Measure = keyof typeof ALLOWED_GROWTH;

/** The medians of the second and the last quarter of the samples. The first quarter is warm-up. */
function trendOf(samples: readonly MemorySample[], measure: Measure): { early: number; late: number } {
  const quarter = Math.floor(samples.length / 4);
  const median = (part: readonly MemorySample[]): number =>
    part.map((sample) => sample[measure]).sort((a, b) => a - b)[quarter >> 1] ?? Number.NaN;
  return { early: median(samples.slice(quarter, 2 * quarter)), late: median(samples.slice(3 * quarter)) };
}

export type Trends = Record<Measure, { early: number; late: number }>;

export function trendsOf(samples: readonly MemorySample[]): Trends {
  return { heapUsed: trendOf(samples, "heapUsed"), rss: trendOf(samples, "rss") };
}

export function* growingMemory({ memory }: History): Iterable<string> {
  for (const measure of ["heapUsed", "rss"] as const) {
    const { early, late } = trendOf(memory, measure);
    if (Number.isNaN(late - early)) yield `There are too few samples of ${measure}.`;
    if (late - early > ALLOWED_GROWTH[measure])
      yield `${measure} grew by ${((late - early) / MIB).toFixed(1)} MiB.`;
  }
}
