import type { FastifyReply } from "fastify";
import { Problem } from "../../../core/problem.js";
import { SHORT_BYTES } from "../requests/admission.js";
import { onceClosed } from "../requests/connection.js";

/** A change with a body of up to this size is never refused for want of room. */
const TINY_BYTES = 1024;
/** For all larger ones together. A batch of writes takes many times its size in memory until it is answered. */
const ROOM_BYTES = 4 * 1024 * 1024;

const FULL = new Problem(
  "queue-full",
  "Too many long writes are already waiting. Wait for the answer to one before you send the next.",
);

let heldBytes = 0;

/** Holds room for a change until it is answered, or throws. A long body has had to find room of its own as well. */
export function holdRoom(reply: FastifyReply): void {
  const bytes = Math.min(reply.request.bodyLength, SHORT_BYTES);
  if (bytes <= TINY_BYTES || reply.raw.req.socket.destroyed) return;
  if (heldBytes + bytes > ROOM_BYTES) throw FULL;
  heldBytes += bytes;
  onceClosed(reply, () => {
    heldBytes -= bytes;
  });
}
