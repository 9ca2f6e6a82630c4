import { formatStationNumber } from "@kf2/addressing";
import { type Message, replyTo } from "@kf2/pccc-commands";
import type { Logger } from "pino";
import type { BridgeConfig } from "../../config/index.js";
import type { ArrivalTime } from "../../core/arrival-clock.js";
import type { SendDeadline } from "../../core/changes/caller.js";
import type { Changes } from "../../core/changes/changes.js";
import type { CommandChange } from "../../core/changes/commands.js";
import type { PlantPort } from "../../core/plant/plant-port.js";
import { Problem, problemOf } from "../../core/problem.js";
import { classify, type Read } from "./classify.js";
import type { SharedReads } from "./shared-reads.js";
import { statusOf } from "./statuses.js";

/** Commands of one client that may await their replies. */
export const MAX_OUTSTANDING = 16;
/** Most clients give up after about this long without saying so, and a write must not follow that. */
const USUAL_CLIENT_TIMEOUT_MS = 4000;

/** Failures that are the line's or the station's, which the port's own log covers. */
const NOT_REFUSALS = [
  "cancelled",
  "timeout",
  "port-down",
  "station-demoted",
  "link-failed",
  "undeliverable",
  "plc-error",
];

/** How a bridge's changes reach the stations. */
export interface ChangePath {
  readonly changes: Changes;
  readonly arrivalTime: ArrivalTime;
}

/** What a client needs of its bridge. */
export interface ClientHost {
  readonly port: PlantPort;
  readonly config: BridgeConfig;
  readonly changePath: ChangePath;
  readonly reads: SharedReads;
  readonly counts: { commands: number };
  readonly log: Logger;
  refused(client: BridgeClient, what: string, problem: Problem): void;
}

export interface RelayOptions {
  /** How long the client waits, if it said. */
  readonly timeoutMs?: number | undefined;
  /** Aborted if the client gives up this command, though it stays connected. */
  readonly signal?: AbortSignal | undefined;
}

export interface Relayed {
  /** With the client's own SRC and TNS. */
  readonly reply: Message;
  /** Whether it was a change that reached the station, or may have. */
  readonly mayHaveChanged: boolean;
}

/** One client of a bridge. */
export class BridgeClient {
  readonly since = new Date().toISOString();
  commands = 0;
  private readonly presence = new AbortController();
  private readonly cancels = new Set<AbortController>();
  /** The end of its changes so far. A read waits for that, so that it does not overtake them. */
  private changesEnded: Promise<unknown> | undefined;

  constructor(
    private readonly bridge: ClientHost,
    readonly address: string,
  ) {}

  /** Aborted once the client has gone. */
  get signal(): AbortSignal {
    return this.presence.signal;
  }

  leave(): void {
    this.presence.abort();
    for (const cancel of this.cancels) cancel.abort();
  }

  /** Sends a command to the station that its DST names. A failure is a reply with an STS. */
  async relay(command: Message, options: RelayOptions = {}): Promise<Relayed> {
    const cancel = new AbortController();
    const abort = (): void => cancel.abort();
    if (this.signal.aborted || options.signal?.aborted) abort();
    options.signal?.addEventListener("abort", abort);
    this.cancels.add(cancel);
    this.commands++;
    this.bridge.counts.commands++;
    let isChange = false;
    let what: string | undefined;
    try {
      if (this.cancels.size > MAX_OUTSTANDING) {
        throw new Problem(
          "queue-full",
          `A client may have ${MAX_OUTSTANDING} commands open at once. Set it to send fewer.`,
        );
      }
      const classified = classify(this.bridge.port, command);
      isChange = "change" in classified;
      what =
        "change" in classified
          ? `${classified.name} for station ${formatStationNumber(command.dst)}`
          : undefined;
      const body = await ("change" in classified
        ? this.change(classified.change, cancel.signal, options.timeoutMs)
        : this.read(command, cancel.signal, classified.read));
      return { reply: replyTo(command, 0, body), mayHaveChanged: isChange };
    } catch (error) {
      const problem = this.problemOf(error);
      const mayHaveChanged = isChange && problem.facts.outcome === "unknown";
      return { reply: this.refuse(command, problem, what, mayHaveChanged), mayHaveChanged };
    } finally {
      options.signal?.removeEventListener("abort", abort);
      this.cancels.delete(cancel);
    }
  }

  /** The reply that tells of a failure. */
  refuse(command: Message, problem: Problem, what = "a command", mayHaveChanged = false): Message {
    if (!NOT_REFUSALS.includes(problem.code)) this.bridge.refused(this, what, problem);
    const { sts, body } = statusOf(problem, mayHaveChanged);
    return replyTo(command, sts, body);
  }

  private get origin(): string {
    return `${this.bridge.config.name} ${this.address}`;
  }

  private async read({ dst, cmd, body }: Message, signal: AbortSignal, send: Read): Promise<Uint8Array> {
    if (this.changesEnded) await this.changesEnded;
    if (signal.aborted) throw new Problem("cancelled", "The client has gone.");
    // A read that began before a change ended may bring the old value, so it is not shared with a later one.
    const identity = `${this.bridge.changePath.changes.ended} ${dst} ${cmd} ${body}`;
    return this.bridge.reads.read(identity, this, signal, (shared) =>
      send({ signal: shared, origin: this.origin }),
    );
  }

  private change(
    change: CommandChange<Uint8Array>,
    signal: AbortSignal,
    timeoutMs?: number,
  ): Promise<Uint8Array> {
    const { changePath, port, config } = this.bridge;
    // A client may overstate how long it waits: nodepccc says 9.2 s, and gives up after 4.5.
    const waitMs = Math.min(port.config.requestTimeoutMs ?? USUAL_CLIENT_TIMEOUT_MS, timeoutMs ?? Infinity);
    const caller = { key: config.name, bridge: config.name, client: this.address, role: () => config.role };
    const send = (sendBy: SendDeadline): Promise<Uint8Array> =>
      change.send({ ...sendBy, origin: this.origin });
    const result = changePath.changes.perform(
      { ...change, timeoutMs: waitMs, send },
      { ...caller, signal, connection: this, arrivedAt: changePath.arrivalTime() },
    );
    const ended = Promise.allSettled([this.changesEnded, result]).then(() => {
      if (this.changesEnded === ended) this.changesEnded = undefined;
    });
    this.changesEnded = ended;
    return result;
  }

  private problemOf(error: unknown): Problem {
    try {
      return problemOf(error);
    } catch {
      this.bridge.log.error({ err: error }, "Unexpected error in a bridged command.");
      return new Problem("internal-error", "The gateway failed unexpectedly.", { outcome: "unknown" });
    }
  }
}
