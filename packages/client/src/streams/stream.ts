import { type GatewayError, ProblemError, parseObject } from "../errors.js";
import type { Http, Query } from "../http.js";
import { Socket } from "./socket.js";

export interface Closable {
  close(): void;
}

export interface StreamOptions<Message> {
  readonly path: string;
  /** This is called for each new connection. */
  query?(): Query;
  onOpen?(): void;
  onMessage(message: Message): void;
  /** The connection has ended, or an attempt at one has failed. Another attempt follows. */
  onBreak?(error: GatewayError): void;
}

const FIRST_RETRY_MS = 250;
const MAX_RETRY_MS = 2000;
/** A refusal will not end soon, and a wrong key that is tried often locks its address out. */
const REFUSED_RETRY_MS = 30_000;

/** A stream of JSON messages that reconnects until it is closed. */
export class Stream<Message extends object> implements Closable {
  private socket: Socket | undefined;
  private retry: ReturnType<typeof setTimeout> | undefined;
  private retryMs = FIRST_RETRY_MS;

  constructor(
    private readonly http: Http,
    private readonly options: StreamOptions<Message>,
    private readonly onClose: () => void,
  ) {
    this.connect();
  }

  /** The message is dropped unless the socket is open: after a reconnection, `onOpen` must send it again. */
  send(text: string): void {
    this.socket?.send(text);
  }

  reconnect(): void {
    this.socket?.lose("It no longer answers.");
  }

  close(): void {
    clearTimeout(this.retry);
    this.socket?.close();
    this.onClose();
  }

  private connect(): void {
    const { path, query, onOpen } = this.options;
    this.socket = new Socket(this.http, this.http.urlOf(path, query?.()), {
      onOpen,
      onText: (text) => this.receive(text),
      onEnd: (error) => this.broke(error),
    });
  }

  private receive(text: string): void {
    const message = parseObject<Message>(text);
    if (!message) {
      this.socket?.lose("It sent a message that no gateway would.");
      return;
    }
    this.retryMs = FIRST_RETRY_MS;
    this.options.onMessage(message);
  }

  private broke(error: GatewayError): void {
    const isRefused = error instanceof ProblemError && (error.problem.status ?? 0) < 500;
    // The spread keeps many clients from all coming back at one instant.
    const waitMs = isRefused ? REFUSED_RETRY_MS : this.retryMs * (0.5 + Math.random() / 2);
    this.retryMs = Math.min(2 * this.retryMs, MAX_RETRY_MS);
    // This comes first, so that a handler that closes the stream also cancels the retry.
    this.retry = setTimeout(() => this.connect(), waitMs);
    this.options.onBreak?.(error);
  }
}

/** The open streams of one client. */
export class Streams {
  private readonly all = new Set<Closable & { reconnect(): void }>();

  constructor(private readonly http: Http) {}

  open<Message extends object>(options: StreamOptions<Message>): Stream<Message> {
    const stream: Stream<Message> = new Stream(this.http, options, () => this.all.delete(stream));
    this.all.add(stream);
    return stream;
  }

  reconnect(): void {
    for (const stream of this.all) stream.reconnect();
  }

  close(): void {
    for (const stream of this.all) stream.close();
  }
}
