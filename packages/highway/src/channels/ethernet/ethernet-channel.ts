import { randomInt } from "node:crypto";
import {
  addressOf,
  CipReader,
  checkEthernetTarget,
  concat,
  DIRECT_STATION,
  type EthernetTarget,
  u16,
} from "@kf2/ethernet-ip";
import { commandCode, type Message } from "@kf2/pccc-commands";
import { backOffMs } from "@kf2/transport";
import type { Channel, ChannelStatus, ChannelUser, LineState } from "../../channel/channel.js";
import { type Carrier, isHandedBack, isReply, resultOf } from "../../channel/failures.js";
import { describePacket, type FamilyOf, type Frame, type FrameListener } from "../../channel/frame.js";
import { Peer } from "../../channel/peer.js";
import type { Transaction } from "../../channel/transaction.js";
import { HighwayError, type Result } from "../../errors.js";
import { Connection } from "./connection.js";
import { Csp } from "./csp.js";
import { Dhrio, EthernetIp } from "./ethernet-ip.js";
import { carrierOf } from "./faults.js";
import { ConnectionFault, type Protocol } from "./protocol.js";

export interface EthernetOptions {
  readonly target: EthernetTarget;
  /** The number of the one controller, unless the target is a DHRIO. */
  readonly station: number | undefined;
  readonly window: number;
  readonly replyTimeoutMs: number;
  readonly familyOf: FamilyOf;
  /** Takes what a monitor or the channel's user threw. */
  error(error: unknown): void;
}

/** A command that has been handed to the socket. */
interface Pending {
  readonly transaction: Transaction;
  readonly command: Message;
  readonly sentAt: number;
  timer?: NodeJS.Timeout;
}

const MAX_DATA_BYTES = { any: 244, slcOnDhPlus: 222, micrologix: 220 };
/** A round trip takes as long as this many bytes. Beyond a NET-ENI or a DHRIO, the bytes cross a slower wire. */
const ROUND_TRIP_BYTES = { ethernet: 1000, dhPlus: 250, serial: 80 };
const FIRST_ROUND_TRIP_MS = 10;
/** The weight of each reply in the learned cost of a byte. */
const LEARNING_RATE = 0.05;
const LAST_ON_DH_PLUS = 0o77;
const STS_OFFLINE = 0x07;
/** This is half of the time after which a DHRIO drops an idle connection. */
const RENEW_AFTER_MS = 16_000;
/** The shortest wait for a station on DH+, as a share of the reply timeout. A later reply is lost with its connection. */
const LEAST_DH_PLUS_WAIT = 1 / 5;
/** A connection that ends sooner than this after its first reply counts as a failed attempt. */
const SETTLED_MS = 900;
const UNANSWERED_WHEN_DEAD = 2;
const CALLER_CHECK_MS = 100;
const RETRY_AFTER_MS = 1000;

function isChange({ call }: Transaction): boolean {
  return call.command.effect !== "read";
}

/** One socket to a controller or a chassis, in EtherNet/IP or CSP. No command is ever sent twice. */
export class EthernetChannel implements Channel {
  state: LineState;
  stalls = 0;
  readonly costs: {
    byteMs: number;
    readonly readOverheadBytes: number;
    readonly statusOverheadBytes: number;
  };
  readonly maxDataBytes: number;
  readonly windowSize: number;
  private readonly protocol: Protocol;
  private readonly carrier: Carrier;
  private readonly pending = new Map<number, Pending>();
  private readonly monitors = new Set<FrameListener>();
  private connection: Connection | undefined;
  /** True while commands may be handed to the connection. */
  private isReady = false;
  private isTaking = false;
  private isClosed = false;
  private station: number;
  /** Counts the connections that have ended since one settled, and those that left a command unanswered since a reply. */
  private readonly failures = { all: 0, unanswered: 0 };
  private firstAnswerAt: number | undefined;
  /** For each station, how long its last reply took, and how many changes it has left unanswered on DH+ since then. */
  private readonly lastReplies = new Map<number, { tookMs: number; lostChanges: number }>();
  private usedAt = 0;
  private retry: NodeJS.Timeout | undefined;
  /** It starts at random and runs on across connections, because a controller may drop a repeat. */
  private tns = randomInt(0x10000);

