import type { FastifyRequest } from "fastify";
import { Problem } from "../../../core/problem.js";
import { roleOf } from "../access/access.js";
import type { Client } from "./client.js";
import { MAX_CLIENTS, PING_INTERVAL_MS } from "./limits.js";

export const STREAM_NAMES = ["values", "events"] as const;
export type StreamName = (typeof STREAM_NAMES)[number];

/** WebSocket close codes (RFC 6455, 7.4.1). */
export const CLOSE = { goingAway: 1001, policy: 1008, internalError: 1011, tryAgainLater: 1013 } as const;

/** Everyone who is connected to a stream of one gateway. */
export class Clients {
  private readonly all = new Map<Client, { stream: StreamName; request: FastifyRequest }>();
  private pinger: NodeJS.Timeout | undefined;

  count(stream: StreamName): number {
    return [...this.all.values()].filter((each) => each.stream === stream).length;
  }

  requireRoom(): void {
    if (this.all.size < MAX_CLIENTS) return;
    const detail = `${MAX_CLIENTS} stream clients are connected, which is the limit. Close some: one socket can carry many subscriptions.`;
    throw new Problem("too-many-clients", detail, { retryAfterMs: 5000 });
  }

  add<C extends Client>(stream: StreamName, client: C, request: FastifyRequest): C {
    this.pinger ??= setInterval(() => this.ping(), PING_INTERVAL_MS).unref();
    this.all.set(client, { stream, request });
    client.onClose(() => this.all.delete(client));
    return client;
  }

  /** Closes the streams of those whom the config no longer admits. */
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
