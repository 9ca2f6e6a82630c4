import { Socket } from "node:net";
import { concat, type EthernetTarget, MAX_BODY_BYTES, Truncated, tcpPortOf } from "@kf2/ethernet-ip";
import { malformedFault, silenceFault, socketFault } from "./faults.js";
import { type Ask, ConnectionFault, type Protocol } from "./protocol.js";

const KEEP_ALIVE_MS = 10_000;
const POLITE_CLOSE_MS = 500;

export interface ConnectionUser {
  /** Takes each frame that is not the answer to `ask`. */
  received(frame: Uint8Array): void;
  /** This is called at most once, after the socket has been reset. */
  ended(fault: ConnectionFault): void;
  /** Takes whatever else `received` threw. */
  error(error: unknown): void;
}

/** One TCP socket, cut into frames. It is never used again after a fault. */
export class Connection {
  /** A socket that ended its own side whenever the far end did could no longer be reset. */
  private readonly socket = new Socket({ allowHalfOpen: true });
  /** True once the protocol has opened its session. */
  private isReady = false;
  private fault: ConnectionFault | undefined;
  private unread: Uint8Array = new Uint8Array();
  private waiter:
    | { isAnswer(frame: Uint8Array): boolean; settle(answer: Uint8Array | Error): void }
    | undefined;

  constructor(
    private readonly target: EthernetTarget,
    private readonly protocol: Protocol,
    private readonly user: ConnectionUser,
  ) {}

  /** Resolves to false if the connection has ended instead. */
  async open(): Promise<boolean> {
    const { socket, target } = this;
    socket.on("error", ({ code }: NodeJS.ErrnoException) =>
      this.abort(socketFault(target, code, this.isReady)),
    );
    socket.on("end", () => this.abort(socketFault(target, undefined, this.isReady)));
    socket.on("data", (bytes: Uint8Array) => this.receive(bytes));
    socket.setNoDelay(true).setKeepAlive(true, KEEP_ALIVE_MS).connect(tcpPortOf(target), target.host);
    this.isReady = await this.converse((ask) => this.protocol.open(ask));
    return this.isReady;
  }

  /** Runs an exchange that is not a command. If that fails, it ends the connection and resolves to false. */
  async converse(exchange: (ask: Ask) => Promise<void>): Promise<boolean> {
    await exchange(this.ask).catch((error: unknown) => this.abortFor(error));
    return !this.fault;
  }

  send(frame: Uint8Array): void {
    if (!this.fault) this.socket.write(frame);
  }

  /** Resets the socket. After an ordinary close, the system would go on trying to deliver what it still holds. */
  abort(fault: ConnectionFault): void {
    const { socket } = this;
    if (this.fault) return;
    this.fault = fault;
    if (socket.connecting || socket.destroyed) socket.destroy();
    else socket.resetAndDestroy();
    this.waiter?.settle(fault);
    this.user.ended(fault);
  }

  /** Frees what the far end keeps for us, and closes. Call it only while no change is outstanding. */
  close(reason: ConnectionFault): void {
    if (!this.isReady || this.waiter) this.abort(reason);
    if (this.fault) return;
    this.fault = reason;
    this.socket.end(this.protocol.farewell()).unref();
    setTimeout(() => this.socket.destroy(), POLITE_CLOSE_MS).unref();
    this.user.ended(reason);
  }

  private readonly ask: Ask = (request, isAnswer) =>
    new Promise((resolve, reject) => {
      if (this.fault) return reject(this.fault);
      const { connectTimeoutMs = 5000 } = this.target;
      const timer = setTimeout(
        () => this.abort(silenceFault(this.target, connectTimeoutMs)),
        connectTimeoutMs,
      );
      const settle = (answer: Uint8Array | Error): void => {
        clearTimeout(timer);
        this.waiter = undefined;
        if (answer instanceof Error) reject(answer);
        else resolve(answer);
      };
      this.waiter = { isAnswer, settle };
      this.send(request);
    });

  private receive(bytes: Uint8Array): void {
    if (this.fault) return;
    this.unread = concat(this.unread, bytes);
    try {
      while (!this.fault) {
        const length = this.protocol.frameLength(this.unread);
        if (length !== undefined && length > MAX_BODY_BYTES) throw malformedFault(this.target);
        if (length === undefined || length > this.unread.length) return;
        const frame = this.unread.subarray(0, length);
        this.unread = this.unread.subarray(length);
        if (this.waiter?.isAnswer(frame)) this.waiter.settle(frame);
        else this.user.received(frame);
      }
    } catch (error) {
      this.abortFor(error);
    }
  }

  private abortFor(error: unknown): void {
    if (error instanceof ConnectionFault) this.abort(error);
    else if (error instanceof Truncated) this.abort(malformedFault(this.target));
    else {
      this.abort(new ConnectionFault("internal-error", "The gateway failed unexpectedly. See its log."));
      this.user.error(error);
    }
  }
}
