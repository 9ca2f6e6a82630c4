import type { Duplex } from "node:stream";
import type { WebSocket } from "ws";
import { inLine, type Steps } from "../../../core/turns.js";
import { Client } from "./client.js";
import { CLOSE } from "./clients.js";
import { MAX_WAITING_BYTES, SHORT_MESSAGE_BYTES } from "./limits.js";

const AS_TEXT = { binary: false };
/** What a client's ping or pong adds to its data. */
const CONTROL_FRAME_BYTES = 6;

/** The bytes of long messages that all sockets of the process hold. */
let heldInAll = 0;

export class SocketClient extends Client {
  private hasAnswered = true;
  /** They stay bytes until their turn, because text would fill the heap. */
  private readonly messages: Buffer[] = [];
  private waitingBytes = 0;
  /** Of a message that is not yet whole. */
  private arrivingBytes = 0;
  /** This socket's part of `heldInAll`. */
  private heldBytes = 0;

  constructor(
    private readonly socket: WebSocket,
    connection: Duplex,
  ) {
    super(connection);
    const noteControlFrame = (data: Buffer): void => {
      this.arrivingBytes = Math.max(0, this.arrivingBytes - CONTROL_FRAME_BYTES - data.length);
      this.regulate();
    };
    connection.prependListener("data", (chunk: Buffer) => {
      this.arrivingBytes += chunk.length;
      this.account();
    });
    socket.on("ping", noteControlFrame).on("pong", (data) => {
      this.hasAnswered = true;
      noteControlFrame(data);
    });
    this.onClose(() => {
      this.messages.length = 0;
      this.account();
    });
  }

  /** Messages are handled in order. While one waits for its turn, the socket is not read. `listener` must not throw. */
  onMessage(listener: (text: string) => Steps<void>): void {
    const { messages } = this;
    function* handleFirst(): Steps<void> {
      if (messages[0]) yield* listener(messages[0].toString());
    }
    const work = async (): Promise<void> => {
      while (messages[0]) {
        const { length } = messages[0];
        const unfinished = inLine(
          length > SHORT_MESSAGE_BYTES ? "longMessage" : "shortMessage",
          handleFirst(),
        );
        if (unfinished) {
          this.regulate();
          await unfinished;
        }
        messages.shift();
        this.waitingBytes -= length;
        this.account();
      }
      this.regulate();
    };
    this.socket.on("message", (data: Buffer) => {
      if (this.signal.aborted) return;
      this.arrivingBytes = 0;
      this.waitingBytes += data.length;
      if (messages.push(data) === 1) void work();
    });
  }

  send(json: Buffer | string): void {
    this.socket.send(json, AS_TEXT);
  }

  ping(): boolean {
    // The answer of a client whose messages wait for us is behind them.
    if (!this.hasAnswered && !(this.messages.length > 0 && this.isReady)) return false;
    this.hasAnswered = false;
    this.socket.ping();
    return true;
  }

  protected sayGoodbye(code: number, reason: string): void {
    this.socket.close(code, reason);
  }

  /** Whatever a client sends is answered, so one that does not read is not listened to either. */
  private readonly regulate = (): void => {
    if (this.isReady && this.messages.length === 0) {
      if (this.socket.isPaused) this.socket.resume();
      return;
    }
    this.socket.pause();
    if (!this.isReady) this.whenReady(this.regulate);
  };

  private account(): void {
    const bytes = this.signal.aborted ? 0 : this.arrivingBytes + this.waitingBytes;
    const held = bytes > SHORT_MESSAGE_BYTES ? bytes : 0;
    const hasGrown = held > this.heldBytes;
    heldInAll += held - this.heldBytes;
    this.heldBytes = held;
    if (!hasGrown || heldInAll <= MAX_WAITING_BYTES) return;
    this.close(
      CLOSE.tryAgainLater,
      "The gateway is busy with other long messages. Connect again in a moment.",
    );
  }
}
