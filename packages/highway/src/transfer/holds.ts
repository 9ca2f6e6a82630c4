import type { Mode, StationStatus } from "@kf2/pccc-commands";
import type { TransferStationState } from "./errors.js";
import { isRefusal, mayHaveActed, READ_STATUS, type RetryingSender, type Step } from "./sender.js";

/** A mode or privilege that a transfer takes from a station, and has to release. */
export interface Hold {
  /** The words that complete the sentence "The station is ...". */
  readonly state: string;
  /**
   * - `lock`: giving it back starts nothing.
   * - `transfer`: giving it back lets the processor run, so a half-written station keeps it.
   * - `stop`: as `transfer`, and a finished download keeps it too if asked not to restart.
   * - `halt`: a stop from a mode that is not known, which only a person may end.
   */
  readonly kind: "lock" | "transfer" | "stop" | "halt";
  readonly release: Step;
  /** Tells a person how to end the hold, if sending `release` is not the way. */
  readonly fix?: string;
  /** Returns true if the status shows the hold to be in force. It is left out if the status cannot show that. */
  showsIn?(status: StationStatus): boolean;
  /** Given the status just before the release, this says why the release is not safe now, if it is not. */
  objection?(status: StationStatus): string | undefined;
}

/** The controller that a transfer is about. */
export interface Subject {
  /** Its name at the start of a sentence, such as "Station press (011)". */
  readonly name: string;
  /** The mode that it reported before the transfer. */
  readonly mode: Mode | undefined;
  howToStart(mode: Mode): string;
}

/** How a transfer has left its station, or would leave it if it were cut off. */
export interface StationOutcome {
  readonly stationState: TransferStationState;
  /** The state in words, and what to do. */
  readonly message: string;
  /** The names of the commands that end what is still in force. */
  readonly releases: readonly string[];
  /** True if the station's status shows every hold that is still in force. */
  readonly showsInStatus: boolean;
}

export interface Ending extends StationOutcome {
  /** The mode in the last status that was read, if the station answered and reports one. */
  readonly mode: Mode | undefined;
  /** True if a release was tried and failed. */
  readonly isStuck: boolean;
}

export function isTransferring(status: StationStatus): boolean {
  return status.transferring === true;
}

function isRunning(mode: Mode | undefined): boolean {
  return mode === "run" || mode === "remote-run";
}

function advice(hold: Hold): string {
  return hold.fix ?? `send the command ${hold.release.name}`;
}

type StateReport = [state: TransferStationState, ...sentences: string[]];

function outcomeOf(left: readonly Hold[], [stationState, ...sentences]: StateReport): StationOutcome {
  return {
    stationState,
    message: sentences.filter(Boolean).join(" "),
    releases: left.map(({ release }) => release.name),
    showsInStatus: left.every(({ showsIn }) => showsIn),
  };
}

/** Keeps account of what a transfer has done to its station, and undoes what may safely be undone. */
export class Holds {
  memory: "untouched" | "half-written" | "loaded" = "untouched";
  /** The holds in the order in which they were taken. The value is true if it is not certain that one is in force. */
  private readonly taken = new Map<Hold, boolean>();
  private hasActed = false;
  private status: StationStatus | undefined;

  /**
   * `sender` does not heed the caller's abort signal. `earlier` is how a previous transfer may have left the
   * station: a failure of this one must not start what that one stopped.
   */
  constructor(
    private readonly subject: Subject,
    private readonly sender: RetryingSender,
    private readonly earlier: TransferStationState | undefined,
  ) {}

  /** True if a previous transfer has left the station stopped, or may have. */
  get wasLeftStopped(): boolean {
    return this.earlier === "stopped" || this.earlier === "unknown" || this.earlier === "half-written";
  }

  add(hold: Hold, inDoubt = false): void {
    this.taken.set(hold, inDoubt);
    this.hasActed = true;
  }

  /**
   * Says how the station may be left if the transfer is cut off after one more command, which takes `hold` or `erases`.
   */
  forecast({ hold, erases = false }: { hold?: Hold | undefined; erases?: boolean }): StationOutcome {
    const left = [...new Set([...this.taken.keys(), ...(hold ? [hold] : [])])].reverse();
    const isHalfWritten =
      erases || (this.memory === "untouched" ? this.earlier : this.memory) === "half-written";
    return outcomeOf(left, isHalfWritten ? this.halfWrittenReport() : this.stateReport([], left));
  }

