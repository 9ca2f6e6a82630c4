import type { Server, Socket } from "node:net";
import { arrivalTime } from "../../core/changes/arrival.js";
import { afterInput } from "../../core/turns.js";

/** Node's default for the connections that the operating system keeps waiting. */
const BACKLOG = 511;

/**
 * Node accepts one connection in each turn of the event loop, so on a busy computer a request can wait for seconds
 * before its connection is even seen. Returns the earliest time at which the request that is being read from a
 * socket may have arrived.
 */
export function watchBacklog(server: Server): (socket: Socket) => number {
  /** When each connection was accepted, since the last turn in which none was waiting. */
  let accepted: number[] = [];
  let latest: Socket | undefined;
  const waitedSince = new WeakMap<Socket, number>();

  server.on("connection", (socket) => {
    if (accepted.push(arrivalTime()) > BACKLOG) accepted.shift();
    latest = socket;
    waitedSince.set(socket, accepted[0] as number);
    void afterInput().then(() => {
      // What is read from now on was not yet there when the connection was accepted.
      waitedSince.delete(socket);
      if (latest === socket) [accepted, latest] = [[], undefined];
    });
  });
  return (socket) => Math.min(arrivalTime(), waitedSince.get(socket) ?? Infinity);
}
