import { CipReader, concat, Truncated, u16 } from "./bytes.js";
import { CipConnections } from "./connections.js";
import {
  COMMAND,
  decodeConnected,
  decodeHeader,
  decodeUnconnected,
  encodeConnected,
  encodeFrame,
  encodeUnconnected,
  HEADER_BYTES,
  type Header,
  MAX_BODY_BYTES,
  STATUS,
} from "./encapsulation.js";
import { listIdentity, listServices, type SocketAddress } from "./identity.js";
import { Router, type RouterOptions } from "./router.js";

/** Far more than `execute` takes on. A client that has this many open is not waiting for its answers. */
const MAX_UNANSWERED = 1024;
/** What a SendUnitData frame holds between its header and its message. */
const CONNECTED_FRAMING_BYTES = 22;
const REGISTRATION = Uint8Array.of(1, 0, 0, 0);

export interface SessionOptions extends RouterOptions {
  readonly address: SocketAddress;
  /** Gives a number that is not 0 and is not given again, for a session or a connection. */
  newId(): number;
  /** Takes one whole frame. Write it in one call: some clients fail on a reply that comes in two parts. */
  send(frame: Uint8Array): void;
  /** The connection is to be closed. `fault` says what was wrong, unless the client asked for it. */
  end(fault?: unknown): void;
}

/** The server's side of one TCP connection. */
export class Session {
  private readonly connections: CipConnections;
  private readonly router: Router;
  private unread: Uint8Array = new Uint8Array();
  private handle: number | undefined;
  private unanswered = 0;
  private hasEnded = false;

  constructor(private readonly options: SessionOptions) {
    this.connections = new CipConnections(options.newId);
    this.router = new Router(options, this.connections);
  }

  /** Whether a frame has begun and not ended. */
  get isInFrame(): boolean {
    return this.unread.length > 0;
  }

  /** Returns how many frames these bytes completed. */
  receive(bytes: Uint8Array): number {
    let frames = 0;
    this.unread = concat(this.unread, bytes);
    while (!this.hasEnded && this.unread.length >= HEADER_BYTES) {
      const header = decodeHeader(this.unread);
      const end = HEADER_BYTES + header.length;
      const limit = Math.max(MAX_BODY_BYTES, CONNECTED_FRAMING_BYTES + this.connections.maxRequestBytes);
      if (header.length > limit) {
        this.reply(header, [], STATUS.badLength);
        this.end(`it sent a frame of ${header.length} bytes, and the limit is ${limit}`);
      } else if (this.unread.length >= end) {
        const body = this.unread.slice(HEADER_BYTES, end);
        this.unread = this.unread.subarray(end);
        this.take(header, body);
        frames++;
      } else break;
    }
    if (this.hasEnded) this.unread = new Uint8Array();
    return frames;
  }

  private take(header: Header, body: Uint8Array): void {
    if (header.options !== 0) return;
    try {
      const answer = this.answer(header, body);
      if (answer instanceof Promise) this.replyLater(header, answer);
      else if (typeof answer === "number") this.reply(header, [], answer);
      else if (answer) this.reply(header, answer);
    } catch (error) {
      if (!(error instanceof Truncated)) throw error;
      this.reply(header, [], STATUS.badData);
    }
  }

  /** The reply's body, or the status of a refusal, or undefined if no more is to be sent. */
  private answer(header: Header, body: Uint8Array): Uint8Array | Promise<Uint8Array> | number | undefined {
    switch (header.command) {
      case COMMAND.nop:
        return undefined;
      case COMMAND.listServices:
        return listServices();
      case COMMAND.listIdentity:
        return listIdentity(this.options.identity, this.options.address);
      case COMMAND.listInterfaces:
        return Uint8Array.from(u16(0));
      case COMMAND.registerSession:
        return this.register(header, body);
      case COMMAND.unregisterSession:
        return void this.end();
      case COMMAND.sendRRData:
        if (header.session !== this.handle) return STATUS.badSession;
        return this.router.unconnected(decodeUnconnected(body)).then(encodeUnconnected);
      case COMMAND.sendUnitData:
        return header.session === this.handle ? this.sendUnitData(body) : STATUS.badSession;
      default:
        return STATUS.unknownCommand;
    }
  }

  private register(header: Header, body: Uint8Array): number | undefined {
    if (this.handle !== undefined) return STATUS.unknownCommand;
    if (body.length !== REGISTRATION.length) return STATUS.badLength;
    if (new CipReader(body).u16() !== REGISTRATION[0])
      return void this.reply(header, REGISTRATION, STATUS.badVersion);
    this.handle = this.options.newId();
    return void this.reply({ ...header, session: this.handle }, REGISTRATION);
  }

  private sendUnitData(body: Uint8Array): Promise<Uint8Array> | number {
    const { id, sequence, message } = decodeConnected(body);
    const connection = this.connections.get(id);
    if (!connection) return STATUS.badData;
    if (message.length > connection.terms.maxRequestBytes) return STATUS.badLength;
    return connection
      .once(sequence, message, () => this.router.connected(connection, message))
      .then((reply) => encodeConnected(connection.replyId, sequence, reply));
  }

  private replyLater(header: Header, answer: Promise<Uint8Array>): void {
    if (++this.unanswered > MAX_UNANSWERED) this.end(`it has more than ${MAX_UNANSWERED} requests open`);
    answer
      .then((body) => this.reply(header, body))
      .catch((error: unknown) => this.end(error))
      .finally(() => this.unanswered--);
  }

  private reply(header: Header, body: ArrayLike<number>, status = 0): void {
    if (!this.hasEnded) this.options.send(encodeFrame(header, body, status));
  }

  private end(fault?: unknown): void {
    this.hasEnded = true;
    this.options.end(fault);
  }
}
