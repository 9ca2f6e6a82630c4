// Serves HistoryRead of raw values, as OPC UA Part 11 describes it, from the gateway's history.
import { type Client, type HistoryPoint, ProblemError } from "@kf2/client";
import {
  type DataValue,
  HistoryData,
  type HistoryReadRequest,
  HistoryReadResult,
  type HistoryReadValueId,
  isMinDate,
  ReadRawModifiedDetails,
  type StatusCode,
  StatusCodes,
} from "node-opcua";
import { LIMITS } from "../limits.js";
import type { Point } from "../model/points.js";
import { applyIndexRange, bad, good, withTimestamps } from "../space/values.js";
import { statusOfFailure } from "../statuses.js";

/** The gateway thins a range that has more points than this. Raw history must be whole, so such a range is split. */
const MAX_POINTS = 5000;
const MAX_REQUESTS_PER_SEARCH = 64;
/** The search for a bound starts with this much time, because the nearest point is usually close. */
const BOUND_SEARCH_MS = 60_000;
/** OPC UA's "no end" is in the year 30828, and the gateway takes only years of four digits. */
const LATEST = Date.UTC(9999, 11, 31);

/** A span holds the milliseconds from `from` up to but not including `to`. */
interface Span {
  readonly from: number;
  readonly to: number;
}

/** A read goes from `start` to `end`, forward or backward in time. One with no `end` goes as far as there is data. */
interface Query {
  readonly start: number;
  readonly end: number | undefined;
  readonly isBackward: boolean;
}

/** A cursor says what is left to send. A continuation point holds all of it, so the server keeps nothing. */
interface Cursor extends Span {
  /** If there is no bound at the end, this is the time of the BadBoundNotFound that stands for it. */
  readonly missingEndBound?: number | undefined;
}

const timeOf = ({ timestamp }: HistoryPoint): number => Date.parse(timestamp);

function queryOf({ startTime, endTime, numValuesPerNode }: ReadRawModifiedDetails): Query | undefined {
  const [start, end] = [startTime, endTime].map((time) =>
    !time || isMinDate(time) ? undefined : Math.min(time.getTime(), LATEST),
  );
  if (start !== undefined && end !== undefined) return { start, end, isBackward: start > end };
  const only = start ?? end;
  if (numValuesPerNode === 0 || only === undefined) return undefined;
  return { start: only, end: undefined, isBackward: start === undefined };
}

/** OPC UA includes the start time and leaves out the end time, in whichever direction it reads. */
function spanOf({ start, end, isBackward }: Query): Span {
  if (isBackward) return { from: end === undefined ? 0 : end + 1, to: start + 1 };
  return { from: start, to: end === undefined ? Date.now() + 1 : Math.max(end, start + 1) };
}

function encodeCursor({ from, to, missingEndBound }: Cursor): Buffer | undefined {
  if (from >= to && missingEndBound === undefined) return undefined;
  return Buffer.from([from, to, missingEndBound].join(" "));
}

function decodeCursor(continuationPoint: Buffer): Cursor | undefined {
  const [, from, to, bound] =
    /^(-?\d{1,15}) (-?\d{1,15}) (-?\d{1,15})?$/.exec(String(continuationPoint)) ?? [];
  if (from === undefined) return undefined;
  return { from: Number(from), to: Number(to), missingEndBound: bound === undefined ? bound : Number(bound) };
}

/** Finds the stored points of one tag. */
class TagHistory {
  constructor(
    private readonly gateway: Client,
    private readonly tag: string,
    private readonly signal: AbortSignal,
  ) {}

  /** Returns up to `limit` points from one end of the span, and the part of the span that is left. */
  async read(
    { from, to }: Span,
    isBackward: boolean,
    limit: number,
    width = to - from,
  ): Promise<{ points: HistoryPoint[]; rest: Span }> {
    const found: HistoryPoint[] = [];
    for (let n = 0; from < to && found.length < limit && n < MAX_REQUESTS_PER_SEARCH; n++) {
      width = Math.min(width, to - from);
      const [since, until] = isBackward ? [to - width, to] : [from, from + width];
      const points = await this.allPointsIn(since, until);
      if (!points) {
        width = Math.ceil(width / 4);
        continue;
      }
      if (isBackward) points.reverse();
      const taken = points.slice(0, limit - found.length);
      found.push(...taken);
      const next = points[taken.length];
      if (isBackward) to = next ? timeOf(next) + 1 : since;
      else from = next ? timeOf(next) : until;
      width *= points.length === 0 ? 3 : 2;
    }
    return { points: found, rest: { from, to } };
  }

