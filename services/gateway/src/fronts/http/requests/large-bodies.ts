import { Readable } from "node:stream";
import type { FastifyInstance, FastifyReply, FastifyRequest } from "fastify";
import { Problem } from "../../../core/problem.js";
import { type Admission, LARGE_BYTES, type Ticket } from "./admission.js";
import { clientOf, onceClosed } from "./connection.js";

/** A change can wait long for its line, so it is counted from a much smaller size than other requests are. */
const SMALL_CHANGE_BYTES = 1024;
/** How many requests of one client, or for one port, may wait to be admitted. */
const MAX_WAITING = 100;
/** Requests that wait for a port are already in memory, so fewer of the very largest may wait. */
const MAX_WAITING_BYTES = 128 * 1024 * 1024;
/** An answer that its client does not read stops counting against that client after this time. */
const UNREAD_ANSWER_MS = 60_000;

const BUSY = new Problem(
  "queue-full",
  "The gateway is busy with other long requests. Send fewer at a time, or send this one in parts.",
);

/**
 * Passes large requests through `admission`. A request counts against its client while the body arrives, against
 * its ports while it waits for them, and against its client again while the answer is sent.
 */
export function admitLargeBodies(
  app: FastifyInstance,
  admission: Admission,
  portOfTag: (name: string) => string | undefined,
): void {
  const tickets = new WeakMap<FastifyReply, Ticket>();

  function countAgainst(owner: string, reply: FastifyReply, bytes: number, maxWaiting?: number): Ticket {
    tickets.get(reply)?.release();
    const ticket = admission.enter(owner, bytes, maxWaiting);
    tickets.set(reply, ticket);
    if (reply.raw.writableEnded || reply.raw.req.socket.destroyed) ticket.release();
    else onceClosed(reply, ticket.release);
    return ticket;
  }

  /** Yields the body's chunks. All but the start of a large body stays unread until it is admitted. */
  async function* whenAdmitted(body: Readable, length: number, reply: FastifyReply): AsyncGenerator<Buffer> {
    let isAdmitted: boolean | undefined;
    let received = 0;
    for await (const chunk of body.iterator({ destroyOnReturn: false })) {
      received += chunk.length;
      if (received > LARGE_BYTES) {
        isAdmitted ??= await countAgainst(clientOf(reply.request), reply, length, MAX_WAITING).admitted;
      }
      // A refused body is read to its end, because a client that is cut off while it sends never sees the answer.
      if (isAdmitted !== false) yield chunk;
    }
    if (isAdmitted === false) throw BUSY;
  }

  /** The names of the ports that a request uses, whether its path or its items name them. */
  function portsOf({ params, body, routeOptions }: FastifyRequest): string[] {
    const { port, name: tag } = Object(params);
    // A body that no schema has checked may hold anything.
    const listed = routeOptions.schema?.body ? Object(body).items : undefined;
    const items: { port?: string; tag?: string }[] = port || tag ? [{ port, tag }] : (listed ?? []);
    const names = new Set(items.map((item) => item.port ?? (item.tag && portOfTag(item.tag))));
    return [...names].flatMap((name) => name || []).sort();
  }

  app.addHook("preParsing", ({ headers }, reply, body, done) => {
    const length = headers["transfer-encoding"] ? Infinity : Number(headers["content-length"] ?? 0);
    if (length <= LARGE_BYTES) return done(null, body);
    const admitted = Readable.from(whenAdmitted(body, length, reply));
    // Fastify stops listening for errors once it has refused a body.
    admitted.on("error", () => undefined);
    done(null, admitted);
  });

  app.addHook("preHandler", (request, reply, done) => {
    const { bodyLength, arrival } = request;
    if (bodyLength <= (arrival ? SMALL_CHANGE_BYTES : LARGE_BYTES)) return done();
    const ports = portsOf(request);
    if (ports.length === 0) return done();
    const maxWaiting = Math.min(MAX_WAITING, MAX_WAITING_BYTES / bodyLength);
    const ticket = countAgainst(`port ${ports.join(" and ")}`, reply, bodyLength, maxWaiting);
    if (ticket.isAdmitted) done();
    else void ticket.admitted.then((isAdmitted) => done(isAdmitted ? undefined : BUSY));
  });

  app.addHook("onSend", (request, reply, payload, done) => {
    if (tickets.get(reply)?.isAdmitted) {
      const { release } = countAgainst(clientOf(request), reply, request.bodyLength);
      const timer = setTimeout(release, UNREAD_ANSWER_MS).unref();
      onceClosed(reply, () => clearTimeout(timer));
    }
    done(null, payload);
  });
}
