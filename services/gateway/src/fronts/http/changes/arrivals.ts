import type { Server, Socket } from "node:net";
import { setImmediate } from "node:timers/promises";
import type { FastifyInstance, FastifyReply, FastifyRequest } from "fastify";
import type { ArrivalTime } from "../../../core/arrival-clock.js";
import type { Context } from "../context.js";
import { onceClosed } from "../requests/connection.js";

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
export function noteArrivals(
  app: FastifyInstance,
  { journal: { idempotency }, arrivalTime }: Pick<Context, "journal" | "arrivalTime">,
): void {
  /** How many open requests carry each key. The journal knows nothing of one whose body is still arriving. */
  const open = new Map<string, number>();
  const count = (key: string, step: number): void => {
    const requests = (open.get(key) ?? 0) + step;
    if (requests > 0) open.set(key, requests);
    else open.delete(key);
  };
  const arrivalOn = watchBacklog(app.server, arrivalTime);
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

/** Node's default for the connections that the operating system keeps waiting. */
const BACKLOG = 511;

/**
 * Node accepts one connection in each turn of the event loop, so on a busy computer a request can wait for seconds
 * before its connection is even seen. Returns the earliest time at which the request that is being read from a
 * socket may have arrived.
 */
function watchBacklog(server: Server, arrivalTime: ArrivalTime): (socket: Socket) => number {
  /** When each connection was accepted, since the last turn in which none was waiting. */
  let accepted: number[] = [];
  let latest: Socket | undefined;
  const waitedSince = new WeakMap<Socket, number>();

  server.on("connection", (socket) => {
    if (accepted.push(arrivalTime()) > BACKLOG) accepted.shift();
    latest = socket;
    waitedSince.set(socket, accepted[0] as number);
    // The event loop has looked for input again only after two of these.
    const inputWasRead = setImmediate().then(() => setImmediate());
    void inputWasRead.then(() => {
      // What is read from now on was not yet there when the connection was accepted.
      waitedSince.delete(socket);
      if (latest === socket) [accepted, latest] = [[], undefined];
    });
  });
  return (socket) => Math.min(arrivalTime(), waitedSince.get(socket) ?? Infinity);
}

/** A change's place among those of its connection. A long body or a key takes time, in which the next could overtake it. */
interface Turn {
  /** Resolves when the change before this one has begun, or has been answered. Undefined if it already has. */
  readonly comes: Promise<void> | undefined;
  /** Lets the next change begin. */
  pass(): void;
}

/** For each connection, the passing of its latest change's turn, until that happens. */
const latest = new WeakMap<Socket, Promise<void>>();

/** To be called as each change arrives. */
function takeTurn(reply: FastifyReply): Turn {
  const { socket } = reply.raw.req;
  const comes = latest.get(socket);
  let pass = (): void => undefined;
  const passed = new Promise<void>((resolve) => {
    pass = () => {
      if (latest.get(socket) === passed) latest.delete(socket);
      resolve();
    };
  });
  latest.set(socket, passed);
  onceClosed(reply, pass);
  return { comes, pass };
}