  constructor(
    private readonly options: EthernetOptions,
    private readonly user: ChannelUser,
  ) {
    const { target, window, replyTimeoutMs, station = DIRECT_STATION } = options;
    const { type, dhrio, adapter, maxDataBytes = MAX_DATA_BYTES.any } = target;
    checkEthernetTarget(target, options, (_path, message) => {
      throw new RangeError(message);
    });
    const overhead = ROUND_TRIP_BYTES[dhrio ? "dhPlus" : adapter ? "serial" : "ethernet"];
    this.costs = {
      byteMs: FIRST_ROUND_TRIP_MS / overhead,
      readOverheadBytes: overhead,
      statusOverheadBytes: overhead,
    };
    this.protocol =
      type === "csp"
        ? new Csp(target)
        : dhrio
          ? new Dhrio(target, dhrio)
          : new EthernetIp(target, replyTimeoutMs);
    this.carrier = carrierOf(target);
    this.maxDataBytes = Math.min(maxDataBytes & ~1, MAX_DATA_BYTES.any);
    this.windowSize = window;
    this.station = station;
    this.state = { status: "connecting", detail: `Connecting to ${addressOf(target)}.` };
  }

  /** A controller that opens sessions and answers no command stays down. A DHRIO that connects is well, whatever its stations do. */
  get isDead(): boolean {
    return !this.options.target.dhrio && this.failures.unanswered >= UNANSWERED_WHEN_DEAD;
  }

  maxDataBytesFor({ family, model }: { family: string; model?: string | undefined }): number {
    const isOnDhPlus = family === "slc" && this.options.target.dhrio;
    const limit = MAX_DATA_BYTES[model === "micrologix" ? model : isOnDhPlus ? "slcOnDhPlus" : "any"];
    return Math.min(limit, this.maxDataBytes);
  }

  start(): void {
    if (this.isClosed) return;
    const user = {
      received: (frame: Uint8Array) => this.received(frame),
      ended: (fault: ConnectionFault) => this.ended(fault),
      error: this.options.error,
    };
    this.connection = new Connection(this.options.target, this.protocol, user);
    this.resumeAfter(this.connection.open());
  }

  async close(): Promise<void> {
    const reason = new ConnectionFault("closed", "The port has been closed.");
    this.isClosed = true;
    clearTimeout(this.retry);
    if (!this.connection) this.ended(reason);
    else if ([...this.pending.values()].some(({ transaction }) => isChange(transaction)))
      this.connection.abort(reason);
    else this.connection.close(reason);
  }

  setStations([first]: readonly Peer[]): void {
    this.station = first?.number ?? DIRECT_STATION;
  }

  /** The number is not on the wire, or not all of it, so a command for any other number would reach the wrong machine. */
  reaches(number: number): boolean {
    return this.options.target.dhrio ? number <= LAST_ON_DH_PLUS : number === this.station;
  }

  probeTargets(): Peer[] {
    return [new Peer(this.station, {})];
  }

  outage(): HighwayError | undefined {
    const { state } = this;
    if (state.status === "up") return undefined;
    const retryAfterMs = (state.status === "down" && state.retryInMs) || RETRY_AFTER_MS;
    return new HighwayError("port-down", `The connection is not up. ${state.detail}`, { retryAfterMs });
  }

  explain(error: HighwayError): HighwayError {
    return error;
  }

  status(): ChannelStatus {
    const size = this.windowSize;
    return { state: this.state, window: { size, limit: size, outstanding: this.pending.size } };
  }

  monitor(listener: FrameListener): () => void {
    this.monitors.add(listener);
    return () => void this.monitors.delete(listener);
  }

  wake(): void {
    if (this.isTaking) return;
    // Taking waits for the caller's turn to end, so that requests that are made together are planned together.
    this.isTaking = true;
    Promise.resolve()
      .then(() => {
        this.isTaking = false;
        this.fillWindow();
      })
      .catch(this.options.error);
  }

  private fillWindow(): void {
    if (this.isReady && this.pending.size === 0 && performance.now() - this.usedAt > RENEW_AFTER_MS)
      this.renew();
    while (this.isReady && this.pending.size < this.windowSize) {
      const transaction = this.user.take(
        () => true,
        () => true,
      );
      if (!transaction) return;
      const error =
        transaction.abandoned?.() ?? this.unreachable(transaction.peer) ?? this.withheld(transaction);
      if (error) this.settle(transaction, { ok: false, error }, 0);
      else this.send(transaction);
    }
    this.stalls++;
  }

  private unreachable({ number, label }: Peer): HighwayError | undefined {
    if (this.reaches(number)) return undefined;
    const { dhrio } = this.options.target;
    const why = dhrio ? "DH+ numbers run from 000 to 077." : "It reaches only one controller.";
    return new HighwayError("undeliverable", `This port has no station ${label}. ${why}`, {
      sts: STS_OFFLINE,
    });
  }

