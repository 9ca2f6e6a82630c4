import { commands } from "@kf2/pccc-commands";
import type { Channel } from "../channel/channel.js";
import { LinkError } from "../channel/failures.js";
import type { Peer } from "../channel/peer.js";
import { callOf, type Source, type Transaction } from "../channel/transaction.js";
import type { Result } from "../errors.js";

const STATUS = callOf(commands.diagnosticStatus, {});
/** The part of a busy line that heartbeats may take. */
const SHARE = 0.018;
/** The line is busy if other commands were outstanding for half of about this long. */
const BUSY_SPAN_MS = 3000;
/** As parts of the interval. Three misses and the pauses between them take less than one more interval. */
const REPLY_WAIT = 1 / 4;
const RETRY_PAUSE = 1 / 20;

export interface HeartbeatOptions {
  readonly intervalMs: number;
  /** The longest wait for a reply. Beats wait less once they know the station, unless the user chose this. */
  readonly replyTimeoutMs: number;
  readonly isTimeoutChosen: boolean;
  stations(): Peer[];
  /** The port has been asked for its own status. */
  portAnswered(result: Result<{ data: Uint8Array }>): void;
}

/** One station, or the port. */
interface Patient {
  dueAt: number;
  /** It has answered a beat since it was last out of reach. Until then, other replies do not put its beat off. */
  hasReported: boolean;
  isAsked: boolean;
}

/** Asks each station for its status at the start and whenever it has been silent, and then the port likewise. */
export class Heartbeat implements Source {
  private readonly patients = new Map<number | "module", Patient>();
  /** Only one beat at a time holds a place in the window. */
  private placeHolder: Transaction | undefined;
  private restUntil = 0;
  private work = { ms: 0, at: 0 };
  private timer: NodeJS.Timeout | undefined;

  constructor(
    private readonly channel: Channel,
    private readonly options: HeartbeatOptions,
  ) {}

  /** Everyone is asked again, or just one: what they reported may no longer hold. */
  restart(who?: number | "module"): void {
    if (who === undefined) this.patients.clear();
    else this.patients.delete(who);
  }

  /** Any message counts, even a refusal. Without `station` it came from the KF2 itself. */
  heard(station?: number): void {
    const dueAt = performance.now() + this.options.intervalMs;
    for (const patient of [this.patients.get("module"), this.patients.get(station ?? "module")]) {
      if (patient?.hasReported) patient.dueAt = dueAt;
    }
  }

  /** Told of every command that has ended, to know whether the line is busy. */
  noteWork({ call }: Transaction, durationMs: number): void {
    if (call !== STATUS) this.work = { ms: this.recentWorkMs() + durationMs, at: performance.now() };
  }

  take(): Transaction | undefined {
    this.stop();
    const { channel } = this;
    if (this.placeHolder || channel.state.status !== "up") return undefined;
    const restUntil = this.recentWorkMs() > BUSY_SPAN_MS / 2 ? this.restUntil : 0;
    const living = this.options.stations().filter(({ demotion }) => !demotion);
    let next: { peer: Peer; patient: Patient; at: number } | undefined;
    const consider = (peer: Peer | undefined, patient: Patient): void => {
      // A station in doubt does not wait for the budget: its death is what the heartbeat is for.
      const at = Math.max(patient.dueAt, peer?.isSuspect ? 0 : restUntil);
      const isFirst = !next || at < next.at || (at === next.at && patient.dueAt < next.patient.dueAt);
      if (peer && !patient.isAsked && isFirst) next = { peer, patient, at };
    };
    for (const peer of living) consider(peer, this.patient(peer.number));
    consider(channel.module, this.patient("module"));
    if (!next) return undefined;
    const waitMs = next.at - performance.now();
    if (waitMs <= 0) return this.beat(next.peer, next.patient);
    // The line may turn idle before a rest is over.
    this.timer = setTimeout(() => channel.wake(), Math.ceil(Math.min(waitMs, BUSY_SPAN_MS)));
    return undefined;
  }

  stop(): void {
    clearTimeout(this.timer);
  }

  private beat(peer: Peer, patient: Patient): Transaction {
    const { intervalMs } = this.options;
    const { byteMs, statusOverheadBytes } = this.channel.costs;
    const isPort = patient === this.patients.get("module");
    const givePlaceUp = (): void => {
      if (this.placeHolder === beat) this.placeHolder = undefined;
    };
    const beat: Transaction<{ data: Uint8Array }> = {
      peer,
      call: STATUS,
      replyTimeoutMs: this.timeoutFor(peer),
      onOverdue: givePlaceUp,
      settle: (result) => {
        const now = performance.now();
        const error = result.ok ? undefined : result.error;
        // Of the port, the link's ACK is answer enough.
        const isAnswered = isPort
          ? !(error instanceof LinkError)
          : !error || ["plc-error", "malformed-reply"].includes(error.code);
        givePlaceUp();
        patient.isAsked = false;
        patient.hasReported ||= isAnswered;
        patient.dueAt = now + intervalMs * (isAnswered ? 1 : RETRY_PAUSE);
        const bytes = statusOverheadBytes + (result.ok ? result.value.data.length : 0);
        this.restUntil = now + (bytes * byteMs) / SHARE;
        if (isPort) this.options.portAnswered(result);
      },
    };
    patient.isAsked = true;
    this.placeHolder = beat;
    return beat;
  }

  /** A short wait is harmless here: a beat has no outcome, and its reply counts however late it comes. */
  private timeoutFor({ answerTime }: Peer): number {
    const { intervalMs, replyTimeoutMs, isTimeoutChosen } = this.options;
    if (isTimeoutChosen || !answerTime.isKnown) return replyTimeoutMs;
    return Math.ceil(Math.min(Math.max(answerTime.patienceMs, intervalMs * REPLY_WAIT), replyTimeoutMs));
  }

  private recentWorkMs(): number {
    return this.work.ms * Math.exp((this.work.at - performance.now()) / BUSY_SPAN_MS);
  }

  private patient(key: number | "module"): Patient {
    const patient = this.patients.get(key) ?? { dueAt: 0, hasReported: false, isAsked: false };
    this.patients.set(key, patient);
    return patient;
  }
}
