import type { ServerResponse } from "node:http";
import type { FastifyReply } from "fastify";
import { StreamClient } from "./client.js";

export const SSE_TYPE = "text/event-stream";

/** A stream client that gets Server-Sent Events. */
export class SseClient extends StreamClient {
  private readonly response: ServerResponse;
  private isStuck = false;

  constructor(private readonly reply: FastifyReply) {
    super(reply.raw);
    this.response = reply.raw.on("drain", () => {
      this.isStuck = false;
    });
  }

  /** Takes the response over from Fastify: from here on, a failure cannot be a problem document. */
  start(): void {
    this.reply.type(SSE_TYPE).headers({ "cache-control": "no-store", "x-accel-buffering": "no" }).hijack();
    for (const [name, value] of Object.entries(this.reply.getHeaders())) {
      if (value !== undefined) this.response.setHeader(name, value);
    }
    this.response.flushHeaders();
  }

  send(json: Buffer | string): void {
    this.response.write(`data: ${json}\n\n`);
  }

  ping(): boolean {
    if (this.isStuck) return false;
    this.response.write(": ping\n\n");
    this.isStuck = !this.isReady;
    return true;
  }

  protected sendClose(_code: number, reason: string): void {
    this.response.end(`: ${reason}\n\n`);
  }
}
