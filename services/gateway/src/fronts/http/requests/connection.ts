import type { FastifyReply } from "fastify";

/** Calls `listener` once, when a response has been sent or its connection has closed. */
export function onceClosed({ raw }: FastifyReply, listener: () => void): void {
  const { socket } = raw.req;
  let isOpen = true;
  const closed = (): void => {
    if (!isOpen) return;
    isOpen = false;
    socket.off("close", closed);
    listener();
  };
  raw.once("close", closed);
  // A pipelined response that never had its turn does not close with its socket.
  socket.setMaxListeners?.(0).once("close", closed);
}
