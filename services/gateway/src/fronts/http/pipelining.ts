import type { Socket } from "node:net";
import type { FastifyReply } from "fastify";
import { onceClosed } from "./connection.js";

/** A change's place among those of its connection. A long body or a key takes time, in which the next could overtake it. */
export interface Turn {
  /** Resolves when the change before this one has begun, or has been answered. Undefined if it already has. */
  readonly comes: Promise<void> | undefined;
  /** Lets the next change begin. */
  pass(): void;
}

/** For each connection, the passing of its latest change's turn, until that happens. */
const latest = new WeakMap<Socket, Promise<void>>();

/** To be called as each change arrives. */
export function takeTurn(reply: FastifyReply): Turn {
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
