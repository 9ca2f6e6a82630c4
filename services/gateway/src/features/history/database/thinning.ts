import type { Point, Stored } from "../types.js";

/** What a bucket keeps: its highest, its lowest, its first bad and its last point. */
const POINTS_PER_BUCKET = 4;

/** An array or a structure ranks by the sum of its numbers, so that a spike in any one shows. Text has no rank. */
function rankOf(value: Stored): number {
  if (typeof value === "number") return value;
  if (typeof value === "boolean") return Number(value);
  if (typeof value === "string" || value === null) return Number.NaN;
  return Object.values(value).reduce<number>((sum, member) => sum + (rankOf(member) || 0), 0);
}

export function byTime(a: Point, b: Point): number {
  return a.time - b.time;
}

/** The points that stand for a stretch of time. They may be added in any order. */
export class Bucket {
  private highRank = -Infinity;
  private lowRank = Infinity;
  private high: Point | undefined;
  private low: Point | undefined;
  private bad: Point | undefined;
  private last: Point | undefined;

  add(point: Point): void {
    const rank = rankOf(point.value);
    if (rank > this.highRank) [this.high, this.highRank] = [point, rank];
    if (rank < this.lowRank) [this.low, this.lowRank] = [point, rank];
    if (point.value === null && point.time < (this.bad?.time ?? Infinity)) this.bad = point;
    if (point.time >= (this.last?.time ?? -Infinity)) this.last = point;
  }

  /** The points that tell the most come first. */
  get points(): Point[] {
    return [...new Set([this.high, this.low, this.bad, this.last])].filter((point) => point !== undefined);
  }
}

/** Collects points in any order. It keeps them all up to `maxPoints`, and past that a few for each bucket of time. */
export class Thinner {
  private whole: Point[] | undefined = [];
  private first: Point | undefined;
  private readonly buckets = new Map<number, Bucket>();
  private readonly bucketCount: number;

  /** The buckets divide the time from `from` to `to`. A point outside it goes to the nearest one. */
  constructor(
    private readonly maxPoints: number,
    private readonly from: number,
    private readonly to: number,
  ) {
    this.bucketCount = Math.max(1, Math.floor((maxPoints - 1) / POINTS_PER_BUCKET));
  }

  get isThinned(): boolean {
    return this.whole === undefined;
  }

  /** Whether, of all the points between two times, only those that one bucket keeps can matter. */
  needsOnlyOutline(first: number, last: number): boolean {
    return this.isThinned && this.indexOf(first) === this.indexOf(last);
  }

  add(point: Point): void {
    if (point.time < (this.first?.time ?? Infinity)) this.first = point;
    if (this.whole && this.whole.push(point) > this.maxPoints) this.whole = undefined;
    const index = this.indexOf(point.time);
    let bucket = this.buckets.get(index);
    if (!bucket) {
      bucket = new Bucket();
      this.buckets.set(index, bucket);
    }
    bucket.add(point);
  }

  /** Oldest first. */
  points(): Point[] {
    if (this.whole) return this.whole.sort(byTime);
    const kept = new Set([...this.buckets.values()].flatMap((bucket) => bucket.points));
    if (this.first) kept.add(this.first);
    return [...kept].slice(0, this.maxPoints).sort(byTime);
  }

  private indexOf(time: number): number {
    const share = (time - this.from) / Math.max(1, this.to - this.from);
    return Math.max(0, Math.min(this.bucketCount - 1, Math.floor(share * this.bucketCount)));
  }
}
