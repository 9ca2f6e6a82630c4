import { foldName } from "../../../config/tags/catalog.js";
import type { Store } from "../../../core/storage/store.js";
import type { Batch, Stored } from "../types.js";
import { decoding, insertChunk, type Points } from "./chunks.js";

/** One step of sealing takes on about this many points, so that the next batch does not wait long. */
const POINTS_PER_STEP = 20_000;
/** Writing a chunk's row takes as long as sealing this many points. */
const CHUNK_EFFORT = 60;
const BATCHES_PER_PAGE = 50;

/** Points of one run that are in no chunk yet. */
export interface Piece extends Points {
  readonly run: number;
  /** Sealing has begun, so further points go to a new piece. */
  isClosed: boolean;
}

export interface Series {
  readonly id: number;
  readonly name: string;
  isSaved: boolean;
  /** Oldest first. */
  pieces: Piece[];
  lastRun: number;
  lastTime: number;
  lastValue: Stored;
}

type BatchPoints = [ids: number[], offsets: number[], values: Stored[]];

/**
 * The newest points. A batch is committed as one row, whatever the number of its tags, and is also kept here by tag.
 * Now and then each tag's points are sealed into a chunk, which is small and quick to query, and the batches go.
 */
export class Recent {
  /** The size of the batches since sealing last began. */
  bytes = 0;
  private readonly byName = new Map<string, Series>();
  /** This map saves working out the case-insensitive name for every point. */
  private readonly bySpelling = new Map<string, Series>();
  private lastTag = 0;
  private lastBatch = 0;
  private sealing: { readonly through: number; readonly left: Series[] } | undefined;

  /** Takes up the batches that the last process left. */
  constructor(private readonly store: Store) {
    const saved = new Map<number, { series: Series; through: number }>();
    const tags = "SELECT id, name, sealed_through AS through FROM tags ORDER BY id";
    for (const { id, name, through } of store.all<{ id: number; name: string; through: number }>(tags))
      saved.set(id, { series: this.create(id, name, true), through });
    const batches = "SELECT * FROM batches WHERE id > ? ORDER BY id LIMIT ?";
    for (let isMore = true; isMore; ) {
      type Row = { id: number; run: number; base: number; points: string };
      const page = store.all<Row>(batches, this.lastBatch, BATCHES_PER_PAGE);
      for (const { id, run, base, points } of page) {
        decoding(() => {
          const [ids, offsets, values] = JSON.parse(points) as BatchPoints;
          for (const [n, tag] of ids.entries()) {
            const { series, through } = saved.get(tag) as { series: Series; through: number };
            if (id > through) keep(series, run, base + (offsets[n] as number), values[n] as Stored);
          }
        });
        this.lastBatch = id;
        this.bytes += points.length;
      }
      isMore = page.length === BATCHES_PER_PAGE;
    }
  }

  get isSealing(): boolean {
    return this.sealing !== undefined;
  }

  find(name: string): Series | undefined {
    return this.byName.get(foldName(name));
  }

  /** Commits the batch, and extends its run. After a failure, the run must get no further batch. */
  async append(run: number, batch: Batch, runningMs: number): Promise<void> {
    const { store } = this;
    const base = batch.until;
    const owners: Series[] = [];
    const [ids, offsets, values]: BatchPoints = [[], [], []];
    let [since, until] = [base, base];
    for (const [n, name] of batch.tags.entries()) {
      const series = this.seriesOf(name);
      const value = batch.values[n] as Stored;
      const isSameRun = series.lastRun === run;
      if (isSameRun && value === series.lastValue) continue;
      // Within a run a tag's times always rise, even if the clock is nudged back.
      const time = Math.max(batch.times[n] as number, isSameRun ? series.lastTime + 1 : -Infinity);
      series.lastRun = run;
      series.lastTime = time;
      series.lastValue = value;
      since = Math.min(since, time);
      until = Math.max(until, time);
      owners.push(series);
      ids.push(series.id);
      offsets.push(time - base);
      values.push(value);
    }
    const unsaved = new Set(owners.filter((series) => !series.isSaved));
    const text = JSON.stringify([ids, offsets, values]);
    const id = await store.commit(() => {
      for (const tag of unsaved) store.run("INSERT INTO tags (id, name) VALUES (?, ?)", tag.id, tag.name);
      store.run(
        `UPDATE runs SET since = min(coalesce(since, ?1), ?1), until = max(coalesce(until, ?2), ?2), running_ms = ?3
         WHERE id = ?4`,
        ...[since, until, runningMs, run],
      );
      if (ids.length === 0) return undefined;
      return Number(store.run("INSERT INTO batches VALUES (NULL, ?, ?, ?)", run, base, text).lastInsertRowid);
    });
    if (id === undefined) return;
    for (const series of unsaved) series.isSaved = true;
    for (const [n, series] of owners.entries())
      keep(series, run, base + (offsets[n] as number), values[n] as Stored);
    this.lastBatch = id;
    this.bytes += text.length;
  }

  /** Seals some tags, and removes the batches once all have been. Batches may be appended meanwhile. */
  async sealSome(runningMs: number): Promise<void> {
    const { store, lastBatch } = this;
    if (!this.sealing) {
      const left = [...this.byName.values()].filter(({ pieces }) => pieces.length > 0);
      this.sealing = { through: lastBatch, left };
      this.bytes = 0;
    }
    const { through, left } = this.sealing;
    const step: [Series, Piece[]][] = [];
    let effort = 0;
    for (const series of left) {
      if (effort >= POINTS_PER_STEP) break;
      step.push([series, [...series.pieces]]);
      for (const piece of series.pieces) {
        piece.isClosed = true;
        effort += piece.times.length + CHUNK_EFFORT;
      }
    }
    await store.commit(() => {
      for (const [{ id }, pieces] of step) {
        for (const piece of pieces) insertChunk(store, id, piece.run, piece, runningMs);
        store.run("UPDATE tags SET sealed_through = ? WHERE id = ?", lastBatch, id);
      }
      if (step.length === left.length) store.run("DELETE FROM batches WHERE id <= ?", through);
    });
    for (const [series, pieces] of step) series.pieces = series.pieces.slice(pieces.length);
    left.splice(0, step.length);
    if (left.length === 0) this.sealing = undefined;
  }

  private seriesOf(name: string): Series {
    let series = this.bySpelling.get(name);
    if (!series) {
      series = this.find(name) ?? this.create(this.lastTag + 1, foldName(name), false);
      this.bySpelling.set(name, series);
    }
    return series;
  }

  private create(id: number, name: string, isSaved: boolean): Series {
    const series = { id, name, isSaved, pieces: [], lastRun: 0, lastTime: 0, lastValue: null };
    this.byName.set(name, series);
    this.lastTag = id;
    return series;
  }
}

function keep(series: Series, run: number, time: number, value: Stored): void {
  const piece = series.pieces.at(-1);
  if (piece?.run === run && !piece.isClosed) {
    piece.times.push(time);
    piece.values.push(value);
  } else {
    series.pieces.push({ run, times: [time], values: [value], isClosed: false });
  }
}
