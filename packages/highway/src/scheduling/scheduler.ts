import { type Family, formatStationNumber } from "@kf2/addressing";
import { commands, decodeStatus, ProtocolError, type StationStatus } from "@kf2/pccc-commands";
import { type HighwayError, queueFull, type Result } from "../errors.js";
import { isHandedBack, isUnanswered } from "../line/failures.js";
import { Line, type LineOptions, type LineState, type LineStatus } from "../line/line.js";
import { type FrameListener, LineMonitor } from "../line/monitor.js";
import { Peer } from "../line/peer.js";
import type { Call, Transaction } from "../line/transaction.js";
import { Polling, type PollingStatus } from "../reads/polling.js";
import { ReadQueue } from "../reads/read-queue.js";
import { CommandQueue } from "./command-queue.js";
import { Heartbeat } from "./heartbeat.js";
import { type Lane, Lanes } from "./lanes.js";
import { Prober } from "./prober.js";

export interface SendOptions {
  readonly lane: Exclude<Lane, "poll">;
  readonly signal?: AbortSignal | undefined;
  /** When it must have been sent, on the clock of `performance.now()`. The request timeout applies as well. */
  readonly deadline?: number | undefined;
  readonly passive?: boolean | undefined;
  readonly origin?: string | undefined;
  readonly highPriority?: boolean | undefined;
  readonly replyTimeoutMs?: number | undefined;
  readonly onOverdue?: (() => void) | undefined;
}

/** A configured station, as the scheduler sees it. */
export interface Member {
  readonly peer: Peer;
  readonly family: Family;
  /** Nothing that waits for the station may be sent later, and what was known of it may no longer hold. */
  interrupt(error: HighwayError): void;
  waitingWrites(): number;
}

export interface SchedulerOptions
  extends Pick<LineOptions, "transport" | "link" | "station" | "slaves" | "onCommand" | "error"> {
  /** These two are undefined unless the user chose them. Their defaults adapt to the line. */
  readonly window: number | undefined;
  readonly replyTimeoutMs: number | undefined;
  /** 0 turns the heartbeat off. */
  readonly heartbeatMs: number;
  readonly queueLimit: number;
  readonly requestTimeoutMs: number;
  /** How long a read may wait for a modem to connect. */
  readonly callWaitMs: number;
  arrivalTime(): number;
  lineChanged(state: LineState): void;
  peerChanged(peer: Peer): void;
  /** A station has told its status, to the heartbeat or to a caller. */
  reported(station: number, status: StationStatus): void;
  /** The heartbeat has asked the port's own number for its status, which is undefined if it got none. */
  portReported(status: StationStatus | undefined): void;
  settled(transaction: Transaction, result: Result<unknown>, durationMs: number): void;
}

export interface PortStatus extends LineStatus {
  readonly waiting: { readonly writes: number; readonly reads: number; readonly jobs: number };
  readonly polling: PollingStatus;
}

const TICK_MS = 1000;
const DEFAULT_WINDOW = 3;
const DEFAULT_REPLY_TIMEOUT_MS = 5000;

/** Decides what goes on one line next, and what is refused because it could not go in time. */
export class Scheduler {
  readonly reads: ReadQueue;
  readonly polling: Polling;
  private readonly line: Line;
  private readonly lineMonitor: LineMonitor;
  private readonly queues = { write: new CommandQueue(), read: new CommandQueue(), job: new CommandQueue() };
  private readonly members = new Map<number, Member>();
  private readonly prober: Prober;
  private readonly heartbeat: Heartbeat | undefined;
  /** In full-duplex, replies come addressed to the KF2. */
  private learnedNumber: number | undefined;
  private ticker: NodeJS.Timeout | undefined;

