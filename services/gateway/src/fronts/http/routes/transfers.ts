// What the routes of jobs and of kept backups share.
import type { FastifyReply } from "fastify";
import * as Type from "typebox";
import type { JobFile, JobView } from "../../../core/jobs/jobs.js";
import { name } from "../schemas.js";

export const Confirm = Type.Optional(
  name("The station's name, repeated, for whatever may stop the machine.", "press"),
);

export const ImageFile = Type.Unsafe<unknown>(
  Type.Object(
    { format: Type.Literal("kf2-image"), version: Type.Integer() },
    {
      title: "Image",
      description: "A backup image, as a file to save. A download takes it back unchanged.",
      additionalProperties: true,
    },
  ),
);

/** A prefix must be a plain path. Anything else could make a Location that leads to another host. */
const PREFIX = /^(\/[\w~%-][\w.~%-]*)+(?=\/?$)/;

/**
 * Behind a reverse proxy under a sub-path, the proxy names that path in X-Forwarded-Prefix. A relative Location
 * would need no header, but would break the clients that add it to the gateway's URL.
 */
export function accepted(reply: FastifyReply, job: JobView): JobView {
  const [prefix = ""] = PREFIX.exec(String(reply.request.headers["x-forwarded-prefix"])) ?? [];
  reply.code(202).header("location", `${prefix}/v1/jobs/${job.id}`);
  return job;
}

export function sendImage(reply: FastifyReply, { name, bytes }: JobFile): Buffer {
  reply.type("application/json").header("content-disposition", `attachment; filename="${name}"`);
  return Buffer.from(bytes);
}
