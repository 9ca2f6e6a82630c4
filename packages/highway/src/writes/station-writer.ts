import type { Area, PreparedWrite, WriteStep } from "@kf2/addressing";
import { hasStatus } from "../channel/failures.js";
import type { Call } from "../channel/transaction.js";
import { type FailureOutcome, HighwayError, type Result } from "../errors.js";
import type { Profile } from "../families/profile.js";
import type { StationReader } from "../reads/station-reader.js";
import type { Scheduler, SendOptions } from "../scheduling/scheduler.js";
import { WriteQueue } from "./write-queue.js";

export interface WriteOptions {
  /** Once aborted, no further packet is sent. */
  readonly signal?: AbortSignal | undefined;
  /**
   * The first packet is not sent after this time, on the clock of `performance.now()`. The outcome is then `not-sent`.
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
  private readonly queue: WriteQueue;
  /** The latest outage. A write that began before it sends nothing after it. */
  private interruption: { error: HighwayError } | undefined;

  constructor(
    private readonly scheduler: Pick<
      Scheduler,
      "queueLimit" | "refusal" | "deadline" | "arrivalTime" | "send"
    >,
    private readonly reader: StationReader,
  ) {
    this.queue = new WriteQueue(reader.peer, scheduler.queueLimit);
  }

  get waiting(): number {
    return this.queue.size;
  }

  interrupt(error: HighwayError): void {
    this.interruption = { error };
    this.queue.failWaiting(error);
  }

  async write(write: PreparedWrite, options: WriteOptions): Promise<WriteResult> {
    const packets = packetsOf(this.reader.profile, write);
    let done: Packet | undefined;
    let current: Packet | undefined;
    try {
      await this.runInOrder([write.area], options, async (send) => {
        for (current of packets) {
          await send(current.call);
          done = current;
        }
      });
      return { outcome: "written", written: write.elements };
    } catch (thrown) {
      if (!(thrown instanceof HighwayError)) throw thrown;
      // A bad address stops a command partway. If the command writes a single word, nothing can have changed by then.
      const error =
        current?.isSingleWord && hasStatus(thrown, "address") ? thrown.withOutcome("refused") : thrown;
      const outcome = done && error.outcome !== "unknown" ? "partial" : error.outcome;
      return { outcome, written: done?.elements ?? 0, error };
    }
  }

  /**
   * Waits for the station's earlier writes and checks the type of each area, and then lets `work` send its commands.
   */
  async runInOrder<T>(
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
    return this.queue.run({ deadline, signal: options.signal }, async () => {
      for (const area of areas) await this.checkType(area, send);
      return work(async (call) => {
        // Whatever the outcome, no cached value can be trusted afterwards.
        const reply = await send(call).finally(() => reader.cache.clear());
        // A long write is given time for as long as it makes progress. That counts from when the reply arrived, which
        // may be long ago if the process was stopped.
        deadline = scheduler.deadline(undefined, scheduler.arrivalTime());
        return reply;
      });
    });
  }

  private async checkType(area: Area, send: Send): Promise<void> {
    const { types } = this.reader;
    const typeRead = types.typeRead(area, "write");
    const error = typeRead ? types.learn(area, await resultOf(send(typeRead))) : types.mismatch(area);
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

interface Packet {
  readonly call: Call;
  /** How many of the caller's values are written once this packet is. */
  readonly elements: number;
  /** True if the packet changes only one word, and so cannot be carried out in part. */
  readonly isSingleWord: boolean;
}

/** Cuts a write into commands, between values only. All are encoded before the first is sent. */
function packetsOf(profile: Profile, { area, steps }: PreparedWrite): Packet[] {
  return steps.flatMap((step) => {
    if (step.kind === "words") return wordPackets(profile, area, step);
    const call = profile.writeBits(area, step.word, step.set, step.reset);
    return [{ call, elements: step.elements, isSingleWord: true }];
  });
}

function wordPackets(profile: Profile, area: Area, step: WriteStep & { kind: "words" }): Packet[] {
  const { start, data, unitWords, elements } = step;
  const totalWords = data.length / 2;
  const packetWords = Math.max(1, Math.floor(profile.maxWriteWords(area, start) / unitWords)) * unitWords;
  const packets: Packet[] = [];
  for (let offsetWords = 0; offsetWords < totalWords; offsetWords += packetWords) {
    const end = Math.min(offsetWords + packetWords, totalWords);
    packets.push({
      call: profile.write(area, {
        start,
        totalWords,
        offsetWords,
        data: data.subarray(2 * offsetWords, 2 * end),
      }),
      elements: elements - (totalWords - end) / unitWords,
      isSingleWord: end - offsetWords === 1,
    });
  }
  return packets;
}
