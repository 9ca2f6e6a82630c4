import { BROADCAST } from "../framing/codes.js";
import type { Frame, ReceivedFrame } from "../framing/frame.js";
import { Inbox } from "../inbox.js";
import { type Machine, type MachineParts, NEVER } from "../machine.js";
import type { LinkFailure, Outgoing } from "../user.js";
import { OwnEcho } from "./own-echo.js";
import { Relay } from "./relay.js";
import { Roster } from "./roster.js";

// These two bounds keep sending from starving polling, and one slave from starving everything.
const MAX_MESSAGES_IN_A_ROW = 4;
const MAX_POLLS_IN_A_ROW = 8;
/** The least time from an empty poll to the next, so that a fast line does not spin the processor. */
const POLL_SPACING_MS = { replyOwed: 2, idle: 20 };

/** A message that the master has taken on and not yet settled. */
interface Transfer {
  outgoing: Outgoing;
  slave: number;
  attempts: number;
  report(failure?: LinkFailure): void;
}

/** The poll or message that is waiting for its answer. */
interface Exchange {
  sent: "poll" | "packet";
  slave: number;
  startedAt: number;
  sentAt: number;
  dueAt: number;
  /** Its wait is a learned one, which a stall of the whole line could outlast. */
  isHasty: boolean;
}

/** A half-duplex master (DF1 manual 3-6 to 3-8). */
export class Master<T extends Outgoing> implements Machine {
  private readonly roster: Roster;
  private readonly relay: Relay;
  private readonly inboxes = new Map<number, Inbox<[slave: number]>>();
  private readonly echo = new OwnEcho();
  private transfer: Transfer | undefined;
  private exchange: Exchange | undefined;
  /** The slave being polled until it sends EOT. */
  private visit: { slave: number; polls: number } | undefined;
  /** The slave to poll once the present one has sent EOT. */
  private nextVisit: number | undefined;
  private messagesInARow = 0;
  private relayFirst = false;
  private emptyPollAt = Number.NEGATIVE_INFINITY;
  /** Nothing answers a broadcast, so only the clock says when the line is free again. */
  private freeAt = 0;
  private started = false;

  constructor(private readonly parts: MachineParts<T>) {
    this.roster = new Roster(parts);
    this.relay = new Relay(parts.settings);
  }

  open(now: number): void {
    this.roster.pardon();
    // The global NAK clears what an earlier master left behind. On a reconnect it would destroy live traffic.
    if (!this.started) this.parts.line.send({ symbol: "nak" }, now);
    this.started = true;
  }

  close(): void {
    this.exchange = undefined;
    this.visit = undefined;
    this.nextVisit = undefined;
    this.messagesInARow = 0;
    this.relay.clear();
    this.settle("reset");
  }

  onFrame(frame: ReceivedFrame, now: number): void {
    const { exchange } = this;
    // An aborted packet may still be arriving, and a poll would collide with the rest of it.
    if (frame.symbol === "garbage" || (frame.symbol === "bad-packet" && frame.fault === "aborted")) return;
    if (this.echo.claims(frame)) return;
    // Taken for the polled slave's, a late command would have its reply sent to the wrong slave.
    const late =
      exchange && frame.symbol === "packet"
        ? this.roster.lateSender(frame.message, exchange.slave)
        : undefined;
    if (late !== undefined) this.roster.answered(late, 0);
    if (!exchange || late !== undefined || !answers(frame, exchange)) {
      this.parts.counters.strayResponses++;
      if (frame.symbol === "eot") this.roster.heardLateEot(now);
      if (frame.symbol === "eot" || frame.symbol === "ack") this.roster.heardLateAnswer(now);
      return;
    }
    this.exchange = undefined;
    this.echo.answered();
    this.parts.line.answered(now);
    // A long packet's own time on the line says nothing of how quickly its slave answers.
    const brief = frame.symbol === "ack" || frame.symbol === "eot";
    this.roster.answered(exchange.slave, brief ? now - exchange.sentAt : 0);
    if (frame.symbol === "ack") {
      this.roster.carriedMessage(now);
      this.settle();
    } else if (frame.symbol === "eot") {
      this.visit = undefined;
      this.emptyPollAt = exchange.startedAt;
      this.roster.hadNothing(exchange.slave, exchange.sentAt);
    } else if (frame.symbol === "packet") {
      this.collect(frame.message, exchange.slave, now);
    }
  }

