import type { Command } from "@kf2/pccc-commands";
import type { Peer } from "../channel/peer.js";
import { callOf } from "../channel/transaction.js";
import type { Scheduler } from "../scheduling/scheduler.js";

export interface RunOptions {
  /** Once aborted, the command is not sent. One that has been sent still ends with its reply. */
  readonly signal?: AbortSignal | undefined;
  /**
   * The first packet is not sent after this time, on the clock of `performance.now()`. The outcome is then `not-sent`.
   * The port's request timeout applies as well.
   */
  readonly deadline?: number | undefined;
  /** Marks the command as part of a long job, which yields to reads, writes and polling. */
  readonly background?: boolean | undefined;
  /** Sends the command only if the line is up. It neither dials a modem nor keeps a call up. */
  readonly passive?: boolean | undefined;
  /** Says whose command it is, for the line monitor. */
  readonly origin?: string | undefined;
  /** Sets the priority bit, which has an effect on Data Highway only. */
  readonly highPriority?: boolean | undefined;
  readonly replyTimeoutMs?: number | undefined;
  /** Called if the reply is late and the command has given up its place in the window. It may still be answered. */
  readonly onOverdue?: (() => void) | undefined;
}

/** Any station number on the network, configured or not. It takes commands as they are, with no permission checked. */
export class Node {
  constructor(
    protected readonly scheduler: Scheduler,
    protected readonly peer: Peer,
    /** The most data that the port carries to or from this station in one command. */
    readonly maxDataBytes = scheduler.channel.maxDataBytes,
  ) {}

  get number(): number {
    return this.peer.number;
  }

  /** The station's name in messages, such as "press (011)". */
  get label(): string {
    return this.peer.label;
  }

  /** Sends one command of the table, once. Rejects with HighwayError, or FieldError for a bad field. */
  async run<Request, Reply>(
    command: Command<Request, Reply>,
    request: Request,
    options: RunOptions = {},
  ): Promise<Reply> {
    const lane = options.background ? "job" : command.effect === "read" ? "read" : "write";
    return this.scheduler.send(this.peer, callOf(command, request), { ...options, lane });
  }
}