  /** Rejects if the hold may still be in force. */
  async release(hold: Hold): Promise<void> {
    this.status = undefined;
    const refusal = await this.sender.retry(async () => {
      const objection = hold.objection?.(await this.sender.once(READ_STATUS));
      if (objection) throw new Error(objection);
      try {
        await this.sender.once(hold.release);
        return undefined;
      } catch (error) {
        // A station refuses to release a hold that it never granted, or that has already been released.
        if (isRefusal(error) && this.taken.get(hold) && (hold.showsIn || hold.kind === "lock")) return error;
        if (mayHaveActed(error)) this.taken.set(hold, true);
        throw error;
      }
    });
    this.status = await this.sender.awaitStatus((status) => !hold.showsIn?.(status)).catch(() => undefined);
    if (refusal && !this.status) throw refusal;
    if (this.status && hold.showsIn?.(this.status)) {
      throw refusal ?? new Error("The station accepted the command, but its status has not changed.");
    }
    this.taken.delete(hold);
  }

  /** Releases all that may be released, the last taken first. Never rejects. */
  async end(restart: boolean): Promise<Ending> {
    const kept: Hold[] = [];
    const stuck: Hold[] = [];
    let failure = "";
    this.status = undefined;
    for (const hold of [...this.taken.keys()].reverse()) {
      if (this.mustKeep(hold, restart) || (stuck.length > 0 && hold.kind !== "lock")) {
        kept.push(hold);
        continue;
      }
      await this.release(hold).catch((error: Error) => {
        stuck.push(hold);
        failure = `${hold.release.name} failed: ${error.message}`;
      });
    }
    if (stuck.length === 0) this.status ??= await this.sender.once(READ_STATUS).catch(() => undefined);
    const stateReport = this.isHalfWritten ? this.halfWrittenReport() : this.stateReport(kept, stuck);
    const mode = this.status?.mode;
    const faults = this.memory === "loaded" ? (this.status?.faults ?? []).map((fault) => `${fault}.`) : [];
    const stationOutcome = outcomeOf(
      [...stuck, ...kept],
      [...stateReport, mode ? `It reports ${mode} mode.` : "", ...faults, failure],
    );
    return { ...stationOutcome, mode, isStuck: stuck.length > 0 };
  }

  private get isHalfWritten(): boolean {
    if (this.memory !== "untouched") return this.memory === "half-written";
    return this.earlier === "half-written" && this.hasActed;
  }

  private mustKeep({ kind, showsIn }: Hold, restart: boolean): boolean {
    if (kind === "lock" || kind === "halt") return kind === "halt";
    if (this.isHalfWritten || kind === "transfer") return this.isHalfWritten;
    if (this.memory === "loaded") return !restart;
    return !showsIn && this.wasLeftStopped;
  }

  private halfWrittenReport(): StateReport {
    return [
      "half-written",
      `${this.subject.name} may hold an erased or half-written program, so it has not been restarted.`,
      "Do not start it: download an image again, to the end.",
    ];
  }

  private stateReport(kept: Hold[], stuck: Hold[]): StateReport {
    const station = this.subject.name;
    const left = [...stuck, ...kept];
    const states = left.map(({ state }) => state).join(" and ");
    const program = this.memory === "loaded" ? "holds the image, verified" : "has its program untouched";
    if (left.length > 0) {
      const isCertain = stuck.length === 0 && !kept.some((hold) => this.taken.get(hold));
      return [
        isCertain ? "stopped" : "unknown",
        `${station} ${program}, and ${isCertain ? "is" : "may still be"} ${states}.`,
        `When it is safe for the machine to move, ${left.map(advice).join(", then ")}.`,
      ];
    }
    if (!this.hasActed) {
      const state = this.wasLeftStopped
        ? "is as an earlier transfer left it"
        : "has not been changed or stopped";
      return ["unchanged", `${station} ${state}.`];
    }
    const released = `${station} ${program}, and every mode and privilege has been released.`;
    return this.memory === "loaded" ? this.loadedReport(released) : ["restored", released];
  }

  /** Releasing everything need not start a processor: an earlier transfer, its key or a fault may have stopped it. */
  private loadedReport(released: string): StateReport {
    const { status, subject, wasLeftStopped } = this;
    const mode = status?.mode ?? "unknown";
    if (isRunning(mode)) return ["restored", released];
    if (mode === "unknown") {
      const doubt = "Its mode could not be read, so check whether it is running.";
      return [wasLeftStopped ? "unknown" : "restored", released, doubt];
    }
    return [
      wasLeftStopped || isRunning(subject.mode) ? "stopped" : "restored",
      `${subject.name} holds the image, verified, but is not running.`,
      `When it is safe for the machine to move, ${subject.howToStart(mode)}.`,
    ];
  }
}
