import fc from "fast-check";
import { expect, test } from "vitest";
import { covers, lineBytes, type PlanLimits, planBlocks, type Span } from "../src/reads/planner.js";

const WORDS: PlanLimits = { maxWords: 122, overheadBytes: 35, elementWords: 1 };
const words = (...starts: number[]) => starts.map((start) => ({ start, end: start + 1 }));
const plan = (spans: Span[], limits = WORDS) =>
  planBlocks(spans, limits).map(({ start, end }) => `${start}-${end}`);

test("a gap is read through while that is cheaper than another packet", () => {
  expect(plan(words(0, 18))).toEqual(["0-19"]);
  expect(plan(words(0, 19))).toEqual(["0-1", "19-20"]);
});

test("a run over the limit is cut at its widest gap", () => {
  expect(plan(words(0, 2, 4, 12, 14), { ...WORDS, maxWords: 13 })).toEqual(["0-5", "12-15"]);
});

test("nothing is joined across a split point", () => {
  expect(plan(words(0, 1, 2, 3), { ...WORDS, splitPoints: new Set([2]) })).toEqual(["0-2", "2-4"]);
});

test("members of one structure are read alone, and several structures whole", () => {
  const timers = { ...WORDS, elementWords: 3 };
  expect(plan(words(1, 2), timers)).toEqual(["1-3"]);
  expect(plan(words(2, 4), timers)).toEqual(["0-6"]);
});

function* partitions<T>([first, ...rest]: T[]): Generator<T[][]> {
  if (first === undefined) {
    yield [];
    return;
  }
  for (const parts of partitions(rest)) {
    yield [[first], ...parts];
    for (const [index, part] of parts.entries()) yield parts.with(index, [first, ...part]);
  }
}

/** The cost of reading some spans with one command, from the rules alone. */
function costOf(part: Span[], { maxWords, elementWords, splitPoints = new Set() }: PlanLimits) {
  const hull = {
    start: Math.min(...part.map(({ start }) => start)),
    end: Math.max(...part.map(({ end }) => end)),
  };
  if (part.some((span) => covers(span, hull))) return lineBytes(hull, WORDS.overheadBytes);
  const start = Math.floor(hull.start / elementWords) * elementWords;
  const end = Math.ceil(hull.end / elementWords) * elementWords;
  const block = end - start > elementWords ? { start, end } : hull;
  const isSplit = [...splitPoints].some(
    (fence) => hull.start < fence && part.some((span) => span.start >= fence),
  );
  return isSplit || block.end - block.start > maxWords
    ? Number.POSITIVE_INFINITY
    : lineBytes(block, WORDS.overheadBytes);
}

/** Single words and runs of whole elements, as addresses give them. */
const problems = fc
  .record({
    elementWords: fc.constantFrom(1, 2, 3),
    maxWords: fc.integer({ min: 24, max: 60 }),
    places: fc.array(fc.tuple(fc.nat(120), fc.nat(8)), { minLength: 1, maxLength: 7 }),
    splitPoints: fc.array(fc.nat(120), { maxLength: 2 }),
  })
  .map(({ elementWords, maxWords, places, splitPoints }) => {
    const spans = places.map(([word, elements]) => {
      const start = elements > 3 ? word - (word % elementWords) : word;
      return { start, end: start + (elements > 3 ? elements * elementWords : 1) };
    });
    // A refused block is cut only where no wanted span lies across the cut.
    const cuts = splitPoints.filter((fence) => !spans.some(({ start, end }) => start < fence && fence < end));
    return { spans, limits: { ...WORDS, elementWords, maxWords, splitPoints: new Set(cuts) } };
  });

test("every plan is valid, and no way of grouping the spans costs fewer bytes", () => {
  fc.assert(
    fc.property(problems, ({ spans, limits }) => {
      const blocks = planBlocks(spans, limits);
      const members = blocks.flatMap((block) => block.members);
      expect(members).toHaveLength(spans.length);
      expect(new Set(members).size).toBe(spans.length);
      for (const block of blocks) {
        expect(block.members.every((span) => covers(block, span))).toBe(true);
        expect(lineBytes(block, WORDS.overheadBytes)).toBe(costOf(block.members, limits));
      }
      const costs = [...partitions(spans)].map((parts) =>
        parts.reduce((sum, part) => sum + costOf(part, limits), 0),
      );
      expect(blocks.reduce((sum, block) => sum + lineBytes(block, WORDS.overheadBytes), 0)).toBe(
        Math.min(...costs),
      );
    }),
    { seed: 5, numRuns: 600 },
  );
});
