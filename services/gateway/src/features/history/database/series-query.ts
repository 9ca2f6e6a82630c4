import { setImmediate as nextTurn } from "node:timers/promises";
import type { Store } from "../../../core/storage/store.js";
import type { Point, Stored } from "../types.js";
import { allPointsOf, type ChunkRow, decoding, outlineOf, pointsOf } from "./chunks.js";
import type { Series } from "./recent.js";
import { Thinner } from "./thinning.js";

const CHUNKS_PER_PAGE = 200;
/** A query lets batches be committed this often. */
const TURN_MS = 20;
const CHUNK_COLUMNS = "id, tag, run, first, last, outline";

interface Run {
  readonly id: number;
  readonly since: number;
  /** The first time that it does not cover. */
  readonly end: number;
}

export interface Range {
  readonly since: number;
  readonly until: number;
  readonly now: number;
  /** The run that is being recorded, and so reaches up to `now`. */
  readonly liveRun: number | undefined;
}

/** One query about one tag. No chunk may be added or removed while it runs. */
export class SeriesQuery {
  /** The points that are in no chunk, by run: the remnant and the recent ones. */
  private readonly loose = new Map<number, Point[]>();
  private turnedAt = performance.now();

  constructor(
    private readonly store: Store,
    private readonly series: Series,
    private readonly range: Range,
  ) {
    const { remnant } =
      store.get<{ remnant: string | null }>("SELECT remnant FROM tags WHERE id = ?", series.id) ?? {};
    if (remnant) {
      const [run, time, value] = decoding(() => [...JSON.parse(remnant)] as [number, number, Stored]);
      this.loose.set(run, [{ time, value }]);
    }
    for (const piece of series.pieces)
      this.loose.set(piece.run, (this.loose.get(piece.run) ?? []).concat(pointsOf(piece)));
  }

  /** Some good value of the tag, by which to judge the size of an answer. */
  sample(): Stored {
    const sql = `SELECT ${CHUNK_COLUMNS} FROM chunks WHERE tag = ? ORDER BY run DESC, last DESC LIMIT 10`;
    const sealed = this.store.all<ChunkRow>(sql, this.series.id).flatMap(outlineOf);
    return [...this.loose.values(), sealed].flat().find(({ value }) => value !== null)?.value ?? null;
  }

  async collect(maxPoints: number): Promise<Thinner> {
    const { since, until, now, liveRun } = this.range;
    const { first, last } = this.extent();
    const thinner = new Thinner(maxPoints, Math.max(since, first), Math.min(until, last));
    if (since >= until) return thinner;
    const runs = this.runs();
    let hasStart = false;
    const add = (point: Point): void => {
      hasStart ||= point.time === since;
      thinner.add(point);
    };
    for (const run of runs) {
      await this.walk(run, thinner, add);
      const final = run.end < until && run.id !== liveRun && this.pointBefore(run.id, run.end);
      if (!final) continue;
      // Runs overlap after the clock was set back. Where one ends inside another, the other's value holds again.
      const other = this.stateAt(runs, run.end);
      if (other !== undefined) add({ time: run.end, value: other, isCarried: true });
      else if (final.value !== null) add({ time: run.end, value: null });
    }
    if (!hasStart && first < since) {
      const value = this.stateAt(runs, since);
      if (value !== undefined || since <= now)
        thinner.add({ time: since, value: value ?? null, isCarried: true });
    }
    return thinner;
  }

  /** The times of the tag's first and last points. */
  private extent(): { first: number; last: number } {
    const sql = "SELECT min(first) AS first, max(last) AS last FROM chunks WHERE tag = ?";
    const sealed = this.store.get<{ first: number | null; last: number | null }>(sql, this.series.id);
    let [first, last] = [sealed?.first ?? Infinity, sealed?.last ?? -Infinity];
    for (const points of this.loose.values()) {
      first = Math.min(first, (points[0] as Point).time);
      last = Math.max(last, (points.at(-1) as Point).time);
    }
    return { first, last };
  }

  /** Those that touch the range, in the order in which they were recorded. */
  private runs(): Run[] {
    const { since, until, now, liveRun = 0 } = this.range;
    const sql = `SELECT id, since, until + 1 AS end FROM runs WHERE since < ? AND (until + 1 >= ? OR id = ?) ORDER BY id`;
    return this.store
      .all<Run>(sql, until, since, liveRun)
      .map((run) => (run.id === liveRun ? { ...run, end: Math.max(run.end, now + 1) } : run));
  }

  /** What held just before a time, by the newest run that covers it. Undefined if none was recording the tag. */
  private stateAt(runs: readonly Run[], time: number): Stored | undefined {
    const covering = runs.filter(({ since, end }) => since < time && time < end);
    return covering.map(({ id }) => this.pointBefore(id, time)).findLast((point) => point)?.value;
  }

  private pointBefore(run: number, time: number): Point | undefined {
    const { store, series } = this;
    const isBefore = (point: Point): boolean => point.time < time;
    const select = `SELECT ${CHUNK_COLUMNS} FROM chunks WHERE tag = ? AND run = ?`;
    const across = store.get<ChunkRow>(`${select} AND last >= ? ORDER BY last LIMIT 1`, series.id, run, time);
    if (across && across.first < time) return allPointsOf(store, across).findLast(isBefore);
    const before = store.get<ChunkRow>(
      `${select} AND last < ? ORDER BY last DESC LIMIT 1`,
      series.id,
      run,
      time,
    );
    const loose = this.loose.get(run)?.findLast(isBefore);
    return before && before.last > (loose?.time ?? -Infinity) ? outlineOf(before).at(-1) : loose;
  }

  /** Gives the run's points within the range to `add`, but of a chunk that is thinned whole only its outline. */
  private async walk(run: Run, thinner: Thinner, add: (point: Point) => void): Promise<void> {
    const { store, series } = this;
    const { since, until } = this.range;
    const addAll = (points: readonly Point[]): void => {
      for (const point of points) if (point.time >= since && point.time < until) add(point);
    };
    const sql = `SELECT ${CHUNK_COLUMNS} FROM chunks WHERE tag = ? AND run = ? AND last >= ? ORDER BY last LIMIT ?`;
    for (let from = since; from < until; ) {
      const page = store.all<ChunkRow>(sql, series.id, run.id, from, CHUNKS_PER_PAGE);
      for (const chunk of page) {
        const { first, last } = chunk;
        if (first >= until) break;
        const isOutlined = first > since && last < until && thinner.needsOnlyOutline(first, last);
        addAll(isOutlined ? outlineOf(chunk) : allPointsOf(store, chunk));
        if (this.isTurnOver()) await nextTurn();
      }
      from = (page[CHUNKS_PER_PAGE - 1]?.last ?? until) + 1;
    }
    addAll(this.loose.get(run.id) ?? []);
    if (this.isTurnOver()) await nextTurn();
  }

  private isTurnOver(): boolean {
    if (performance.now() - this.turnedAt < TURN_MS) return false;
    this.turnedAt = performance.now();
    return true;
  }
}