  constructor(private readonly options: SchedulerOptions) {
    const wake = (): void => this.line.wake();
    this.reads = new ReadQueue({
      queueLimit: options.queueLimit,
      timeoutMs: options.requestTimeoutMs,
      byteMs: options.transport.byteMs,
      refusal: (peer) => this.refusal(peer, "read"),
      deadline: () => this.deadline(),
      explain: (error) => this.line.explain(error),
      wake,
    });
    this.polling = new Polling({
      byteMs: options.transport.byteMs,
      outage: (peer) => this.line.outage() ?? peer.demotion,
      wake,
      error: options.error,
    });
    this.line = new Line({
      transport: options.transport,
      link: options.link,
      station: options.station,
      slaves: options.slaves,
      hasHeartbeat: options.heartbeatMs > 0,
      window: options.window ?? DEFAULT_WINDOW,
      isWindowStrict: options.window !== undefined,
      replyTimeoutMs: options.replyTimeoutMs ?? DEFAULT_REPLY_TIMEOUT_MS,
      onCommand: options.onCommand,
      error: options.error,
      source: { take: (hasRoom, isTimeForRoutine) => lanes.take(hasRoom, isTimeForRoutine) },
      changed: (state) => this.lineChanged(state),
      interrupted: (error) => this.interrupt(error),
      heard: (message) => {
        if (isHandedBack(message)) this.heartbeat?.heard();
        else this.heardFrom(message.src, message.dst);
      },
      settled: (transaction, result, durationMs) => {
        options.settled(transaction, result, durationMs);
        this.heartbeat?.noteWork(transaction, durationMs);
        this.noteStatus(transaction, result);
        if (!result.ok && isUnanswered(result.error)) this.missed(transaction.peer, result.error);
        wake();
      },
    });
    this.lineMonitor = new LineMonitor(this.line, (number) => this.members.get(number)?.family);
    this.prober = new Prober(this.line, () => this.probeTargets());
    this.heartbeat = options.heartbeatMs > 0 ? this.createHeartbeat() : undefined;
    const { write, read, job } = this.queues;
    const lanes: Lanes = new Lanes({
      write: [write],
      read: [read, this.reads],
      poll: [this.prober, ...(this.heartbeat ? [this.heartbeat] : []), this.polling],
      job: [job],
    });
  }

  get state(): LineState {
    return this.line.state;
  }

  /** The KF2's own station number, if it is known. */
  get ownNumber(): number | undefined {
    return this.options.station ?? this.learnedNumber;
  }

  get queueLimit(): number {
    return this.options.queueLimit;
  }

  /** Adds a configured station. Throws RangeError if its number is taken. */
  enroll(member: Member): void {
    const { number } = member.peer;
    if (this.members.has(number)) {
      throw new RangeError(`Two stations have the number ${formatStationNumber(number)}.`);
    }
    this.members.set(number, member);
  }

  /** Takes a station out. All that waits for it fails with `error`, and so does all that is asked of it later. */
  withdraw(number: number, error: HighwayError): void {
    const { peer } = this.members.get(number) ?? {};
    if (!peer) return;
    peer.demotion = error;
    this.interrupt(error, peer);
    this.members.delete(number);
    this.heartbeat?.restart(number);
  }

  /** To be called once stations have been added or taken out of a line that is running. */
  membersChanged(): void {
    this.line.setSlaves([...new Set(this.peers().map(({ slave }) => slave))]);
    this.line.wake();
  }

  start(): void {
    this.ticker = setInterval(() => {
      this.line.tick();
      this.keepCall();
    }, TICK_MS).unref();
    this.line.start();
  }

  status(): PortStatus {
    const { write, read, job } = this.queues;
    const writes = [...this.members.values()].reduce(
      (sum, member) => sum + member.waitingWrites(),
      write.size,
    );
    return {
      ...this.line.status(),
      waiting: { writes, reads: this.reads.size + read.size, jobs: job.size },
      polling: this.polling.status(),
    };
  }

  monitor(listener: FrameListener): () => void {
    return this.lineMonitor.listen(listener);
  }

  async close(): Promise<void> {
    clearInterval(this.ticker);
    await this.line.close();
    this.polling.close();
    this.heartbeat?.stop();
  }

  /** Keeps an on-demand call up for as long as there is something to read. */
  keepCall(): void {
    if (this.polling.isActive || this.reads.size > 0) this.options.transport.call?.demand();
  }

  /** The earliest time at which the reply that is being handled may have arrived. */
  arrivalTime(): number {
    return this.options.arrivalTime();
  }

  /** When a request that has waited from `since` runs out of time: after the request timeout, or at `latest` if sooner. */
  deadline(latest = Number.POSITIVE_INFINITY, since = performance.now()): number {
    const { requestTimeoutMs, callWaitMs, transport } = this.options;
    const waitMs = transport.call && this.line.state.status !== "up" ? callWaitMs : requestTimeoutMs;
    return Math.min(since + waitMs, latest);
  }

