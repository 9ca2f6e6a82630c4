import { type GatewayError, NoAnswerError, noAnswer } from "../errors.js";
import type { Http } from "../http.js";
import { openPlatformSocket, type PlatformSocket } from "./platform.js";

export interface SocketHandlers {
  onOpen?(): void;
  onText(text: string): void;
  /** It has ended, or never opened. This is called at most once, and never after `close`. */
  onEnd(error: GatewayError): void;
}

/** Silence is counted in ticks and not in time, so that a process that was stalled does not blame the gateway. */
const TICK_MS = 2000;
const MAX_UNANSWERED_PINGS = 2;
const MAX_TICKS_TO_OPEN = 5;

/** One WebSocket. A value that does not change looks just like a pulled cable, so it pings when it hears nothing. */
export class Socket {
  private platformSocket: PlatformSocket | undefined;
  private state: "opening" | "open" | "closed" = "opening";
  private silentTicks = 0;
  private readonly watchdog = setInterval(() => this.tick(), TICK_MS);

  constructor(
    private readonly http: Http,
    url: string,
    private readonly handlers: SocketHandlers,
  ) {
    openPlatformSocket(http, url, {
      onOpen: () => this.opened(),
      onText: (text) => this.receive(text),
      onFailure: (error) => this.end(error),
      onClose: (reason) => this.lose(reason || "The connection was cut."),
    }).then(
      (platformSocket) => {
        this.platformSocket = platformSocket;
        if (this.state === "closed") platformSocket.drop();
      },
      (error) => this.end(noAnswer(http.url, error)),
    );
  }

  /** The message is dropped unless the socket is open. */
  send(text: string): void {
    if (this.state === "open") this.platformSocket?.send(text);
  }

  close(): void {
    this.state = "closed";
    clearInterval(this.watchdog);
    this.platformSocket?.drop();
  }

  /** Ends it as if the connection had failed. */
  lose(why: string): void {
    this.end(new NoAnswerError(`Lost the gateway at ${this.http.url}. ${why}`, true));
  }

  private opened(): void {
    if (this.state === "closed") return;
    this.state = "open";
    this.silentTicks = 0;
    this.handlers.onOpen?.();
  }

  private receive(text: string): void {
    this.silentTicks = 0;
    if (this.state === "open" && !text.startsWith('{"type":"pong"')) this.handlers.onText(text);
  }

  private tick(): void {
    const limit = this.state === "open" ? MAX_UNANSWERED_PINGS : MAX_TICKS_TO_OPEN;
    if (this.silentTicks > limit) this.lose("It no longer answers.");
    else if (this.silentTicks++ > 0) this.send('{"type":"ping"}');
  }

  private end(error: GatewayError): void {
    if (this.state === "closed") return;
    this.close();
    this.handlers.onEnd(error);
  }
}
