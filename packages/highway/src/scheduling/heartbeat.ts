import { commands } from "@kf2/pccc-commands";
import type { Channel } from "../channel/channel.js";
import { LinkError } from "../channel/failures.js";
import type { Peer } from "../channel/peer.js";
import { callOf, type Source, type Transaction } from "../channel/transaction.js";
import type { Result } from "../errors.js";

const STATUS = callOf(commands.diagnosticStatus, {});
/** The share of a busy line that heartbeats may take. */
const SHARE = 0.018;
/** The line counts as busy if other commands were outstanding for half of the time, over about this long. */
const BUSY_SPAN_MS = 3000;
/**
 * The reply timeout and the pause before a retry, as shares of the interval. Three misses and the pauses between them
 * take less than one more interval.
 */
const REPLY_WAIT = 1 / 4;
const RETRY_PAUSE = 1 / 20;

export interface HeartbeatOptions {
  readonly intervalMs: number;
  /**
   * The longest wait for a reply. Once a station's answer time is known, the wait is shorter, unless the user chose
   * this.
   */
  readonly replyTimeoutMs: number;
  readonly isTimeoutChosen: boolean;
  stations(): Peer[];
  /** Takes the result of asking the interface module for its status. */
  moduleAnswered(result: Result<{ data: Uint8Array }>): void;
}

/** The schedule of one station, or of the interface module. */
interface Target {
  dueAt: number;
  /** True if it has answered a heartbeat since it was last out of reach. Until then, other replies postpone nothing. */
  hasReported: boolean;
  isAsked: boolean;
}

/** Asks each station, and the interface module, for its status at the start and whenever it has been silent. */
export class Heartbeat implements Source {
  private readonly targets = new Map<number | "module", Target>();
  /** Only one heartbeat at a time holds a place in the window. */
  private outstanding: Transaction | undefined;
  private pauseUntil = 0;
  private work = { ms: 0, at: 0 };
  private timer: NodeJS.Timeout | undefined;

  constructor(
    private readonly channel: Channel,
    private readonly options: HeartbeatOptions,
  ) {}

  /** Asks all targets again, or just one, because what they reported may no longer hold. */
  restart(who?: number | "module"): void {
    if (who === undefined) this.targets.clear();
    else this.targets.delete(who);
  }

  /**
   * Postpones a heartbeat. Any message counts, even a refusal. Without `station`, it came from the interface module.
   */
  heard(station?: number): void {
    const dueAt = performance.now() + this.options.intervalMs;
    for (const target of [this.targets.get("module"), this.targets.get(station ?? "module")]) {
      if (target?.hasReported) target.dueAt = dueAt;
    }
  }

  /** Takes note of every command that has ended, to know whether the line is busy. */
  noteWork({ call }: Transaction, durationMs: number): void {
    if (call !== STATUS) this.work = { ms: this.recentWorkMs() + durationMs, at: performance.now() };
  }

  take(): Transaction | undefined {
    this.stop();
    const { channel } = this;
    if (this.outstanding || channel.state.status !== "up") return undefined;
    const pauseUntil = this.recentWorkMs() > BUSY_SPAN_MS / 2 ? this.pauseUntil : 0;
    const living = this.options.stations().filter(({ demotion }) => !demotion);
    let next: { peer: Peer; target: Target; at: number } | undefined;
    const consider = (peer: Peer | undefined, target: Target): void => {
      // A station that missed its last command does not wait for the pause, because it may have died.
      const at = Math.max(target.dueAt, peer?.isSuspect ? 0 : pauseUntil);
      const isFirst = !next || at < next.at || (at === next.at && target.dueAt < next.target.dueAt);
      if (peer && !target.isAsked && isFirst) next = { peer, target, at };
    };
    for (const peer of living) consider(peer, this.target(peer.number));
    consider(channel.module, this.target("module"));
    if (!next) return undefined;
    const waitMs = next.at - performance.now();
    if (waitMs <= 0) return this.transactionFor(next.peer, next.target);
    // The line may become idle before the pause is over.
    this.timer = setTimeout(() => channel.wake(), Math.ceil(Math.min(waitMs, BUSY_SPAN_MS)));
    return undefined;
  }

  stop(): void {
    clearTimeout(this.timer);
  }

  private transactionFor(peer: Peer, target: Target): Transaction {
    const { intervalMs } = this.options;
    const { byteMs, statusOverheadBytes } = this.channel.costs;
    const isModule = target === this.targets.get("module");
    const release = (): void => {
      if (this.outstanding === transaction) this.outstanding = undefined;
    };
    const transaction: Transaction<{ data: Uint8Array }> = {
      peer,
      call: STATUS,
      replyTimeoutMs: this.timeoutFor(peer),
      onOverdue: release,
      settle: (result) => {
        const now = performance.now();
        const error = result.ok ? undefined : result.error;
        // For the interface module, the link's ACK is enough of an answer.
        const isAnswered = isModule
          ? !(error instanceof LinkError)
          : !error || ["plc-error", "malformed-reply"].includes(error.code);
        release();
        target.isAsked = false;
        target.hasReported ||= isAnswered;
        target.dueAt = now + intervalMs * (isAnswered ? 1 : RETRY_PAUSE);
        const bytes = statusOverheadBytes + (result.ok ? result.value.data.length : 0);
        this.pauseUntil = now + (bytes * byteMs) / SHARE;
        if (isModule) this.options.moduleAnswered(result);
      },
    };
    target.isAsked = true;
    this.outstanding = transaction;
    return transaction;
  }

  /** A short wait is harmless here, because a heartbeat changes nothing, and its reply counts however late it comes. */
  private timeoutFor({ answerTime }: Peer): number {
    const { intervalMs, replyTimeoutMs, isTimeoutChosen } = this.options;
    if (isTimeoutChosen || !answerTime.isKnown) return replyTimeoutMs;
    return Math.ceil(Math.min(Math.max(answerTime.overdueMs, intervalMs * REPLY_WAIT), replyTimeoutMs));
  }

  private recentWorkMs(): number {
    return this.work.ms * Math.exp((this.work.at - performance.now()) / BUSY_SPAN_MS);
  }

  private target(key: number | "module"): Target {
    const target = this.targets.get(key) ?? { dueAt: 0, hasReported: false, isAsked: false };
    this.targets.set(key, target);
    return target;
  }
}
