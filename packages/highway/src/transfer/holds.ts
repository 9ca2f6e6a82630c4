import type { Mode, StationStatus } from "@kf2/pccc-commands";
import type { TransferStationState } from "./errors.js";
import { isRefusal, mayHaveActed, READ_STATUS, type Sender, type Step } from "./sender.js";

/** Something that a transfer takes from a station and has to release. */
export interface Hold {
  /** Completes "The station is ...". */
  readonly state: string;
  /**
   * - `lock`: giving it back starts nothing.
   * - `transfer`: giving it back lets the processor run, so a half-written station keeps it.
   * - `stop`: as `transfer`, and a finished download keeps it too if asked not to restart.
   * - `halt`: a stop from a mode that is not known, which only a person may end.
   */
  readonly kind: "lock" | "transfer" | "stop" | "halt";
  readonly release: Step;
  /** What a person does instead, if not just to send `release`. */
  readonly fix?: string;
  /** Left out if the status does not tell. */
  showsIn?(status: StationStatus): boolean;
  /** Given the status just before the release, this says why the release is not safe now, if it is not. */
  objection?(status: StationStatus): string | undefined;
}

/** How a transfer has left its station, or would leave it if it were cut off. */
export interface Aftermath {
  readonly stationState: TransferStationState;
  /** The state in words, and what to do. */
  readonly message: string;
  /** The names of the commands that end what is still in force. */
  readonly releases: readonly string[];
  /** Whether the station's status shows all that is still in force. */
  readonly showsInStatus: boolean;
}

export interface Ending extends Aftermath {
  /** From the last status read, if the station answered and reports one. */
  readonly mode: Mode | undefined;
  /** A release was tried and failed. */
  readonly isStuck: boolean;
}

export function isTransferring(status: StationStatus): boolean {
  return status.transferring === true;
}

function advice(hold: Hold): string {
  return hold.fix ?? `send the command ${hold.release.name}`;
}

type Verdict = [state: TransferStationState, ...sentences: string[]];

function aftermathOf(left: readonly Hold[], [stationState, ...sentences]: Verdict): Aftermath {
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
  /** In the order taken; true where it is not certain that the hold is in force. */
  private readonly taken = new Map<Hold, boolean>();
  private hasActed = false;
  private status: StationStatus | undefined;

  /**
   * `sender` does not heed the caller's abort signal. `earlier` is how a previous transfer may have left the
   * station: a failure of this one must not start what that one stopped.
   */
  constructor(
    private readonly label: string,
    private readonly sender: Sender,
    private readonly earlier: TransferStationState | undefined,
  ) {}

  /** A previous transfer has left the station stopped, or may have. */
  get wasLeftStopped(): boolean {
    return this.earlier === "stopped" || this.earlier === "unknown" || this.earlier === "half-written";
  }

  add(hold: Hold, inDoubt = false): void {
    this.taken.set(hold, inDoubt);
    this.hasActed = true;
  }

  /** How the station may be left if the transfer is cut off after one more command, which takes `hold` or `erases`. */
  forecast({ hold, erases = false }: { hold?: Hold | undefined; erases?: boolean }): Aftermath {
    const left = [...new Set([...this.taken.keys(), ...(hold ? [hold] : [])])].reverse();
    const isUnsound = erases || (this.memory === "untouched" ? this.earlier : this.memory) === "half-written";
    return aftermathOf(left, isUnsound ? this.unsoundVerdict() : this.verdict([], left));
  }

  /** Rejects if the hold may still be in force. */
  async release(hold: Hold): Promise<void> {
    this.status = undefined;
    const refusal = await this.sender.persist(async () => {
      const objection = hold.objection?.(await this.sender.once(READ_STATUS));
      if (objection) throw new Error(objection);
      try {
        await this.sender.once(hold.release);
        return undefined;
      } catch (error) {
        // A station refuses to release what it never gave, or has been released already.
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
    const verdict = this.isUnsound ? this.unsoundVerdict() : this.verdict(kept, stuck);
    const mode = this.status?.mode;
    const aftermath = aftermathOf(
      [...stuck, ...kept],
      [...verdict, mode ? `It reports ${mode} mode.` : "", failure],
    );
    return { ...aftermath, mode, isStuck: stuck.length > 0 };
  }

  private get isUnsound(): boolean {
    if (this.memory !== "untouched") return this.memory === "half-written";
    return this.earlier === "half-written" && this.hasActed;
  }

  private mustKeep({ kind, showsIn }: Hold, restart: boolean): boolean {
    if (kind === "lock" || kind === "halt") return kind === "halt";
    if (this.isUnsound || kind === "transfer") return this.isUnsound;
    if (this.memory === "loaded") return !restart;
    return !showsIn && this.wasLeftStopped;
  }

  private unsoundVerdict(): Verdict {
    return [
      "half-written",
      `Station ${this.label} may hold an erased or half-written program, so it has not been restarted.`,
      "Do not start it: download an image again, to the end.",
    ];
  }

  private verdict(kept: Hold[], stuck: Hold[]): Verdict {
    const station = `Station ${this.label}`;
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
    if (!this.hasActed) return ["unchanged", `${station} has not been changed or stopped.`];
    return ["restored", `${station} ${program}, and every mode and privilege has been released.`];
  }
}
