import { type Client, type Item, ProblemError, type ReadResult } from "@kf2/client";
import type { DataValue, NumericRange } from "node-opcua";
import type { Point } from "../model/points.js";
import { applyIndexRange, bad, dataValueOf } from "../space/values.js";
import { statusOfFailure } from "../statuses.js";

/** The gateway accepts no larger maxAgeMs. */
const MAX_AGE_MS = 86_400_000;
/** Each item that the gateway refuses costs one more request. With more than this, the whole Read fails. */
const MAX_REFUSED_ITEMS = 100;

export interface PointToRead {
  readonly point: Point;
  readonly indexRange: NumericRange | undefined;
}

/** Reads all the points in one request, which the gateway merges into few commands. */
export async function readPoints(
  gateway: Client,
  wanted: readonly PointToRead[],
  maxAge: number,
  signal: AbortSignal,
): Promise<DataValue[]> {
  if (wanted.length === 0) return [];
  const items = new Map(wanted.map(({ point }) => [point.key, point.item]));
  try {
    const maxAgeMs = Math.min(Math.floor(maxAge), MAX_AGE_MS);
    const byKey = await readItems(gateway, items, { maxAgeMs, signal });
    return wanted.map(({ point, indexRange }) =>
      applyIndexRange(indexRange, dataValueOf(point, byKey.get(point.key) as ReadResult)),
    );
  } catch (error) {
    const statusCode = statusOfFailure(error);
    return wanted.map(() => bad(statusCode));
  }
}

/** The gateway refuses a whole request for one item, such as a tag that a reload has just removed. */
async function readItems(
  gateway: Client,
  items: ReadonlyMap<string, Item>,
  options: { maxAgeMs: number; signal: AbortSignal },
): Promise<Map<string, ReadResult>> {
  const results = new Map<string, ReadResult>();
  while (results.size < items.size) {
    const keys = [...items.keys()].filter((key) => !results.has(key));
    try {
      const read = await gateway.readAll(
        keys.map((key) => items.get(key) as Item),
        options,
      );
      for (const [n, key] of keys.entries()) results.set(key, read[n] as ReadResult);
    } catch (error) {
      if (!(error instanceof ProblemError) || results.size >= MAX_REFUSED_ITEMS) throw error;
      const key = keys[error.problem.index ?? -1];
      if (key === undefined) throw error;
      results.set(key, { address: "", quality: "bad", error: error.view });
    }
  }
  return results;
}
