import type { Area, PreparedWrite } from "@kf2/addressing";
import { hasStatus } from "../channel/failures.js";
import type { Call } from "../channel/transaction.js";
import { type FailureOutcome, HighwayError, type Result } from "../errors.js";
import type { StationReader } from "../reads/station-reader.js";
import type { Scheduler, SendOptions } from "../scheduling/scheduler.js";
import { type Packet, packetsOf } from "./packets.js";
import { WriteTurns } from "./write-turns.js";

export interface WriteOptions {
  /** Once aborted, no further packet is sent. */
  readonly signal?: AbortSignal | undefined;
  /**
   * On the clock of `performance.now()`. The first packet is not sent after it, and the outcome is then `not-sent`.
   * The port's request timeout applies as well.
   */
  readonly deadline?: number | undefined;
}

/** `written` counts the values that are certainly in the station. */
export type WriteResult =
  | { readonly outcome: "written"; readonly written: number }
  | { readonly outcome: FailureOutcome | "partial"; readonly written: number; readonly error: HighwayError };

type Send = <Reply>(call: Call<Reply>) => Promise<Reply>;

/** Sends one station's writes: in order, each packet once, and never late. */
export class StationWriter {
  private readonly turns: WriteTurns;
  /** The latest outage. A write that began before it sends nothing after it. */
  private interruption: { error: HighwayError } | undefined;

  constructor(
    private readonly scheduler: Pick<
      Scheduler,
      "queueLimit" | "refusal" | "deadline" | "arrivalTime" | "send"
    >,
    private readonly reader: StationReader,
  ) {
    this.turns = new WriteTurns(reader.peer, scheduler.queueLimit);
  }

  get waiting(): number {
    return this.turns.size;
  }

  interrupt(error: HighwayError): void {
    this.interruption = { error };
    this.turns.evict(error);
  }

  async write(write: PreparedWrite, options: WriteOptions): Promise<WriteResult> {
    const packets = packetsOf(this.reader.profile, write);
    let done: Packet | undefined;
    let current: Packet | undefined;
    try {
      await this.inTurn([write.area], options, async (send) => {
        for (current of packets) {
          await send(current.call);
          done = current;
        }
      });
      return { outcome: "written", written: write.elements };
    } catch (thrown) {
      if (!(thrown instanceof HighwayError)) throw thrown;
      // A bad address aborts a command where it stands, which in a single word is before anything changed.
      const error =
        current?.isSingleWord && hasStatus(thrown, "address") ? thrown.withOutcome("refused") : thrown;
      const outcome = done && error.outcome !== "unknown" ? "partial" : error.outcome;
      return { outcome, written: done?.elements ?? 0, error };
    }
  }

  /** Waits for the station's turn and checks the type of each area, then lets `work` send its commands. */
  async inTurn<T>(
    areas: readonly Area[],
    options: Omit<SendOptions, "lane">,
    work: (send: Send) => Promise<T>,
  ): Promise<T> {
    const { scheduler, reader, interruption } = this;
    const refusal = scheduler.refusal(reader.peer, "write");
    if (refusal) throw refusal;
    let deadline = scheduler.deadline(options.deadline);
    const send: Send = async (call) => {
      if (this.interruption && this.interruption !== interruption) throw this.interruption.error;
      return scheduler.send(reader.peer, call, { ...options, lane: "write", deadline });
    };
    return this.turns.run({ deadline, signal: options.signal }, async () => {
      for (const area of areas) await this.checkType(area, send);
      return work(async (call) => {
        // Whatever the outcome, no cached value can be trusted afterwards.
        const reply = await send(call).finally(() => reader.cache.clear());
        // A long write is given time for as long as it makes progress. A reply that lay waiting is not new progress.
        deadline = scheduler.deadline(undefined, scheduler.arrivalTime());
        return reply;
      });
    });
  }

  private async checkType(area: Area, send: Send): Promise<void> {
    const { types } = this.reader;
    const question = types.question(area, "write");
    const error = question ? types.learn(area, await resultOf(send(question))) : types.mismatch(area);
    if (error) throw error;
  }
}

async function resultOf<T>(promise: Promise<T>): Promise<Result<T>> {
  try {
    return { ok: true, value: await promise };
  } catch (error) {
    if (error instanceof HighwayError) return { ok: false, error };
    throw error;
  }
}
