import { type Command, commands, type StationStatus } from "@kf2/pccc-commands";
import { hasStatus } from "../channel/failures.js";
import { readStatus } from "../diagnostics/status.js";
import { cancelled, HighwayError } from "../errors.js";
import { pause } from "../pause.js";
import type { Node, RunOptions } from "../stations/node.js";

const PAUSE_MS = 250;
/** A mode changes at the next I/O scan, which is far sooner than these looks take. */
const LOOKS = 20;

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

/** The station's own answer, which asking again will not change. */
export function isRefusal(error: unknown): error is HighwayError {
  return error instanceof HighwayError && error.code === "plc-error" && !hasStatus(error, "busy");
}

/** The way to one station, which outlasts noise and short outages. */
export class Sender {
  constructor(
    private readonly station: Node,
    private readonly options: RunOptions,
    private readonly patienceMs: number,
  ) {}

  once<Reply>(command: Step<Reply>): Promise<Reply> {
    return command.send(this.station, this.options);
  }

  /** Only for what does no harm when it is carried out twice. */
  async persist<Reply>(attempt: () => Promise<Reply>): Promise<Reply> {
    const deadline = performance.now() + this.patienceMs;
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

  /** The first status that is as expected, or the last one read. */
  async awaitStatus(isExpected: (status: StationStatus) => boolean): Promise<StationStatus> {
    for (let look = 1; ; look++) {
      const status = await this.persist(() => this.once(READ_STATUS));
      if (isExpected(status) || look === LOOKS) return status;
      await pause(PAUSE_MS);
    }
  }
}
