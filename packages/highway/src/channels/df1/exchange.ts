import { randomInt } from "node:crypto";
import type { LinkCounters } from "@kf2/df1-link";
import type { Message } from "@kf2/pccc-commands";
import { AnswerTime } from "../../channel/answer-time.js";
import type { ChannelUser } from "../../channel/channel.js";
import { hasStatus, isHandedBack, resultOf } from "../../channel/failures.js";
import type { Peer } from "../../channel/peer.js";
import type { Transaction } from "../../channel/transaction.js";
import type { HighwayError, Result } from "../../errors.js";
import { replyTimeout } from "./failures.js";
import { Pacer } from "./pacer.js";
import { PACKET_OVERHEAD_BYTES, Pending } from "./pending.js";
import { ReplyClock } from "./reply-clock.js";
import { Window } from "./window.js";

const TNS_COUNT = 0x10000;
/** The length on the wire of the longest message, if every byte of it is doubled. */
export const LONGEST_PACKET_BYTES = 506;
/** Noise causes one NAK now and then; a KF2 with no buffer NAKs the retransmission too. */
const NAKS_OF_A_FULL_KF2 = 2;
/** The most commands that may await a reply, overdue ones included, until the KF2 shows that it has fewer buffers. */
const MOST_OUTSTANDING = 64;
/** The longest that a reply timeout is extended because a half-duplex master was busy with other slaves. */
const LONGEST_UNPOLLED_MS = 30_000;
const DLE = 0x10;
const EOT_BYTES = 2;

export interface ExchangeOptions {
  readonly source: Pick<ChannelUser, "take">;
  readonly window: number;
  /** True if the user chose the window. Overdue commands then keep their places in it. */
  readonly isWindowStrict: boolean;
  readonly replyTimeoutMs: number;
  readonly byteMs: number;
  readonly isHalfDuplex: boolean;
  /** The SRC of our commands. */
  readonly ownNumber: number;
  counters(): LinkCounters;
  /** In half-duplex, returns the time since a slave last answered a poll by saying that it had nothing to send. */
  unpolledMs(slave: number): number;
  /** In half-duplex, true while a slave that has missed an answer gets no commands. */
  isSetAside(slave: number): boolean;
  /** Called when there may be a place for another command. */
  wake(): void;
  /** Called after each transaction, when its place in the window is free. */
  settled(transaction: Transaction, result: Result<unknown>, durationMs: number): void;
}

/** Numbers the commands of one port, and matches replies to them. */
export class Exchange {
  readonly window: Window;
  /** Counts the replies that came too late, or that answer nothing that was asked. */
  strayReplies = 0;
  /** Counts the times that the link was ready for a command, but had to wait for the window or the pacer. */
  stalls = 0;
  /** A command that waits for the KF2 to free a buffer. No other message may be sent before it. */
  held: Pending | undefined;
  private readonly pending = new Map<number, Pending>();
  /** Limits all outstanding commands, overdue ones too, because each may hold a buffer in the KF2. */
  private readonly buffers = new Window(MOST_OUTSTANDING);
  /** The answer time of all stations together. It is used for a station that has not answered yet. */
  private readonly answerTime = new AnswerTime();
  private readonly pacer: Pacer | undefined;
  private pacerTimer: NodeJS.Timeout | undefined;
  /** A station that has run out of buffers gets a window of its own. */
  private readonly stationWindows = new WeakMap<Peer, Window>();
  /** The reads that a station refused for lack of a buffer or that the link postponed. They wait to be sent again. */
  private readonly busyRetries: Transaction[] = [];
  /** For each read that was postponed, how many commands were ahead of it in the same slave. */
  private readonly postponed = new WeakMap<Transaction, number>();
  /**
   * The counters when the link took its present command, and how many commands were `ahead` of it in the same module.
   */
  private atLastSend = { ahead: 0, naksReceived: 0, timeouts: 0, packetsReceived: 0 };
  /** It starts at random, so that the first command after a restart is not dropped as a duplicate (KF2 manual 4-10). */
  private tns = randomInt(TNS_COUNT);

  constructor(private readonly options: ExchangeOptions) {
    this.window = new Window(options.window);
    // A half-duplex slave sends nothing until it is polled, so its replies cannot be timed.
    this.pacer = options.isHalfDuplex ? undefined : new Pacer(options.byteMs);
  }

  get outstanding(): number {
    return this.pending.size;
  }

  next(): Pending | undefined {
    const others = this.select((pending) => pending !== this.held);
    if (others.length >= this.buffers.size || others.filter(this.holdsPlace).length >= this.window.size) {
      this.stalls++;
      return undefined;
    }
    const pending = this.held ?? this.begin();
    if (!pending) return undefined;
    this.held = undefined;
    const { counters, isHalfDuplex } = this.options;
    const { naksReceived, timeouts, packetsReceived } = counters();
    const ahead = this.select(({ slave }) => !isHalfDuplex || slave === pending.slave).length - 1;
    this.atLastSend = { ahead, naksReceived, timeouts, packetsReceived };
    return pending;
  }

