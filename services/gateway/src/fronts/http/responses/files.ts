import type { FastifyReply } from "fastify";

/** Answers with a file, its type and its ETag. The library is loaded on first use, because many gateways serve no page. */
export async function sendFile(reply: FastifyReply, folder: string, name: string): Promise<FastifyReply> {
  const { default: library } = await import("@fastify/send");
  const { statusCode, headers, stream } = await library.send(reply.request.raw, `/${name}`, { root: folder });
  return reply.code(statusCode).headers(headers).send(stream);
}