  /** Each unanswered change resets the socket, so a client that kept writing to a dead station would cut off all others. */
  private withheld(transaction: Transaction): HighwayError | undefined {
    const { number, label } = transaction.peer;
    const { lostChanges = 0 } = this.lastReplies.get(number) ?? {};
    if (lostChanges < UNANSWERED_WHEN_DEAD || !isChange(transaction)) return undefined;
    return new HighwayError(
      "undeliverable",
      `Station ${label} left its last ${lostChanges} writes unanswered, and gets no more until it answers again. ` +
        "Check its power, number (octal) and cable.",
    );
  }

  private send(transaction: Transaction): void {
    const { peer, call } = transaction;
    this.tns = (this.tns + 1) & 0xffff;
    this.usedAt = performance.now();
    const command = {
      dst: peer.number,
      src: 0,
      cmd: call.command.cmd,
      sts: 0,
      tns: this.tns,
      body: call.body,
    };
    const pending = { transaction, command, sentAt: this.usedAt };
    const frame = this.protocol.encode(
      concat([command.cmd, 0], u16(command.tns), call.body),
      peer.number,
      command.tns,
    );
    this.pending.set(command.tns, pending);
    this.connection?.send(frame);
    this.awaitReply(pending);
    this.show("tx", frame, command, pending);
  }

  /** A timeout costs the connection, so the short waits of heartbeats and probes are kept only where other stations wait. */
  private awaitReply(pending: Pending): void {
    const { target, replyTimeoutMs } = this.options;
    const { transaction, sentAt } = pending;
    // A slow station would never be found again if its probes had less time than it is known to need.
    const { tookMs = 0 } = this.lastReplies.get(transaction.peer.number) ?? {};
    const shortMs = Math.max(replyTimeoutMs * LEAST_DH_PLUS_WAIT, Math.ceil(2 * tookMs));
    const leastMs = target.dhrio ? Math.min(shortMs, replyTimeoutMs) : replyTimeoutMs;
    const timeoutMs = Math.max(transaction.replyTimeoutMs ?? replyTimeoutMs, leastMs);
    if (!isChange(transaction)) {
      pending.timer = setTimeout(() => this.timedOut(pending, timeoutMs), timeoutMs);
      return;
    }
    // A change whose reply is overdue may be stuck in the socket, and must not be delivered once its caller has left.
    const check = (): void => {
      const waitedMs = Math.round(performance.now() - sentAt);
      if (waitedMs >= timeoutMs || transaction.abandoned?.())
        this.timedOut(pending, Math.min(waitedMs, timeoutMs));
      else pending.timer = setTimeout(check, Math.min(CALLER_CHECK_MS, timeoutMs - waitedMs));
    };
    pending.timer = setTimeout(check, Math.min(transaction.peer.answerTime.overdueMs, timeoutMs));
  }

  /**
   * A read that arrives late is harmless, so a silent station on DH+ costs only the CIP connection. Renewing that shows
   * whether the chassis still answers. Any other timeout resets the socket.
   */
  private timedOut(pending: Pending, waitedMs: number): void {
    const { peer } = pending.transaction;
    const { dhrio, adapter } = this.options.target;
    const suspects = dhrio
      ? `the station's power, number (octal) and cable, that it is on channel ${dhrio.channel}, and the network`
      : `the controller's power${adapter ? ", its serial cable" : ""} and the network`;
    const detail = `Station ${peer.label} did not reply within ${waitedMs} ms. Check ${suspects}, or raise replyTimeoutMs.`;
    const error = new HighwayError("timeout", detail, { outcome: "unknown" });
    if (dhrio && !isChange(pending.transaction)) {
      this.renew();
      this.finish(pending, { ok: false, error });
      return;
    }
    const { tookMs = 0, lostChanges = 0 } = this.lastReplies.get(peer.number) ?? {};
    if (dhrio) this.lastReplies.set(peer.number, { tookMs, lostChanges: lostChanges + 1 });
    this.abortWith(pending, error, new ConnectionFault("silence", detail));
  }

  /** The socket is reset before anyone learns that the command has failed. */
  private abortWith(pending: Pending, error: HighwayError, fault: ConnectionFault): void {
    if (this.pending.size === 1) this.failures.unanswered++;
    this.pending.delete(pending.command.tns);
    this.connection?.abort(fault);
    this.finish(pending, { ok: false, error });
  }

  private renew(): void {
    const { connection, protocol } = this;
    if (connection && protocol.renew) this.resumeAfter(connection.converse(protocol.renew));
  }

  private resumeAfter(opening: Promise<boolean>): void {
    const { connection } = this;
    this.isReady = false;
    opening.then(() => {
      if (connection !== this.connection) return;
      this.isReady = true;
      this.usedAt = performance.now();
      this.followHealth();
      this.wake();
    }, this.options.error);
  }

