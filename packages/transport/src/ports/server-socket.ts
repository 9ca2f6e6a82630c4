import { once } from "node:events";
import { Socket } from "node:net";
import type { ServerConfig } from "../config.js";
import type { LineConnection } from "../connection.js";
import { connectFault, connectTimedOut, droppedFault, turnedAway } from "./server-faults.js";

/** A server that closes this soon after accepting has turned the client away. */
const GREETING_MS = 1000;
const GREETING_BYTES = 200;
const POLITE_CLOSE_MS = 500;

/** The TCP connection to a serial server, raw or RFC 2217. */
export class ServerSocket {
  readonly timeoutMs: number;
  /** The first bytes from the server, where it says why it will not serve. */
  greeting = Buffer.alloc(0);
  readonly #socket = new Socket();
  #connectedAt: number | undefined;

  constructor(
    private readonly connection: LineConnection,
    private readonly config: ServerConfig,
    private readonly name: string,
  ) {
    this.timeoutMs = config.connectTimeoutMs ?? 5000;
  }

  async connect(onData: (bytes: Uint8Array) => void): Promise<void> {
    const { connection, config } = this;
    const socket = this.#socket;
    connection.onRelease(() => this.#close());
    socket.on("error", (error) => this.#lost(error));
    socket.on("end", () => this.#lost());
    socket.on("data", (bytes: Buffer) => {
      const room = GREETING_BYTES - this.greeting.length;
      if (room > 0) this.greeting = Buffer.concat([this.greeting, bytes.subarray(0, room)]);
      if (!connection.fault) onData(new Uint8Array(bytes));
    });
    socket.setNoDelay(true).setKeepAlive(true, config.keepAliveMs ?? 10_000);
    socket.connect(config.port, config.host, () => {
      this.#connectedAt = performance.now();
      connection.notify();
    });
    if (!(await connection.until(() => this.#connectedAt !== undefined, this.timeoutMs))) {
      throw connectTimedOut(this.name, this.timeoutMs);
    }
  }

  /** Resolves once the system has the bytes, which can wait for ever; ending the connection ends the wait. */
  async write(bytes: Uint8Array): Promise<void> {
    // A failed write is reported by the socket's error event.
    await this.connection.within(new Promise((resolve) => this.#socket.write(bytes, resolve)));
  }

  #lost(error?: NodeJS.ErrnoException): void {
    if (this.#connectedAt === undefined) {
      this.connection.end(connectFault(this.name, error));
      return;
    }
    const early = performance.now() - this.#connectedAt < GREETING_MS;
    this.connection.end(turnedAway(this.name, this.greeting, early) ?? droppedFault(this.name, error));
  }

  async #close(): Promise<void> {
    const socket = this.#socket;
    if (this.connection.fault?.code === "closed" && socket.readyState === "open" && !socket.writableLength) {
      // Waiting for the server's own close means that its one slot is free for the next client.
      const expiry = new AbortController();
      const timer = setTimeout(() => expiry.abort(), POLITE_CLOSE_MS);
      await once(socket.end(), "close", { signal: expiry.signal }).catch(() => {});
      clearTimeout(timer);
    }
    // After an ordinary close the system would go on trying to deliver unsent bytes. A reset throws them away.
    if (this.#connectedAt !== undefined && !socket.destroyed && !socket.readableEnded)
      socket.resetAndDestroy();
    else socket.destroy();
  }
}
