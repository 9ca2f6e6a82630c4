import { LOCAL_STATION } from "../../config/index.js";
import { followTags } from "../../core/feeds/tag-feeds.js";
import type { Names } from "../../core/plant/plant.js";
import type { ReadResult } from "../../core/plant/reads.js";
import { rememberLast } from "../../core/remember-last.js";
import type { Batch } from "./types.js";

/** Points are saved this often, so a kill loses at most this much time and the commit that was under way. */
const BATCH_INTERVAL_MS = 1000;
/** A larger batch would hold up the lines while it is copied to the worker. */
const MAX_BATCH_POINTS = 20_000;
/** If the process has not run for this long, it was stopped or its host was paused, and changes were missed. */
const STALL_MS = 2500;
/** A wall clock that moves by more than this against the steady one has been set. */
const CLOCK_STEP_MS = 1000;

const emptyLists = (): Omit<Batch, "until"> => ({ tags: [], times: [], values: [] });

export interface RecordingHandlers {
  /** Never rejects. */
  save(batch: Batch): Promise<void>;
  /** The recording has ended by itself, at the last moment that it can vouch for. */
  onBreak(): void;
}

/** One unbroken stretch of watching the history tags: the process ran throughout, and nobody set the clock. */
export class Recording {
  private readonly ending = new AbortController();
  private readonly timer = setInterval(() => void this.flush(), BATCH_INTERVAL_MS);
  private readonly parseTime = rememberLast(Date.parse);
  private lists = emptyLists();
  private wallMs = Date.now();
  private steadyMs = performance.now();
  private savedUntil = this.wallMs;

  constructor(
    private readonly names: Names,
    private readonly handlers: RecordingHandlers,
  ) {
    void followTags(
      names,
      { owner: [this], signal: this.ending.signal, isWanted: (tag) => tag.history === true },
      (tag, result, lastGoodTime) => this.add(tag, result, lastGoodTime),
    );
  }

  /** Saves all that has happened so far. */
  async flush(): Promise<void> {
    if (this.isUnbroken()) await this.save();
  }

  /** Ends the recording, and drops what has not been saved. */
  stop(): void {
    clearInterval(this.timer);
    this.ending.abort();
  }

  private add(tag: string, result: ReadResult, lastGoodTime: string | undefined): void {
    if (!this.isUnbroken()) return;
    const { tags, times, values } = this.lists;
    const isGood = result.quality === "good";
    // A first reading may come from the cache, with a time from before the recording or from another clock.
    const readAt = isGood
      ? Math.max(this.parseTime(result.timestamp), this.savedUntil)
      : this.badSince(tag, lastGoodTime);
    tags.push(tag);
    times.push(Math.min(readAt, this.wallMs));
    values.push(isGood ? result.value : null);
    if (tags.length >= MAX_BATCH_POINTS) void this.save();
  }

  /** It takes seconds to learn that a line is silent, but the value has been unknown since its next reading was due. */
  private badSince(name: string, lastGoodTime: string | undefined): number {
    const tag = this.names.tags.get(name);
    // The gateway's own table is read only when it changes.
    if (!tag || lastGoodTime === undefined || tag.station === LOCAL_STATION) return this.wallMs;
    return this.parseTime(lastGoodTime) + tag.scanRateMs;
  }

  /** Moves the recording on to the present, or ends it if there is a break between the last look and now. */
  private isUnbroken(): boolean {
    if (this.ending.signal.aborted) return false;
    const [wallMs, steadyMs] = [Date.now(), performance.now()];
    const elapsed = steadyMs - this.steadyMs;
    if (elapsed <= STALL_MS && Math.abs(wallMs - this.wallMs - elapsed) <= CLOCK_STEP_MS) {
      this.wallMs = wallMs;
      this.steadyMs = steadyMs;
      return true;
    }
    void this.save();
    this.stop();
    this.handlers.onBreak();
    return false;
  }

  private save(): Promise<void> {
    const batch = { ...this.lists, until: this.wallMs };
    this.lists = emptyLists();
    this.savedUntil = this.wallMs;
    return this.handlers.save(batch);
  }
}
