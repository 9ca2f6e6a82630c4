import type { Duplex } from "node:stream";
import type { WebSocket } from "ws";
import { LARGE_BYTES, type Ticket } from "../requests/admission.js";
import { CLOSE, StreamClient } from "./client.js";
import { MESSAGE_TIMEOUT_MS } from "./limits.js";

const AS_TEXT = { binary: false };
/** How many bytes a client's ping or pong frame adds to its data. */
const CONTROL_FRAME_BYTES = 6;
/** A message of up to this size is so quick to handle that it does not wait for those of other sockets. */
const SMALL_MESSAGE_BYTES = 1024;

/** How one socket shares the gateway with the others. */
export interface Sharing {
  /** Asks to receive a large message. */
  admit(): Ticket;
  /** Resolves when it is this socket's turn to have a message handled. */
  nextTurn(): Promise<void>;
}

/** A stream client on a WebSocket. */
export class SocketClient extends StreamClient {
  private hasAnsweredPing = true;
  /** The messages that have arrived and are not yet handled, oldest first. */
  private readonly messages: Buffer[] = [];
  /** How much has arrived of a message that is not yet whole. */
  private arrivingBytes = 0;
  /** Present from when a message turns out to be large until it has been handled. */
  private large: { ticket: Ticket; timer: NodeJS.Timeout } | undefined;

  constructor(
    private readonly socket: WebSocket,
    connection: Duplex,
    private readonly sharing: Sharing,
  ) {
    super(connection);
    const noteControlFrame = (data: Buffer): void => {
      this.arrivingBytes = Math.max(0, this.arrivingBytes - CONTROL_FRAME_BYTES - data.length);
      this.controlFlow();
    };
    connection.prependListener("data", (chunk: Buffer) => {
      this.arrivingBytes += chunk.length;
      if (this.arrivingBytes > LARGE_BYTES && !this.large && !this.signal.aborted) this.beginLargeMessage();
    });
    socket.on("ping", noteControlFrame).on("pong", (data) => {
      this.hasAnsweredPing = true;
      noteControlFrame(data);
    });
    this.onClose(() => {
      this.messages.length = 0;
      this.controlFlow();
    });
  }

  /** Hands the messages to `listener` in order. It must not throw. */
  onMessage(listener: (text: string) => void): void {
    const { messages } = this;
    const handleAll = async (): Promise<void> => {
      for (let message = messages[0]; message; message = messages[0]) {
        if (message.length > SMALL_MESSAGE_BYTES) {
          this.socket.pause();
          await this.sharing.nextTurn();
        }
        if (messages.shift()) listener(message.toString());
      }
      this.controlFlow();
    };
    this.socket.on("message", (data: Buffer) => {
      if (this.signal.aborted) return;
      this.arrivingBytes = 0;
      this.large?.timer.refresh();
      if (messages.push(data) === 1) void handleAll();
    });
  }

  send(json: Buffer | string): void {
    this.socket.send(json, AS_TEXT);
  }

  ping(): boolean {
    // While the gateway makes a client wait, it would not read an answer, so the client starts afresh afterwards.
    if (this.isWaiting && this.isReady) {
      this.hasAnsweredPing = true;
      return true;
    }
    if (!this.hasAnsweredPing) return false;
    this.hasAnsweredPing = false;
    this.socket.ping();
    return true;
  }

  protected sendClose(code: number, reason: string): void {
    this.socket.close(code, reason);
  }

  private get isWaiting(): boolean {
    return this.messages.length > 0 || this.large?.ticket.isAdmitted === false;
  }

  private beginLargeMessage(): void {
    const tooSlow = (): void =>
      this.close(CLOSE.policy, `A message took more than ${MESSAGE_TIMEOUT_MS / 1000} s to arrive.`);
    const ticket = this.sharing.admit();
    this.large = { ticket, timer: setTimeout(tooSlow, MESSAGE_TIMEOUT_MS).unref() };
    if (ticket.isAdmitted) return;
    this.socket.pause();
    void ticket.admitted.then((isAdmitted) => {
      if (isAdmitted || this.large?.ticket !== ticket) return this.controlFlow();
      this.close(
        CLOSE.tryAgainLater,
        "The gateway is busy with other long messages. Connect again in a moment.",
      );
    });
  }

  /** Reads the socket only while the client has nothing waiting and is reading our answers. */
  private readonly controlFlow = (): void => {
    const holdsLittle = this.messages.length === 0 && this.arrivingBytes <= LARGE_BYTES;
    if (this.large && (holdsLittle || this.signal.aborted)) {
      const { ticket, timer } = this.large;
      this.large = undefined;
      clearTimeout(timer);
      ticket.release();
    }
    if (this.isWaiting || !this.isReady) this.socket.pause();
    else if (this.socket.isPaused) this.socket.resume();
    if (!this.isReady) this.whenReady(this.controlFlow);
  };
}
