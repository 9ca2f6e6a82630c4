/** The words from `start` up to, but not including, `end`. */
export interface Span {
  readonly start: number;
  readonly end: number;
}

/** One read command, and the spans that it serves. */
export interface Block<T extends Span = Span> extends Span {
  readonly members: T[];
}

export interface ReadLimits {
  /** The most words that one reply carries. */
  readonly maxWords: number;
  /** What one read costs besides its data. */
  readonly overheadBytes: number;
}

export interface PlanLimits extends ReadLimits {
  /** A block that reaches into a second element takes whole elements. */
  readonly elementWords: number;
  /** No block may join a span that starts at or after one of these words to a span that starts before it. */
  readonly splitPoints?: ReadonlySet<number> | undefined;
}

export function lineBytes({ start, end }: Span, overheadBytes: number): number {
  return overheadBytes + 2 * (end - start);
}

export function covers(outer: Span, inner: Span): boolean {
  return outer.start <= inner.start && inner.end <= outer.end;
}

/** Covers every span, each by a single block, with the fewest bytes on the line. */
export function planBlocks<T extends Span>(spans: readonly T[], limits: PlanLimits): Block<T>[] {
  const groups = groupNested(spans);
  const splitsBefore = countSplitPoints(groups, limits.splitPoints);

  // cheapest[i] is the cost of reading groups i and up, when the first block ends with group last[i].
  const cheapest = new Float64Array(groups.length + 1);
  const last = new Int32Array(groups.length);
  for (let first = groups.length - 1; first >= 0; first--) {
    let best = Number.POSITIVE_INFINITY;
    for (let next = first; next < groups.length && splitsBefore[next] === splitsBefore[first]; next++) {
      const extent = extentOf(groups[first] as Span, groups[next] as Span, limits.elementWords);
      if (next > first && extent.end - extent.start > limits.maxWords) break;
      const cost = lineBytes(extent, limits.overheadBytes) + (cheapest[next + 1] as number);
      if (cost > best) continue;
      best = cost;
      last[first] = next;
    }
    cheapest[first] = best;
  }

  const blocks: Block<T>[] = [];
  for (let first = 0; first < groups.length; ) {
    const next = (last[first] as number) + 1;
    const extent = extentOf(groups[first] as Span, groups[next - 1] as Span, limits.elementWords);
    // `flatMap` takes several times as long, which counts when a block has thousands of members.
    const members = ([] as T[]).concat(...groups.slice(first, next).map((group) => group.members));
    blocks.push({ ...extent, members });
    first = next;
  }
  return blocks;
}

/** Estimates the cost in bytes of each block that `planBlocks` would make. It is much quicker than planning. */
export function estimateBlocks(spans: readonly Span[], { maxWords, overheadBytes }: ReadLimits): number[] {
  const blocks: number[] = [];
  let start = Number.NEGATIVE_INFINITY;
  let end = start;
  for (const span of spans.toSorted((a, b) => a.start - b.start)) {
    const addedBytes = 2 * Math.max(0, span.end - end);
    const joins = span.end - start <= maxWords && addedBytes <= lineBytes(span, overheadBytes);
    blocks.push(joins ? (blocks.pop() ?? 0) + addedBytes : lineBytes(span, overheadBytes));
    if (!joins) start = span.start;
    end = joins ? Math.max(end, span.end) : span.end;
  }
  return blocks;
}

/** Groups each span with any that lies inside it, so that both starts and ends rise from group to group. */
export function groupNested<T extends Span>(spans: readonly T[]): Block<T>[] {
  // Thousands of subscribers may ask for the same words, so only the different starts are sorted.
  const byStart = new Map<number, T[]>();
  for (const span of spans) {
    const same = byStart.get(span.start);
    if (same) same.push(span);
    else byStart.set(span.start, [span]);
  }
  const groups: Block<T>[] = [];
  for (const [start, same] of [...byStart].sort(([a], [b]) => a - b)) {
    for (const span of same.sort((a, b) => b.end - a.end)) {
      const group = groups.at(-1);
      if (group && span.end <= group.end) group.members.push(span);
      else groups.push({ start, end: span.end, members: [span] });
    }
  }
  return groups;
}

/** Returns, for each group, how many split points lie at or before its start. */
function countSplitPoints(groups: readonly Span[], splitPoints: ReadonlySet<number> = new Set()): number[] {
  const sorted = [...splitPoints].sort((a, b) => a - b);
  let passed = 0;
  return groups.map(({ start }) => {
    while ((sorted[passed] ?? Number.POSITIVE_INFINITY) <= start) passed++;
    return passed;
  });
}

function extentOf(first: Span, last: Span, elementWords: number): Span {
  const start = first.start - (first.start % elementWords);
  if (first === last || last.end <= start + elementWords) return { start: first.start, end: last.end };
  return { start, end: Math.ceil(last.end / elementWords) * elementWords };
}
