import type { FastifyReply, FastifyRequest } from "fastify";

/** Names a request's client. The name is the same for all connections of one program, as far as that can be told. */
export function clientOf({ ip, apiKey }: FastifyRequest): string {
  return apiKey ? `client ${apiKey.name} at ${ip}` : `client ${ip}`;
}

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
  // A pipelined response that still waits behind another gets no close event when its socket closes.
  socket.setMaxListeners?.(0).once("close", closed);
}