  acknowledged(pending: Pending): void {
    const { ahead, naksReceived, timeouts, packetsReceived } = this.atLastSend;
    const now = this.options.counters();
    // With no buffer, a KF2 NAKs in full-duplex and stays silent in half-duplex (KF2 manual 7-30, 4-31).
    const lackedBuffer = this.options.isHalfDuplex
      ? now.timeouts > timeouts
      : now.naksReceived - naksReceived >= NAKS_OF_A_FULL_KF2;
    const wereAhead = lackedBuffer ? ahead : (this.postponed.get(pending.transaction) ?? 0);
    if (wereAhead > 0) this.overflowed(wereAhead);
    const wireBytes = PACKET_OVERHEAD_BYTES + pending.transaction.call.body.length;
    this.pacer?.acknowledged(pending, wireBytes, now.packetsReceived > packetsReceived);
    if (!pending.settled) this.awaitReply(pending);
  }

  /**
   * Holds back a command of which every transmission was NAKed. If our other commands filled the KF2, it is offered
   * again once one of them has ended. That is safe for a write too: it has the same bytes, and nothing is sent in
   * between, so it is just one more retransmission. Returns false if waiting cannot help.
   */
  holdBack(pending: Pending): boolean {
    const { ahead, timeouts } = this.atLastSend;
    if (ahead === 0 || this.options.counters().timeouts > timeouts) return false;
    this.overflowed(ahead);
    this.held = pending;
    pending.wasHeld = true;
    return true;
  }

  /** Takes back a read that its slave did not acknowledge, to send it again once that slave is heard or given up. */
  postpone(pending: Pending): void {
    this.postponed.set(pending.transaction, this.atLastSend.ahead);
    this.release(pending);
    this.busyRetries.push(pending.transaction);
  }

  fail(pending: Pending, error: HighwayError): void {
    this.settle(pending, { ok: false, error });
  }

  failAll(error: HighwayError): void {
    for (const transaction of this.busyRetries.splice(0)) transaction.settle({ ok: false, error });
    clearTimeout(this.pacerTimer);
    const inDoubt = error.withOutcome("unknown");
    for (const pending of [...this.pending.values()]) this.fail(pending, inDoubt);
  }

  /** Returns the outstanding command that has this TNS. */
  numbered(tns: number): Pending | undefined {
    return this.pending.get(tns);
  }

  /** Returns the command that a reply answers, even if the link has not yet seen that command's ACK. */
  private match(reply: Message): Pending | undefined {
    const pending = this.pending.get(reply.tns);
    return pending?.isAnsweredBy(reply) ? pending : undefined;
  }

  replied(reply: Message): void {
    const pending = this.match(reply);
    if (!pending) {
      this.strayReplies++;
      return;
    }
    const { peer, transaction } = pending;
    for (const earlier of this.pending.values()) {
      if (earlier === pending) break;
      earlier.hasLaterReplyFromOther = earlier.peer !== peer;
      earlier.hasLaterReply = true;
    }
    this.learnFrom(pending, reply);
    const own = this.commandsFor(peer).length;
    this.window.replied(this.select(this.holdsPlace).length);
    this.buffers.replied(this.pending.size);
    this.stationWindows.get(peer)?.replied(own);
    const result = resultOf(transaction, reply);
    if (!result.ok && hasStatus(result.error, "busy") && own > 1)
      this.stationWasBusy(pending, own - 1, result);
    else this.settle(pending, result);
  }

  owesReply(slave: number): boolean {
    return this.select((pending) => pending.slave === slave).length > 0;
  }

  private begin(): Pending | undefined {
    const waiting = this.busyRetries.findIndex(({ peer }) => this.hasRoom(peer));
    const transaction =
      waiting >= 0
        ? this.busyRetries.splice(waiting, 1)[0]
        : this.options.source.take(this.hasRoom, this.isTimeForRoutine);
    if (!transaction) return undefined;
    do this.tns = (this.tns + 1) % TNS_COUNT;
    while (this.pending.has(this.tns));
    const pending = new Pending(transaction, this.tns, this.options.ownNumber);
    pending.mayBePostponed = transaction.call.command.effect === "read" && !this.postponed.has(transaction);
    this.pending.set(pending.tns, pending);
    return pending;
  }

  private readonly holdsPlace = ({ isOverdue }: Pending): boolean =>
    !isOverdue || this.options.isWindowStrict;