  private followHealth(): void {
    if (this.isDead || this.state.status === "up") return;
    this.state = { status: "up" };
    this.user.stateChanged(this.state);
  }

  private received(frame: Uint8Array): void {
    const incoming = this.protocol.decode(frame);
    if (!incoming) return;
    if ("packet" in incoming) {
      this.replied(frame, new CipReader(incoming.packet));
      return;
    }
    const { tns, outcome, detail, fault } = incoming;
    const pending = this.pending.get(tns);
    if (!pending && fault) throw fault;
    if (!pending) return;
    const { label, number } = pending.transaction.peer;
    const error = new HighwayError("undeliverable", `The command for station ${label} failed. ${detail}`, {
      outcome,
    });
    this.show("rx", frame, { station: number, isReply: true, tns, summary: detail });
    if (fault) this.abortWith(pending, error, fault);
    else this.answered(pending, { ok: false, error }, false);
  }

  private replied(frame: Uint8Array, packet: CipReader): void {
    const header = { cmd: packet.u8(), sts: packet.u8(), tns: packet.u16() };
    const pending = this.pending.get(header.tns);
    const reply = { dst: 0, src: pending?.command.dst ?? 0, ...header, body: packet.rest() };
    if (!pending || !isReply(reply) || commandCode(reply.cmd) !== commandCode(pending.command.cmd)) {
      this.show("rx", frame, { tns: reply.tns, summary: "A message that answers no outstanding command" });
      return;
    }
    const { transaction, sentAt } = pending;
    this.show("rx", frame, reply, pending);
    if (!isHandedBack(reply)) {
      const { costs, windowSize } = this;
      const tookMs = performance.now() - sentAt;
      transaction.peer.answerTime.note(tookMs);
      this.lastReplies.set(transaction.peer.number, { tookMs, lostChanges: 0 });
      const byteMs = tookMs / windowSize / (costs.readOverheadBytes + reply.body.length);
      if (byteMs > 0) costs.byteMs += LEARNING_RATE * (byteMs - costs.byteMs);
    }
    this.answered(pending, resultOf(transaction, reply, this.carrier), !isHandedBack(reply));
  }

  private answered(pending: Pending, result: Result<unknown>, isFromStation: boolean): void {
    this.failures.unanswered = 0;
    this.firstAnswerAt ??= performance.now();
    this.followHealth();
    this.user.heard(isFromStation ? pending.command.dst : undefined);
    this.finish(pending, result);
  }

  private ended({ code, message: detail }: ConnectionFault): void {
    const { minDelayMs = 250, maxDelayMs = 10_000 } = this.options.target.reconnect ?? {};
    const before = this.state;
    if (performance.now() - (this.firstAnswerAt ?? Number.POSITIVE_INFINITY) >= SETTLED_MS)
      this.failures.all = 0;
    this.firstAnswerAt = undefined;
    const retryInMs = this.isClosed ? undefined : backOffMs({ minDelayMs, maxDelayMs }, ++this.failures.all);
    if (this.pending.size > 0) this.failures.unanswered++;
    if (retryInMs !== undefined) this.retry = setTimeout(() => this.start(), retryInMs);
    this.connection = undefined;
    this.isReady = false;
    this.state = { status: "down", code, detail, retryInMs };
    const outage = this.outage() as HighwayError;
    this.user.interrupted(outage);
    for (const pending of [...this.pending.values()])
      this.finish(pending, { ok: false, error: outage.withOutcome("unknown") });
    if (before.status !== "down" || before.code !== code) this.user.stateChanged(this.state);
  }

  private finish({ transaction, command, sentAt, timer }: Pending, result: Result<unknown>): void {
    clearTimeout(timer);
    this.pending.delete(command.tns);
    this.settle(transaction, result, performance.now() - sentAt);
  }

  private settle(transaction: Transaction, result: Result<unknown>, durationMs: number): void {
    transaction.settle(result);
    this.user.settled(transaction, result, durationMs);
  }

  /** Tells the monitors of a frame, which holds either a message of `pending` or just the given facts. */
  private show(
    direction: "tx" | "rx",
    bytes: Uint8Array,
    content: Message | Partial<Frame>,
    pending?: Pending,
  ): void {
    if (this.monitors.size === 0) return;
    const station = pending?.command.dst ?? 0;
    const facts =
      "body" in content ? describePacket(content, station, this.options.familyOf(station), pending) : content;
    for (const listener of this.monitors) {
      try {
        listener({ ...facts, direction, symbol: "packet", bytes });
      } catch (error) {
        this.options.error(error);
      }
    }
  }
}