  recalled(outgoing: Outgoing): void {
    if (this.transfer?.outgoing !== outgoing) return;
    if (this.exchange?.sent === "packet") this.exchange = undefined;
    this.settle(this.transfer.attempts > 1 ? "withdrawn" : "recalled");
  }

  unpolledMs(slave: number, now: number): number {
    return this.roster.unpolledMs(slave, now);
  }

  isSetAside(slave: number): boolean {
    return this.roster.isSetAside(slave);
  }

  relist(): void {
    this.roster.relist();
  }

  isDeserted(): boolean {
    return this.roster.isDeserted();
  }

  advance(now: number): number {
    const { line } = this.parts;
    if (this.exchange && now >= line.overdueAt(this.exchange.dueAt)) this.onTimeout(this.exchange, now);
    const restUntil = this.exchange ? NEVER : this.startExchange(now);
    return this.exchange ? line.overdueAt(this.exchange.dueAt) : restUntil;
  }

  /** Sends a poll or a message if one is due, and returns when to try again if none was. */
  private startExchange(now: number): number {
    if (now < this.freeAt) return this.freeAt;
    if (this.visit?.polls === MAX_POLLS_IN_A_ROW) this.visit = undefined;
    if (!this.visit && this.nextVisit !== undefined) {
      this.visit = { slave: this.nextVisit, polls: 0 };
      this.nextVisit = undefined;
    }
    if (!this.visit) {
      if (this.transfer?.outgoing.withdrawn) this.settle("withdrawn");
      this.transfer ??= this.takeMessage(now);
      if (this.transfer) return this.transmit(this.transfer, now);
      const mustPoll = this.messagesInARow === MAX_MESSAGES_IN_A_ROW;
      const pollAt = this.emptyPollAt + POLL_SPACING_MS[this.roster.awaitsReply() ? "replyOwed" : "idle"];
      if (now < pollAt && !mustPoll) return pollAt;
      this.messagesInARow = 0;
      const slave = this.roster.nextToPoll(now);
      if (slave === undefined) return mustPoll ? now : NEVER;
      this.visit = { slave, polls: 0 };
    }
    this.visit.polls++;
    this.ask({ symbol: "poll", slave: this.visit.slave }, now);
    return NEVER;
  }

  private takeMessage(now: number): Transfer | undefined {
    while (this.messagesInARow < MAX_MESSAGES_IN_A_ROW) {
      this.relayFirst = !this.relayFirst;
      const transfer = this.relayFirst
        ? (this.relayedMessage() ?? this.ownMessage())
        : (this.ownMessage() ?? this.relayedMessage());
      if (!transfer) break;
      this.messagesInARow++;
      if (!this.roster.shuns(transfer.slave, now)) return transfer;
      transfer.report("slave-inactive");
    }
    return undefined;
  }

  private ownMessage(): Transfer | undefined {
    const { user } = this.parts;
    const outgoing = user.next();
    return outgoing && transferOf(outgoing, (failure) => user.report(outgoing, failure));
  }

  private relayedMessage(): Transfer | undefined {
    const { counters } = this.parts;
    const outgoing = this.relay.next();
    return (
      outgoing &&
      transferOf(outgoing, (failure) => counters[failure ? "messagesFailed" : "messagesRelayed"]++)
    );
  }

  private transmit(transfer: Transfer, now: number): number {
    const { counters, line } = this.parts;
    const frame = { symbol: "packet", message: transfer.outgoing.message, slave: transfer.slave } as const;
    if (transfer.attempts++ > 0) counters.retransmissions++;
    if (transfer.slave !== BROADCAST) {
      this.ask(frame, now, transfer.outgoing);
      return NEVER;
    }
    counters.broadcasts++;
    this.freeAt = line.send(frame, now);
    this.settle();
    return this.freeAt;
  }

