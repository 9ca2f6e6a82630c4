import { Readable } from "node:stream";
import type { FastifyInstance, FastifyReply } from "fastify";
import { Problem } from "../../../core/problem.js";
import { onceClosed } from "./connection.js";

/** A body of up to this size never waits. */
export const SHORT_BYTES = 64 * 1024;
/** For all longer ones together. Until it is answered, a list of tags takes a hundred times its size in memory. */
const ROOM_BYTES = 768 * 1024;
/** No body counts for more. The longest list fits in this, and no larger body takes much more memory than that list. */
const MOST_BYTES = ROOM_BYTES / 3;
const MAX_WAITING = 100;
const WAIT_MS = 30_000;

const FULL = new Problem(
  "queue-full",
  "The gateway is busy with other long requests. Send fewer at a time, or send this one in parts.",
);

interface Seat {
  bytes: number;
  enter(): void;
}

/** Leaves long bodies unread while others fill the room, so that no number of them can exhaust the memory. */
export function admitLongBodies(app: FastifyInstance): void {
  const waiting = new Set<Seat>();
  const seated = new Set<Seat>();

  function seatWhoFits(): void {
    let free = [...seated].reduce((left, { bytes }) => left - bytes, ROOM_BYTES);
    for (const seat of waiting) {
      if (seat.bytes > free) continue;
      free -= seat.bytes;
      waiting.delete(seat);
      seated.add(seat);
      seat.enter();
    }
  }

  /** The seat is held until the request has been answered, or its client has gone. Undefined if none came free. */
  function takeSeat(bytes: number, reply: FastifyReply): Promise<Seat | undefined> {
    return new Promise((resolve) => {
      const { writableEnded, req } = reply.raw;
      if (waiting.size >= MAX_WAITING || writableEnded || req.socket.destroyed) return resolve(undefined);
      const leave = (): void => {
        clearTimeout(timer);
        waiting.delete(seat);
        seated.delete(seat);
        resolve(undefined);
        seatWhoFits();
      };
      const timer = setTimeout(() => waiting.has(seat) && leave(), WAIT_MS);
      const seat: Seat = { bytes: Math.min(bytes, MOST_BYTES), enter: () => resolve(seat) };
      onceClosed(reply, leave);
      waiting.add(seat);
      seatWhoFits();
    });
  }

  async function* admitted(body: Readable, length: number, reply: FastifyReply): AsyncGenerator<Buffer> {
    let seat: Seat | undefined;
    let received = 0;
    for await (const chunk of body.iterator({ destroyOnReturn: false })) {
      const wasShort = received <= SHORT_BYTES;
      received += chunk.length;
      if (wasShort && received > SHORT_BYTES) seat = await takeSeat(length, reply);
      // A refused body is read to its end, because a client that is cut off while it sends never sees the answer.
      if (seat || received <= SHORT_BYTES) yield chunk;
    }
    if (received <= SHORT_BYTES) return;
    if (!seat) throw FULL;
    seat.bytes = Math.min(seat.bytes, received);
    seatWhoFits();
  }

  app.addHook("preParsing", ({ headers }, reply, body, done) => {
    const length = headers["transfer-encoding"] ? Infinity : Number(headers["content-length"] ?? 0);
    if (length <= SHORT_BYTES) return done(null, body);
    // Fastify stops listening for errors once it has refused a body.
    done(
      null,
      Readable.from(admitted(body, length, reply)).on("error", () => undefined),
    );
  });
}
