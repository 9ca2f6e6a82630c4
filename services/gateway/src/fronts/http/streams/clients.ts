import { setImmediate } from "node:timers/promises";
import type { FastifyBaseLogger, FastifyRequest } from "fastify";
import { Problem } from "../../../core/problem.js";
import { roleOf } from "../access/access.js";
import { refusalLog } from "../requests/refusal-log.js";
import { CLOSE, type StreamClient } from "./client.js";
import { MAX_CLIENTS, PING_INTERVAL_MS } from "./limits.js";

export const STREAM_NAMES = ["values", "events"] as const;
export type StreamName = (typeof STREAM_NAMES)[number];

/** How long the messages of all clients together may be handled before other work gets to run. */
const MESSAGES_MS = 50;

/** All clients that are connected to the streams of one gateway. */
export class StreamClients {
  private readonly all = new Map<StreamClient, { stream: StreamName; request: FastifyRequest }>();
  private pinger: NodeJS.Timeout | undefined;
  private lastTurn = Promise.resolve();
  private pauseAt = 0;
  private readonly logRefusal: (message: string) => void;

  constructor(log: FastifyBaseLogger) {
    this.logRefusal = refusalLog(log);
  }

  /** Resolves for one caller after another, and lets other work run in between, so that a crowd's messages do not add up. */
  nextTurn(): Promise<void> {
    this.lastTurn = this.lastTurn.then(async () => {
      if (performance.now() < this.pauseAt) return;
      await setImmediate();
      this.pauseAt = performance.now() + MESSAGES_MS;
    });
    return this.lastTurn;
  }

  count(stream: StreamName): number {
    return [...this.all.values()].filter((each) => each.stream === stream).length;
  }

  /** Throws a Problem, and logs it, if no more clients may connect. */
  requireRoom({ ip }: FastifyRequest): void {
    if (this.all.size < MAX_CLIENTS) return;
    const detail = `${MAX_CLIENTS} stream clients are connected, which is the limit. Close some: one socket can carry many subscriptions.`;
    this.logRefusal(`A stream client at ${ip} was refused. ${detail}`);
    throw new Problem("too-many-clients", detail, { retryAfterMs: 5000 });
  }

  add<C extends StreamClient>(stream: StreamName, client: C, request: FastifyRequest): C {
    this.pinger ??= setInterval(() => this.ping(), PING_INTERVAL_MS).unref();
    this.all.set(client, { stream, request });
    client.onClose(() => this.all.delete(client));
    return client;
  }

  /** Closes the streams of clients that the config no longer authorizes. */
  review(): void {
    for (const [client, { request }] of this.all) {
      try {
        roleOf(request);
      } catch {
        client.close(CLOSE.policy, "The gateway's config has changed, and no longer admits this client.");
      }
    }
  }

  close(): void {
    clearInterval(this.pinger);
    for (const client of this.all.keys()) client.close(CLOSE.goingAway, "The gateway is stopping.");
  }

  private ping(): void {
    for (const client of this.all.keys()) {
      if (!client.ping())
        client.close(CLOSE.policy, "No answer to a ping: the client is gone, or reads too slowly.");
    }
  }
}