  private ask(
    frame: Frame & { symbol: Exchange["sent"]; slave: number },
    now: number,
    outgoing?: Outgoing,
  ): void {
    const { symbol: sent, slave } = frame;
    const sentAt = this.parts.line.send(frame, now, outgoing);
    // A slave that answers polls but has not taken the message is short of buffers, and needs time.
    const isRepeat = sent === "packet" && (this.transfer?.attempts ?? 0) > 1;
    const { timeoutMs, isHasty } = this.roster.waitFor(slave, isRepeat);
    this.exchange = { sent, slave, startedAt: now, sentAt, dueAt: sentAt + timeoutMs, isHasty };
  }

  private collect(message: Uint8Array, slave: number, now: number): void {
    this.roster.carriedMessage(now);
    if (this.inboxOf(message).accept(message, slave)) {
      this.parts.line.send({ symbol: "ack" }, now);
      this.echo.sentAck();
    } else {
      // Each further poll would use up one of the slave's attempts.
      this.visit = undefined;
      this.emptyPollAt = now;
    }
  }

  /**
   * One for each DST and SRC, and not for each slave: after a stall the answers lag behind the polls, so a packet
   * and its repeat can seem to come from different slaves.
   */
  private inboxOf([dst = 0, src = 0]: Uint8Array): Inbox<[slave: number]> {
    const sink = (message: Uint8Array, slave: number): boolean => {
      const route = this.relay.offer(message, slave);
      return route === "ours" ? this.parts.user.received(message, slave) : route === "queued";
    };
    const ends = (dst << 8) | src;
    const inbox = this.inboxes.get(ends) ?? new Inbox(this.parts, sink);
    this.inboxes.set(ends, inbox);
    return inbox;
  }

  private onTimeout(exchange: Exchange, now: number): void {
    const { counters, line, settings } = this.parts;
    const { roster } = this;
    const { sent, slave, isHasty } = exchange;
    const transfer = this.transfer?.slave === slave ? this.transfer : undefined;
    this.exchange = undefined;
    line.abandonFrame();
    counters[sent === "poll" ? "pollTimeouts" : "timeouts"]++;
    roster.missed(exchange, now);
    // A message that must not be doubled keeps the line, because its repeat has to follow it directly.
    const mayWait = !transfer || (transfer.outgoing.mayBePostponed && transfer.attempts === 1);
    if (mayWait && roster.setAside(exchange, now)) {
      this.visit = undefined;
      if (transfer) this.settle("postponed");
      return;
    }
    if (!roster.isActive(slave)) {
      this.visit = undefined;
      if (transfer && !roster.isUnproven(slave)) this.settle("no-ack");
    } else if (transfer && sent === "packet") {
      // Silence may mean a full slave. A poll shows whether it is alive, and frees its buffers (DF1 manual 3-8).
      this.visit = { slave, polls: 0 };
      if (transfer.attempts >= settings.attemptLimit) this.settle("no-ack");
    }
    if (isHasty && (roster.isActive(slave) || roster.isUnproven(slave))) this.callWitness();
  }

  /**
   * Polls another slave, whose answer shows that the line works. No other message is sent before the present one
   * has ended: two numbers may be one device, which would then not know a repeat for a duplicate.
   */
  private callWitness(): void {
    const { transfer, roster } = this;
    const witness = roster.takeWitness();
    if (witness === undefined) return;
    if (transfer && this.visit?.slave === transfer.slave) this.nextVisit = transfer.slave;
    this.visit = { slave: witness, polls: 0 };
  }

  private settle(failure?: LinkFailure): void {
    const { transfer } = this;
    this.transfer = undefined;
    transfer?.report(failure);
  }
}

function transferOf(outgoing: Outgoing, report: Transfer["report"]): Transfer {
  return { outgoing, slave: outgoing.slave ?? outgoing.message[0] ?? 0, attempts: 0, report };
}

function answers(frame: ReceivedFrame, { sent }: Exchange): boolean {
  if (sent === "packet") return frame.symbol === "ack";
  if (frame.symbol === "packet") return frame.slave === undefined;
  return frame.symbol === "eot" || frame.symbol === "bad-packet";
}
