import type { Hold, Holds, StationOutcome } from "./holds.js";
import { isRefusal, mayHaveActed, type RetryingSender, type Step } from "./sender.js";

export type TransferPhase = "preparing" | "reading" | "writing" | "verifying" | "releasing";

/** `done` and `total` count the bytes of this phase; both are 0 while preparing and releasing. */
export interface TransferProgress {
  readonly phase: TransferPhase;
  readonly done: number;
  readonly total: number;
}

/** This EXT STS means "condition already exists". */
const ALREADY_SO = 0x0d;

/** Gives a family's procedure the means to send commands, take holds and report progress. */
export class TransferSession {
  constructor(
    readonly sender: RetryingSender,
    readonly holds: Holds,
    readonly warnings: string[],
    readonly report: (progress: TransferProgress) => void,
    private readonly beforeChange: ((forecast: StationOutcome) => Promise<void>) | undefined,
    /** The most data that the port carries in one command. */
    readonly maxDataBytes: number,
  ) {}

  /**
   * Sends a command that puts the station in a state, and so is safe to repeat. The hold counts as taken as soon as the
   * command may have arrived. No reply is returned if the station was in that state already.
   */
  async take<Reply>(command: Step<Reply>, hold: Hold): Promise<Reply | undefined> {
    await this.beforeChange?.(this.holds.forecast({ hold }));
    return this.ensure(command, (inDoubt) => this.holds.add(hold, inDoubt));
  }

  /** Works like `take`, for a command that destroys the program in the station. */
  async erase(command: Step, hold?: Hold): Promise<void> {
    await this.beforeErasing(hold);
    await this.ensure(command, (inDoubt) => {
      this.holds.memory = "half-written";
      if (hold) this.holds.add(hold, inDoubt);
    });
  }

  /** Await this before any command that changes the station's memory. */
  async beforeErasing(hold?: Hold): Promise<void> {
    if (hold || this.holds.memory !== "half-written")
      await this.beforeChange?.(this.holds.forecast({ hold, erases: true }));
  }

  private ensure<Reply>(command: Step<Reply>, acted: (inDoubt: boolean) => void): Promise<Reply | undefined> {
    return this.sender.retry(async () => {
      const reply = await this.sender.once(command).catch((error: unknown) => {
        if (isRefusal(error) && error.extSts === ALREADY_SO) return undefined;
        if (mayHaveActed(error)) acted(true);
        throw error;
      });
      acted(false);
      return reply;
    });
  }
}
