// The stored form of consecutive points of one tag.
import { deflateSync, inflateSync } from "node:zlib";
import type { Store } from "../../../core/storage/store.js";
import type { Point, Stored } from "../types.js";
import { Bucket, byTime } from "./thinning.js";

/** A chunk with no more points than this is so small that it needs no separate outline. */
const SHORT_CHUNK_POINTS = 8;

/** Points whose times rise. There is at least one. */
export interface Points {
  readonly times: number[];
  readonly values: Stored[];
}

export interface ChunkRow {
  readonly id: number;
  readonly tag: number;
  readonly run: number;
  readonly first: number;
  readonly last: number;
  readonly outline: string;
}

/** Runs work on stored bytes. If it fails they are damaged, which SQLite cannot tell, since it has no checksums. */
export function decoding<Result>(work: () => Result): Result {
  try {
    return work();
  } catch (cause) {
    throw Object.assign(new Error("Stored points cannot be decoded.", { cause }), { code: "SQLITE_CORRUPT" });
  }
}

export function pointsOf({ times, values }: Points): Point[] {
  return times.map((time, index) => ({ time, value: values[index] as Stored }));
}

function encode(points: readonly Point[], first: number): string {
  const steps = points.map(({ time }, index) => time - (points[index - 1]?.time ?? first));
  return JSON.stringify([steps, points.map(({ value }) => value)]);
}

function decode(text: string, first: number): Point[] {
  const [steps, values] = JSON.parse(text) as [number[], Stored[]];
  let time = first;
  return steps.map((step, index) => {
    time += step;
    return { time, value: values[index] as Stored };
  });
}

/** Call it only inside a commit. */
export function insertChunk(store: Store, tag: number, run: number, piece: Points, runningMs: number): void {
  const points = pointsOf(piece);
  const [first, last] = [piece.times[0] as number, piece.times.at(-1) as number];
  const whole = encode(points, first);
  let [outline, deflated]: [string, Buffer | null] = [whole, null];
  if (points.length > SHORT_CHUNK_POINTS) {
    const bucket = new Bucket();
    for (const point of points) bucket.add(point);
    outline = encode(bucket.points.sort(byTime), first);
    deflated = deflateSync(whole);
  }
  const sql = "INSERT INTO chunks VALUES (NULL, ?, ?, ?, ?, ?, ?, ?)";
  store.run(sql, tag, run, first, last, runningMs, outline, deflated);
}

/** It always ends with the chunk's last point. */
export function outlineOf({ outline, first }: ChunkRow): Point[] {
  return decoding(() => decode(outline, first));
}

export function allPointsOf(store: Store, chunk: ChunkRow): Point[] {
  const row = store.get<{ points: Buffer | null }>("SELECT points FROM chunks WHERE id = ?", chunk.id);
  const deflated = row?.points;
  return deflated ? decoding(() => decode(inflateSync(deflated).toString(), chunk.first)) : outlineOf(chunk);
}