  /**
   * Widens a query to its bounds: the point that held at its earlier time, and the first point at or after its
   * later time. Without them, a tag that did not change in the range would have no values at all.
   */
  async withBounds(query: Query): Promise<{ cursor: Cursor; hasStartBound: boolean }> {
    const { start, end, isBackward } = query;
    const [earlier, later] = isBackward ? [end, start] : [start, end === start ? end + 1 : end];
    const first = earlier === undefined ? earlier : await this.nearest({ from: 0, to: earlier + 1 }, true);
    const last = later === undefined ? later : await this.nearest({ from: later, to: Date.now() + 1 }, false);
    const [startBound, endBound] = isBackward ? [last, first] : [first, last];
    const { from, to } = spanOf(query);
    const cursor = {
      from: first ?? from,
      to: last === undefined ? to : last + 1,
      missingEndBound: endBound === undefined ? (end ?? secondBeyond(start, query)) : undefined,
    };
    return { cursor, hasStartBound: startBound !== undefined };
  }

  private async nearest(span: Span, isBackward: boolean): Promise<number | undefined> {
    const [point] = (await this.read(span, isBackward, 1, BOUND_SEARCH_MS)).points;
    return point && timeOf(point);
  }

  /** Returns undefined if the range has too many points for one answer. */
  private async allPointsIn(from: number, to: number): Promise<HistoryPoint[] | undefined> {
    const [since, until] = [from, to].map((time) => new Date(time).toISOString());
    const canSplit = to - from > 1;
    try {
      const range = { since, until, maxPoints: MAX_POINTS };
      const { points, thinned } = await this.gateway.historyRange(this.tag, range, { signal: this.signal });
      return thinned && canSplit ? undefined : points.filter(({ carried }) => !carried);
    } catch (error) {
      // An answer holds fewer than MAX_POINTS points of a long array.
      if (error instanceof ProblemError && error.code === "too-large" && canSplit) return undefined;
      throw error;
    }
  }
}

/** Where a read has no end time, Part 11 puts the missing bound one second beyond the last value. */
function secondBeyond(time: number, { isBackward }: Query): number {
  return time + (isBackward ? -1000 : 1000);
}

/** Reads one answer's values. Without a cursor, it is the first answer. */
async function readPage(
  history: TagHistory,
  point: Point,
  query: Query,
  { returnBounds, numValuesPerNode }: ReadRawModifiedDetails,
  cursor: Cursor | undefined,
): Promise<{ values: DataValue[]; rest: Cursor }> {
  const limit = Math.min(numValuesPerNode || Infinity, LIMITS.valuesPerHistoryRead);
  const missingBound = (time: number): DataValue => bad(StatusCodes.BadBoundNotFound, new Date(time));
  const values: DataValue[] = [];
  if (!cursor && returnBounds) {
    const widened = await history.withBounds(query);
    cursor = widened.cursor;
    if (!widened.hasStartBound) values.push(missingBound(query.start));
  }
  const { points, rest } = await history.read(
    cursor ?? spanOf(query),
    query.isBackward,
    limit - values.length,
  );
  for (const { quality, value, timestamp } of points) {
    const isGood = quality === "good";
    values.push(
      isGood ? good(point, value, timestamp) : bad(StatusCodes.BadNoCommunication, new Date(timestamp)),
    );
  }
  let missingEndBound = cursor?.missingEndBound;
  if (missingEndBound === undefined) return { values, rest };
  const lastPoint = points.at(-1);
  if (query.end === undefined && lastPoint) missingEndBound = secondBeyond(timeOf(lastPoint), query);
  if (rest.from < rest.to || values.length === limit) return { values, rest: { ...rest, missingEndBound } };
  return { values: [...values, missingBound(missingEndBound)], rest };
}

export async function readHistory(
  gateway: Client,
  point: Point,
  { continuationPoint, indexRange }: HistoryReadValueId,
  request: HistoryReadRequest,
  signal: AbortSignal,
): Promise<HistoryReadResult> {
  const only = (statusCode: StatusCode): HistoryReadResult => new HistoryReadResult({ statusCode });
  const details = request.historyReadDetails;
  const isRaw = details instanceof ReadRawModifiedDetails && !details.isReadModified;
  if (point.history === undefined || !isRaw) return only(StatusCodes.BadHistoryOperationUnsupported);
  if (request.releaseContinuationPoints) return only(StatusCodes.Good);
  const query = queryOf(details);
  if (!query) return only(StatusCodes.BadHistoryOperationInvalid);
  const cursor = continuationPoint?.length ? decodeCursor(continuationPoint) : undefined;
  if (continuationPoint?.length && !cursor) return only(StatusCodes.BadContinuationPointInvalid);
  try {
    const history = new TagHistory(gateway, point.history, signal);
    const { values, rest } = await readPage(history, point, query, details, cursor);
    const dataValues = values.map((value) =>
      withTimestamps(applyIndexRange(indexRange, value), request.timestampsToReturn),
    );
    const next = encodeCursor(rest);
    return new HistoryReadResult({
      statusCode: values.length === 0 && !next ? StatusCodes.GoodNoData : StatusCodes.Good,
      historyData: new HistoryData({ dataValues }),
      continuationPoint: next,
    });
  } catch (error) {
    return only(statusOfFailure(error));
  }
}
