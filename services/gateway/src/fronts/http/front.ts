import type { Server } from "node:https";
import type { Socket } from "node:net";
import type { FastifyInstance } from "fastify";
import type { Config } from "../../config/index.js";
import type { Part } from "../../core/parts.js";
import { within } from "../../core/within.js";
import { loadCertificate } from "./tls.js";

/** Requests that are under way get this long to end by themselves, so that a write's outcome is known. */
const DRAIN_MS = 3000;
/** The answers to requests that failed as the lines closed get this long to reach their clients. */
const FLUSH_MS = 500;
/** The plugins get this long for their own work, once no client is left. */
const PLUGINS_MS = 5000;
const SWEEP_MS = 50;

/** The HTTP server. Each step of its shutdown has a time limit, so no client can hold that up. */
export class HttpFront implements Part {
  url = "";
  /** The server's own list leaves out WebSockets and unfinished TLS handshakes. */
  private readonly sockets = new Set<Socket>();
  private closed: Promise<unknown> = Promise.resolve();
  private sweeper: NodeJS.Timeout | undefined;

  constructor(readonly app: FastifyInstance) {
    app.server.on("connection", (socket) => {
      this.sockets.add(socket);
      socket.once("close", () => this.sockets.delete(socket));
    });
  }

  async start({ http: { host, port } }: Config): Promise<void> {
    this.url = await this.app.listen({ host, port });
  }

  check({ http: { tls } }: Config): void {
    if (tls) loadCertificate(tls);
  }

  /** New connections get the certificate as it now is on the disk. */
  reconfigure({ http: { tls } }: Config): void {
    try {
      if (tls) (this.app.server as Server).setSecureContext(loadCertificate(tls));
    } catch (error) {
      this.app.log.error(`The earlier certificate stays in use. ${Object(error).message}`);
    }
  }

  async stop(): Promise<void> {
    this.closed = this.app.close();
    this.sweeper = setInterval(() => this.app.server.closeIdleConnections(), SWEEP_MS);
    await within(DRAIN_MS, this.closed);
  }

  async close(): Promise<void> {
    await within(FLUSH_MS, this.closed);
    clearInterval(this.sweeper);
    for (const socket of this.sockets) socket.destroy();
    await within(PLUGINS_MS, this.closed);
  }
}