  /** Why a request cannot be queued. A read may wait for a line that is on its way up; a change, only for an idle connection to resume. */
  refusal(peer: Peer, effect: Call["command"]["effect"]): HighwayError | undefined {
    this.options.transport.call?.demand();
    const { state } = this.line;
    const mayWait =
      (effect === "read" && state.status !== "down") || (state.status === "connecting" && state.resumes);
    return (mayWait ? undefined : this.line.outage(peer)) ?? peer.demotion;
  }

  async send<Reply>(peer: Peer, call: Call<Reply>, options: SendOptions): Promise<Reply> {
    const queue = this.queues[options.lane];
    const refusal = options.passive
      ? (this.line.outage(peer) ?? peer.demotion)
      : this.refusal(peer, options.lane === "write" ? "write" : call.command.effect);
    if (refusal) throw refusal;
    if (queue.size >= this.options.queueLimit) {
      throw queueFull(`${queue.size} commands are already waiting for this line.`, 1000);
    }
    const reply = queue.add(peer, call, { ...options, deadline: this.deadline(options.deadline) });
    this.line.wake();
    return reply;
  }

  private interrupt(error: HighwayError, peer?: Peer): void {
    for (const queue of [...Object.values(this.queues), this.reads]) queue.evict(error, peer);
    this.polling.interrupt(error, peer);
    for (const member of this.members.values()) if (!peer || member.peer === peer) member.interrupt(error);
  }

  private lineChanged(state: LineState): void {
    for (const { peer } of this.members.values()) this.setState(peer, "unknown");
    this.heartbeat?.restart();
    this.prober.resume();
    this.options.lineChanged(state);
  }

  private createHeartbeat(): Heartbeat {
    const { heartbeatMs, link, transport, replyTimeoutMs, portReported } = this.options;
    const { duplex = "full" } = link;
    return new Heartbeat({
      intervalMs: heartbeatMs,
      duplex,
      byteMs: transport.byteMs,
      replyTimeoutMs: replyTimeoutMs ?? DEFAULT_REPLY_TIMEOUT_MS,
      isTimeoutChosen: replyTimeoutMs !== undefined,
      stations: () => this.peers(),
      // A half-duplex line has only its slaves. A KF2 acknowledges a command for any number, so 000 will do for a start.
      port: () => (duplex === "half" ? undefined : new Peer(this.ownNumber ?? 0, {})),
      isLineUp: () => this.line.state.status === "up",
      portAnswered: (result) => portReported(statusIn(result)),
      wake: () => this.line.wake(),
    });
  }

  private peers(): Peer[] {
    return [...this.members.values()].map(({ peer }) => peer);
  }

  /** The demoted stations. On a dead line, those that last failed, and in half-duplex any slave may end it. */
  private probeTargets(): Peer[] {
    if (!this.line.isDead) return this.peers().filter((peer) => peer.demotion);
    const slaves = this.options.link.duplex === "half" ? this.peers() : [];
    return [...new Set([...this.line.probeTargets, ...slaves])];
  }

  private noteStatus({ peer, call }: Transaction, result: Result<unknown>): void {
    if (call.command.name !== commands.diagnosticStatus.name || this.members.get(peer.number)?.peer !== peer)
      return;
    const status = statusIn(result as Result<{ data: Uint8Array }>);
    if (status) this.options.reported(peer.number, status);
  }

  private heardFrom(station: number, addressee: number): void {
    if (this.options.link.duplex !== "half") {
      if (this.ownNumber === undefined) this.heartbeat?.restart("port");
      this.learnedNumber = addressee;
    }
    this.heartbeat?.heard(station);
    const member = this.members.get(station);
    // A line that is down may still bring messages. Nothing can be asked on it, so a death would go unnoticed.
    if (member && this.line.state.status === "up") this.setState(member.peer, "up");
  }

  private setState(peer: Peer, state: "unknown" | "up"): void {
    const isNews = peer.state !== state;
    peer.reset(state);
    if (isNews) this.options.peerChanged(peer);
  }

  private missed(peer: Peer, error: HighwayError): void {
    if (this.members.get(peer.number)?.peer !== peer || peer.demotion || this.line.isDead) return;
    peer.missed(error);
    if (!peer.demotion) return;
    this.heartbeat?.restart(peer.number);
    this.interrupt(peer.demotion, peer);
    this.options.peerChanged(peer);
  }
}

function statusIn(result: Result<{ data: Uint8Array }>): StationStatus | undefined {
  try {
    return result.ok ? decodeStatus(result.value.data) : undefined;
  } catch (error) {
    if (error instanceof ProtocolError) return undefined;
    throw error;
  }
}
