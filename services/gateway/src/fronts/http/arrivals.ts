import type { FastifyInstance, FastifyRequest } from "fastify";
import type { Journal } from "../../core/journal/index.js";
import { watchBacklog } from "./backlog.js";
import { onceClosed } from "./connection.js";
import { type Turn, takeTurn } from "./pipelining.js";

/** What is noted of a request that may change a station, before anything can refuse it. */
export interface Arrival {
  /** On the clock of `performance.now()`. */
  readonly at: number;
  readonly idempotencyKey: string | undefined;
  readonly turn: Turn;
  /** Whether another request with the same key may have changed something. */
  mayBeRepeat(): Promise<boolean>;
}

declare module "fastify" {
  interface FastifyRequest {
    arrival: Arrival | undefined;
  }
}

function mayChange({ method, routeOptions: { config } }: FastifyRequest): boolean {
  return method !== "GET" && (config.role === "write" || config.role === "program");
}

/** Call it before any other hook is added. */
export function noteArrivals(app: FastifyInstance, { idempotency }: Journal): void {
  /** How many open requests carry each key. The journal knows nothing of one whose body is still arriving. */
  const open = new Map<string, number>();
  const count = (key: string, step: number): void => {
    const requests = (open.get(key) ?? 0) + step;
    if (requests > 0) open.set(key, requests);
    else open.delete(key);
  };
  const arrivalOn = watchBacklog(app.server);
  app.decorateRequest("arrival", undefined);
  app.addHook("onRequest", (request, reply, done) => {
    if (!mayChange(request)) return done();
    const key = request.headers["idempotency-key"]?.toString();
    if (key !== undefined) {
      count(key, 1);
      onceClosed(reply, () => count(key, -1));
    }
    request.arrival = {
      at: arrivalOn(request.socket),
      idempotencyKey: key,
      turn: takeTurn(reply),
      mayBeRepeat: async () =>
        key !== undefined && ((open.get(key) ?? 0) > 1 || idempotency.mayBeUsed(key, request.apiKey?.name)),
    };
    done();
  });
}
