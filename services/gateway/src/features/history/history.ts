import type { Logger } from "pino";
import { type Config, DEFAULTS, type Retention, type Tag } from "../../config/index.js";
import type { Part } from "../../core/parts.js";
import type { Names } from "../../core/plant/plant.js";
import { type ErrorView, Problem } from "../../core/problem.js";
import { faultLogger, StorageError, slowDisk } from "../../core/storage/error.js";
import { StorageThread } from "../../core/storage/thread.js";
import { within } from "../../core/within.js";
import type { HistoryDatabase } from "./database/database.js";
import { Recording } from "./recording.js";
import type { HistoryAnswer, HistoryQuery } from "./types.js";

const RETRY_MS = 5000;
const QUERY_TIMEOUT_MS = 30_000;
const MAX_WAITING_QUERIES = 200;

/**
 * Records the tags that have `history: true`, and answers queries about them. Its faults reach nothing else:
 * it stops recording, says why, and tries again.
 */
export class History implements Part {
  private readonly thread: StorageThread<HistoryDatabase>;
  private recording: Recording | undefined;
  /** Rises with each start and stop of recording, so that late news of an earlier one is ignored. */
  private attempt = 0;
  private retryTimer: NodeJS.Timeout | undefined;
  private recordingFault: StorageError | undefined;
  /** Damage that a query has found. Recording may go on beside it. */
  private damage: StorageError | undefined;
  private waitingQueries = 0;
  private isWanted = false;
  private retention: Retention = DEFAULTS.history;
  /** It is called once for each new fault, and with undefined when recording works again. */
  private readonly onFault: (fault: StorageError | undefined) => void;

  constructor(
    private readonly names: Names,
    dataDir: string,
    log: Logger,
  ) {
    this.onFault = faultLogger(log, "history");
    const script = new URL("./history.worker.js", import.meta.url);
    this.thread = new StorageThread({ subject: "history", script, settings: { dataDir } });
  }

  start(config: Config): void {
    this.reconfigure(config);
  }

  reconfigure({ tags, history }: Config): void {
    this.retention = history ?? DEFAULTS.history;
    if (!tags.all.some((tag) => tag.history)) this.stop();
    else if (!this.isWanted) void this.record();
  }

  stop(): void {
    void this.recording?.flush();
    this.isWanted = false;
    this.recording?.stop();
    this.attempt++;
    clearTimeout(this.retryTimer);
    this.recordingFault = this.damage = undefined;
  }

  close(): Promise<void> {
    return this.thread.close();
  }

  problems(): ErrorView[] {
    const fault = this.recordingFault ?? this.damage;
    return fault ? [{ code: fault.code, detail: fault.message }] : [];
  }

  /** All that is in the answer is on the disk. */
  async query(tag: Tag, query: HistoryQuery): Promise<HistoryAnswer> {
    if (this.waitingQueries >= MAX_WAITING_QUERIES) {
      const detail = `${MAX_WAITING_QUERIES} history queries are waiting already. Send fewer at a time.`;
      throw new Problem("queue-full", detail, { retryAfterMs: 1000 });
    }
    const answer = await within(QUERY_TIMEOUT_MS, this.ask(tag, query));
    if (!answer) throw slowDisk("history");
    if ("text" in answer) return answer;
    throw new Problem(
      "too-large",
      `The values of ${tag.name} are so long that an answer holds only ${answer.mostPoints} of them. Lower maxPoints to that, or ask for a shorter time.`,
    );
  }

  private async ask(tag: Tag, query: HistoryQuery): ReturnType<HistoryDatabase["query"]> {
    this.waitingQueries++;
    try {
      await this.recording?.flush();
      return await this.thread.call("query", tag.name, query, Date.now(), !this.recordingFault);
    } catch (error) {
      if (error instanceof StorageError && error.fault === "damaged") {
        if (this.problems().length === 0) this.onFault(error);
        this.damage = error;
      }
      throw error;
    } finally {
      this.waitingQueries--;
    }
  }

  private async record(): Promise<void> {
    this.isWanted = true;
    const attempt = ++this.attempt;
    const { thread } = this;
    /** Whether the call succeeded, and still matters. */
    const settle = (call: Promise<void>): Promise<boolean> =>
      call.then(
        () => attempt === this.attempt,
        (error: unknown) => {
          if (attempt === this.attempt) this.fail(error);
          return false;
        },
      );
    // Nothing is polled until the file has taken a commit, so a history that cannot record costs the line nothing.
    if (!(await settle(thread.call("beginRun", this.retention)))) return;
    this.recording = new Recording(this.names, {
      save: async (batch) => {
        if (await settle(thread.call("append", batch, this.retention))) this.report(undefined);
      },
      onBreak: () => void this.record(),
    });
  }

  private fail(error: unknown): void {
    this.attempt++;
    this.recording?.stop();
    this.retryTimer = setTimeout(() => void this.record(), RETRY_MS);
    const unexpected = `The history failed unexpectedly: ${error}`;
    this.report(
      error instanceof StorageError ? error : new StorageError("history", "unavailable", unexpected),
    );
  }

  private report(fault: StorageError | undefined): void {
    if (fault?.code === this.recordingFault?.code) return;
    this.recordingFault = fault;
    this.damage = undefined;
    this.onFault(fault);
  }
}