  /** Stations that may have died are kept from filling the window with commands that can only time out. */
  private readonly hasRoom = (peer: Peer): boolean => {
    if (this.options.isSetAside(peer.slave)) return false;
    const own = this.commandsFor(peer);
    if (own.some(({ isOverdue }) => isOverdue)) return false;
    if (peer.isSuspect) return !this.select(this.holdsPlace).some((pending) => pending.peer.isSuspect);
    if (own.length >= (this.stationWindows.get(peer) ?? this.window).size) return false;
    return own.length < 2 || !own.some(({ hasLaterReplyFromOther }) => hasLaterReplyFromOther);
  };

  /** Routine work always gets one place, so that a stream of reads cannot starve it. */
  private readonly isTimeForRoutine = (): boolean => {
    clearTimeout(this.pacerTimer);
    const expected = this.select(
      ({ isOverdue, hasLaterReply, peer }) => !isOverdue && !hasLaterReply && !peer.isSuspect,
    );
    if (!this.pacer || !expected.some(({ transaction }) => transaction.isRoutine)) return true;
    const slackMs = this.pacer.slackMs(expected);
    if (slackMs < 1) return true;
    this.stalls++;
    this.pacerTimer = setTimeout(this.options.wake, Math.floor(slackMs));
    return false;
  };

  private overflowed(ahead: number): void {
    this.window.overflowed(ahead);
    this.buffers.overflowed(ahead);
  }

  /**
   * Starts a command's timers. Being overdue only frees its place in the window. The command itself waits for the whole
   * reply timeout, so a station that is merely slow still gets its true outcome.
   */
  private awaitReply(pending: Pending): void {
    const { counters, byteMs, unpolledMs, wake } = this.options;
    const { peer, transaction } = pending;
    const { replyTimeoutMs = this.options.replyTimeoutMs } = transaction;
    pending.clock = new ReplyClock({
      // A slave that sends EOT has no reply waiting, so EOTs do not count as time in which a reply was held up.
      receivingMs: () => (counters().bytesReceived - EOT_BYTES * counters().eotsReceived) * byteMs,
      mostReceivingMs: this.window.limit * LONGEST_PACKET_BYTES * byteMs,
      unpolledMs: () => Math.min(unpolledMs(peer.slave), LONGEST_UNPOLLED_MS),
    });
    pending.clock.after(replyTimeoutMs, () => this.fail(pending, replyTimeout(peer.label, replyTimeoutMs)));
    pending.clock.after((peer.answerTime.isKnown ? peer.answerTime : this.answerTime).overdueMs, () => {
      pending.isOverdue = true;
      if (!this.holdsPlace(pending)) transaction.onOverdue?.();
      wake();
    });
  }

  private learnFrom(pending: Pending, reply: Message): void {
    const doubled = reply.body.reduce((count, byte) => count + (byte === DLE ? 1 : 0), 0);
    const wireBytes = PACKET_OVERHEAD_BYTES + reply.body.length + doubled;
    const { bytesReceived } = this.options.counters();
    // The pacer learns only from good reads, which resemble polls. The KF2's own status, for one, comes much sooner.
    const isLikeAPoll =
      pending.transaction.call.replyBytes !== undefined && reply.sts === 0 && !pending.isOverdue;
    if (isLikeAPoll) this.pacer?.replied(pending, wireBytes, bytesReceived);
    else this.pacer?.passedOver(bytesReceived);
    // The time that the KF2 took to give up says nothing about how quickly stations answer.
    if (isHandedBack(reply) || !pending.clock) return;
    const { waitedMs } = pending.clock;
    pending.peer.answerTime.note(waitedMs);
    // One slow station says nothing about the others.
    if (!pending.isOverdue) this.answerTime.note(waitedMs);
  }

  /** Handles a station that had no buffer while it held `others` of our commands. Only a read is sent again. */
  private stationWasBusy(pending: Pending, others: number, refusal: Result<unknown>): void {
    const { peer, transaction } = pending;
    const window = this.stationWindows.get(peer) ?? new Window(this.window.limit);
    this.stationWindows.set(peer, window);
    window.overflowed(others);
    if (transaction.call.command.effect !== "read") {
      this.settle(pending, refusal);
      return;
    }
    this.release(pending);
    this.busyRetries.push(transaction);
  }

  private select(test: (pending: Pending) => boolean): Pending[] {
    return [...this.pending.values()].filter(test);
  }

  private commandsFor(peer: Peer): Pending[] {
    return this.select((pending) => pending.peer === peer);
  }

  private release(pending: Pending): void {
    pending.settled = true;
    pending.clock?.stop();
    this.pending.delete(pending.tns);
    if (this.held === pending) this.held = undefined;
  }

  private settle(pending: Pending, result: Result<unknown>): void {
    if (pending.settled) return;
    this.release(pending);
    pending.transaction.settle(result);
    this.options.settled(pending.transaction, result, performance.now() - pending.sentAt);
  }
}
