import { type Command, commands, type StationStatus } from "@kf2/pccc-commands";
import { hasStatus } from "../channel/failures.js";
import { readStatus } from "../diagnostics/status.js";
import { cancelled, HighwayError } from "../errors.js";
import { pause } from "../pause.js";
import type { Node, RunOptions } from "../stations/node.js";

const PAUSE_MS = 250;
/** How often the status is read to see a change of mode. The next I/O scan makes the change, long before the last. */
const STATUS_READS = 20;

/** A command with its fields filled in. */
export interface Step<Reply = unknown> {
  readonly name: string;
  send(station: Node, options: RunOptions): Promise<Reply>;
}

export function step<Request, Reply>(command: Command<Request, Reply>, request: Request): Step<Reply> {
  return { name: command.name, send: (station, options) => station.run(command, request, options) };
}

export const READ_STATUS: Step<StationStatus> = { name: commands.diagnosticStatus.name, send: readStatus };

export function mayHaveActed(error: unknown): boolean {
  return error instanceof HighwayError && error.outcome === "unknown";
}

/** Returns true for the station's own refusal, which asking again will not change. */
export function isRefusal(error: unknown): error is HighwayError {
  return error instanceof HighwayError && error.code === "plc-error" && !hasStatus(error, "busy");
}

/** Sends a transfer's commands to one station, and retries them through noise and short outages. */
export class RetryingSender {
  constructor(
    private readonly station: Node,
    private readonly options: RunOptions,
    private readonly retryForMs: number,
  ) {}

  once<Reply>(command: Step<Reply>): Promise<Reply> {
    return command.send(this.station, this.options);
  }

  /**
   * Repeats `attempt` until it succeeds or the time is up. Use it only for what is harmless if it is carried out twice.
   */
  async retry<Reply>(attempt: () => Promise<Reply>): Promise<Reply> {
    const deadline = performance.now() + this.retryForMs;
    for (;;) {
      if (this.options.signal?.aborted) throw cancelled();
      try {
        return await attempt();
      } catch (error) {
        if (!(error instanceof HighwayError) || isRefusal(error) || performance.now() >= deadline)
          throw error;
      }
      await pause(PAUSE_MS);
    }
  }

  /** Returns the first status that is as expected, or else the last one that was read. */
  async awaitStatus(isExpected: (status: StationStatus) => boolean): Promise<StationStatus> {
    for (let attempt = 1; ; attempt++) {
      const status = await this.retry(() => this.once(READ_STATUS));
      if (isExpected(status) || attempt === STATUS_READS) return status;
      await pause(PAUSE_MS);
    }
  }
}
