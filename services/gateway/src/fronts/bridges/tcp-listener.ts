import { once } from "node:events";
import { type AddressInfo, createServer, type Socket } from "node:net";
import { allowList } from "../../config/index.js";
import { type Bridge, type Listener, MAX_CLIENTS } from "./bridge.js";
import type { BridgeClient } from "./client.js";

const RETRY_MS = 5000;
const KEEP_ALIVE_MS = 10_000;
/** A client that leaves more bytes of replies unread has stalled, and is closed. */
const MAX_UNSENT_BYTES = 64 * 1024;
/** A flood is read in pieces of this size, with a turn of the event loop for the lines in between. */
const BYTES_PER_TURN = 4096;
const TLS_HANDSHAKE = 0x16;

/** One client's connection, as a protocol sees it. */
export interface ClientSocket {
  readonly client: BridgeClient;
  /** The client's IP address. */
  readonly host: string;
  readonly local: { readonly address: string; readonly port: number };
  send(bytes: Uint8Array): void;
  /** Closes it. `fault` completes "Closed the connection of a client, because", and is logged. */
  end(fault?: string): void;
}

/** A protocol is given each new connection, and returns the function that takes its bytes. */
export type Protocol = (connection: ClientSocket) => (bytes: Uint8Array) => void;

/** A web page can make a browser send anything to a local port, but only after an HTTP method or a TLS greeting. */
function isFromBrowser([first = 0]: Uint8Array): boolean {
  return /[A-Z]/.test(String.fromCharCode(first)) || first === TLS_HANDSHAKE;
}

function plainAddress(address = ""): string {
  return address.replace(/^::ffff:(?=\d+\.)/, "");
}

function hostAndPort(host: string, port: number | undefined): string {
  return `${host.includes(":") ? `[${host}]` : host}:${port}`;
}

/** Listens for a bridge's clients. A port that is taken is reported and tried again. */
export class TcpListener implements Listener {
  fault: string | undefined;
  private readonly server = createServer({
    noDelay: true,
    keepAlive: true,
    keepAliveInitialDelay: KEEP_ALIVE_MS,
  });
  private readonly isAllowed: (address: string) => boolean;
  private retry: NodeJS.Timeout | undefined;

  constructor(
    private readonly bridge: Bridge,
    private readonly protocol: Protocol,
  ) {
    const { allow } = bridge.config;
    this.isAllowed = allow ? allowList(allow) : () => true;
    this.server.on("connection", (socket) => this.take(socket));
    this.server.on("listening", () => {
      this.fault = undefined;
      bridge.log.info(`The bridge listens on ${this.place}, with the role ${bridge.config.role}.`);
    });
    this.server.on("error", ({ message }) => {
      const fault = `Cannot listen on ${this.place} (${message}). Stop the program that uses that port, or change the bridge's host or port.`;
      bridge.warnOnce(fault);
      if (this.server.listening) return;
      this.fault = fault;
      this.retry = setTimeout(() => void this.open(), RETRY_MS);
    });
  }

  get place(): string {
    const { host, port } = this.bridge.config;
    return hostAndPort(host, (this.server.address() as AddressInfo | null)?.port ?? port);
  }

  /** Resolves when the attempt has ended, either way. */
  async open(): Promise<this> {
    const { host, port } = this.bridge.config;
    await once(this.server.listen({ host, port }), "listening").catch(() => undefined);
    return this;
  }

  close(): Promise<void> {
    clearTimeout(this.retry);
    return new Promise((resolve) => this.server.close(() => resolve()));
  }

  private take(socket: Socket): void {
    const { bridge } = this;
    const host = plainAddress(socket.remoteAddress);
    const warn = (fault: string): void =>
      bridge.warnOnce(`Closed the connection of ${host}, because ${fault}.`);
    socket.on("error", () => undefined);
    if (!this.isAllowed(host) || !bridge.makeRoom()) {
      warn(
        this.isAllowed(host)
          ? `a bridge takes ${MAX_CLIENTS} clients, and none of them is idle`
          : "it is not in the bridge's allow list",
      );
      socket.destroy();
      return;
    }
    const client = bridge.admit(hostAndPort(host, socket.remotePort));
    const end = (fault?: string): void => {
      if (fault && !client.signal.aborted) warn(fault);
      client.leave();
    };
    for (const event of ["end", "error", "close"]) socket.once(event, () => end());
    client.signal.addEventListener("abort", () => socket.destroy());
    const receive = this.protocol({
      client,
      host,
      local: { address: plainAddress(socket.localAddress), port: socket.localPort ?? 0 },
      end,
      send(bytes) {
        if (socket.writableLength > MAX_UNSENT_BYTES) end("it does not read its replies");
        else if (!client.signal.aborted) socket.write(bytes);
      },
    });
    socket.once("data", (bytes: Buffer) => {
      if (isFromBrowser(bytes)) end("it began as a web browser does, and this port does not speak HTTP");
    });
    socket.on("data", (bytes: Buffer) => {
      if (client.signal.aborted) return;
      client.heardAt = performance.now();
      if (bytes.length > BYTES_PER_TURN) {
        socket.pause().unshift(bytes.subarray(BYTES_PER_TURN));
        setImmediate(() => socket.resume());
      }
      try {
        receive(bytes.subarray(0, BYTES_PER_TURN));
      } catch (error) {
        bridge.log.error({ err: error }, "Unexpected error on a bridge's connection.");
        end();
      }
    });
  }
}
