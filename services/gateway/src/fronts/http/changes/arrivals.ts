import type { Server, Socket } from "node:net";
import { setImmediate } from "node:timers/promises";
import type { FastifyInstance, FastifyReply, FastifyRequest } from "fastify";
import type { ArrivalTime } from "../../../core/arrival-clock.js";
import type { Context } from "../context.js";
import { onceClosed } from "../requests/connection.js";

/** What is noted of a request that may change a station, before anything can refuse it. */
export interface Arrival {
  /** When the request arrived, on the clock of `performance.now()`. Its deadline runs from then. */
  readonly at: number;
  readonly idempotencyKey: string | undefined;
  readonly order: PipelineOrder;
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

/** Sets `request.arrival` for every change. Call this before any other `onRequest` hook is added. */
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
  const takeOrder = pipelineOrders();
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
      order: takeOrder(reply),
      mayBeRepeat: async () =>
        key !== undefined && ((open.get(key) ?? 0) > 1 || idempotency.mayBeUsed(key, request.apiKey?.name)),
    };
    done();
  });
}

/** How many connections the operating system keeps waiting to be accepted. This is Node's default. */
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

/**
 * Keeps the changes of one connection in order. A long body or an idempotency key takes time, in which a later
 * change could otherwise overtake an earlier one.
 */
interface PipelineOrder {
  /** Resolves when the previous change has begun or has been answered. It is undefined if that has already happened. */
  readonly previous: Promise<void> | undefined;
  /** Says that this change has begun, so that the next one may begin. */
  begin(): void;
}

/** Returns a function to be called for each change as it arrives. */
function pipelineOrders(): (reply: FastifyReply) => PipelineOrder {
  /** The last change of each connection, as long as it has not begun. */
  const last = new WeakMap<Socket, Promise<void>>();
  return (reply) => {
    const { socket } = reply.raw.req;
    const previous = last.get(socket);
    let begin = (): void => undefined;
    const begun = new Promise<void>((resolve) => {
      begin = () => {
        if (last.get(socket) === begun) last.delete(socket);
        resolve();
      };
    });
    last.set(socket, begun);
    onceClosed(reply, begin);
    return { previous, begin };
  };
}
