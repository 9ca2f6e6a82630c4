import { encodeFrame, FrameDecoder, type ReceivedFrame } from "@kf2/df1-link";
import type { Transport, TransportListener } from "@kf2/transport";
import { LONGEST_PACKET_BYTES } from "../channels/df1/exchange.js";
import { cancelled } from "../errors.js";
import { pause } from "../pause.js";
import { ProbeError } from "./failure.js";
import { spoilingCommands, withoutGlobalNak } from "./harmless.js";
import type { Duplex, ProbeResult } from "./options.js";

/** The length of a poll whose station number is doubled, and of its answer. */
const POLL_AND_ANSWER_BYTES = 7;
/** This wait lets the last ACK leave before the line closes. */
const LINGER_MS = 30;

/** The line at one baud rate and parity. It is used first for bare polls, and is then lent to a port. */
export class TrialLine {
  /** Every kind of frame heard in answer to the polls. */
  readonly heard = new Set<ReceivedFrame["symbol"]>();
  private fault: ProbeError | undefined;
  private borrower: TransportListener | undefined;
  private answer: Duplex | undefined;
  private bytesHeard = 0;
  private changed = (): void => {};
  // The half-duplex decoder knows the codes of both duplexes. A packet's check does not matter yet.
  private readonly decoder = new FrameDecoder({ duplex: "half", check: "bcc" }, (frame) => this.hear(frame));

  constructor(
    private readonly transport: Transport,
    private readonly signal: AbortSignal | undefined,
  ) {}

  /** Rejects with the transport's own diagnosis. */
  async open(): Promise<void> {
    this.transport.start({
      data: (bytes) => {
        this.bytesHeard += bytes.length;
        if (this.borrower) this.borrower.data(bytes);
        else this.decoder.push(bytes);
      },
      state: (state) => {
        if (state.status === "down") this.fault ??= new ProbeError(state.code, state.detail);
        this.borrower?.state(state);
        this.changed();
      },
    });
    // Each step of opening has a time limit in the transport.
    while (this.transport.state.status !== "up") await this.wait(1000);
  }

  async close(): Promise<void> {
    await pause(LINGER_MS + 2 * this.transport.byteMs);
    await this.transport.close();
  }

  /** Polls a number, and returns the duplex of whatever answers. No ACK is sent, so a slave keeps its message. */
  async poll(slave: number, timeoutMs: number): Promise<Duplex | undefined> {
    const { byteMs } = this.transport;
    this.answer = undefined;
    this.transport.write(encodeFrame({ symbol: "poll", slave }, "bcc"));
    const limit = this.bytesHeard + LONGEST_PACKET_BYTES;
    let before: number;
    do {
      before = this.bytesHeard;
      await this.wait(timeoutMs + POLL_AND_ANSWER_BYTES * byteMs);
      // If more bytes came than a poll's answer has, a packet may still be arriving.
    } while (!this.answer && this.bytesHeard - before > POLL_AND_ANSWER_BYTES && this.bytesHeard < limit);
    return this.answer;
  }

  /** Lets answers that are still on their way arrive. */
  async drain(ms: number): Promise<void> {
    const until = performance.now() + ms;
    while (performance.now() < until) await this.wait(Math.ceil(until - performance.now()));
    this.decoder.abandon();
  }

  /** Returns the line as a transport for a port, filtered so that it does no harm. Closing it leaves the line open. */
  lend(link: ProbeResult["link"], senders: Set<number>): Transport {
    const { transport } = this;
    const outgoing = withoutGlobalNak(link);
    const incoming = spoilingCommands(link, senders);
    return {
      description: transport.description,
      byteMs: transport.byteMs,
      sendDelayMs: transport.sendDelayMs,
      get state() {
        return transport.state;
      },
      start: (listener) => {
        this.borrower = {
          data: (bytes) => listener.data(incoming(bytes)),
          state: (state) => listener.state(state),
        };
      },
      write: (bytes) => {
        const allowed = outgoing(bytes);
        if (allowed.length > 0) transport.write(allowed);
      },
      close: async () => {
        this.borrower = undefined;
      },
    };
  }

  /** Throws if the line has failed or the probe is cancelled. */
  requireUsable(): void {
    if (this.signal?.aborted) throw cancelled();
    if (this.fault) throw this.fault;
  }

  private hear(frame: ReceivedFrame): void {
    const { symbol } = frame;
    this.heard.add(symbol);
    // A slave never sends NAK, nor ACK to a poll.
    if (symbol === "ack" || symbol === "nak") this.answer = "full";
    else if (symbol === "eot" || symbol === "packet") this.answer ??= "half";
    else if (frame.symbol === "bad-packet" && frame.fault === "check") this.answer ??= "half";
    if (this.answer) this.changed();
  }

  /** Waits for `ms`, or until there is an answer or a change of state. */
  private async wait(ms: number): Promise<void> {
    this.requireUsable();
    await new Promise<void>((resolve) => {
      const timer = setTimeout(resolve, ms);
      this.changed = (): void => resolve(clearTimeout(timer));
    });
    this.requireUsable();
  }
}
