import { MAX_IMAGE_BYTES } from "@kf2/highway";
import type { FastifyReply, FastifyRequest } from "fastify";
import * as Type from "typebox";
import { Optional, type Static } from "typebox";
import type { Caller } from "../../../core/changes/caller.js";
import { transferOverride } from "../../../core/changes/controls.js";
import { JobView } from "../../../core/jobs/jobs.js";
import { startScan } from "../../../core/jobs/scans.js";
import { Problem } from "../../../core/problem.js";
import type { Target } from "../../../features/backups/backups.js";
import { requireRole } from "../access/access.js";
import { ChangeHeaders, change, simpleChange } from "../changes/change.js";
import { operationsIn, PORT_PATH, PortParams, type Routes, STATION_PATH, StationParams } from "../context.js";
import { closed, name, Outcome } from "../schemas.js";
import { accepted, Confirm, ImageFile, sendImage } from "./transfers.js";

const operation = operationsIn("Jobs");

const JobParams = Type.Object({ id: name("From the answer that started the job.") });
const octal = (description: string): Type.TOptional<Type.TUnsafe<string | number>> =>
  Optional(Type.Unsafe<string | number>({ type: ["string", "integer"], description }));

export const jobRoutes: Routes = async (app, context) => {
  const { plant, jobs, backups, transfers } = context;
  function transfer(
    request: FastifyRequest<{ Params: Static<typeof StationParams> }>,
    reply: FastifyReply,
    start: (target: Target, caller: Caller) => Promise<JobView>,
  ): Promise<void> {
    return change(context, request, reply, () => {
      const port = plant.port(request.params.port);
      const station = port.controller(request.params.station);
      return async (caller) => accepted(reply, await start({ port, station }, caller));
    });
  }

  app.post(
    `${STATION_PATH}/uploads`,
    operation("program", {
      operationId: "startUpload",
      summary: "Back up a station's memory",
      params: StationParams,
      headers: ChangeHeaders,
      body: closed({ confirm: Confirm }, { examples: [{ confirm: "press" }] }),
      response: { 202: JobView },
    }),
    (request, reply) =>
      transfer(request, reply, (target, caller) => backups.upload(target, request.body.confirm, caller)),
  );

  app.post(
    `${STATION_PATH}/downloads`,
    {
      bodyLimit: MAX_IMAGE_BYTES,
      ...operation("program", {
        operationId: "startDownload",
        summary: "Restore a station's memory from an image",
        params: StationParams,
        headers: ChangeHeaders,
        body: closed(
          {
            image: Type.Unknown({ description: "The image file, as JSON or as a string of its text." }),
            confirm: Confirm,
            restart: Optional(
              Type.Boolean({
                description:
                  "Run again afterwards, if it was running. Default true. A PLC-4 is always left stopped.",
              }),
            ),
          },
          { examples: [{ image: "(the text of the image file)", confirm: "press" }] },
        ),
        response: { 202: JobView },
      }),
    },
    (request, reply) =>
      transfer(request, reply, (target, caller) =>
        transfers.start({ type: "download", ...request.body, ...target }, caller),
      ),
  );

  app.delete(
    `${STATION_PATH}/transfer-state`,
    operation("program", {
      operationId: "clearTransferState",
      summary: "Forget that a transfer left a station stopped or half-written",
      description:
        "For a station whose program was loaded in another way. It sends nothing, and starts nothing.",
      params: StationParams,
      querystring: closed({ confirm: Confirm }),
      headers: ChangeHeaders,
      response: { 200: Type.Object({ outcome: Outcome }, { description: "The state is forgotten." }) },
    }),
    (request, reply) =>
      simpleChange(context, request, reply, () =>
        transferOverride(plant.port(request.params.port), request.params.station, request.query.confirm),
      ),
  );

  app.post(
    `${PORT_PATH}/scans`,
    operation("read", {
      operationId: "startScan",
      summary: "Find who is on the network",
      params: PortParams,
      body: closed(
        { from: octal("Octal. Default 000."), to: octal("Octal. Default 077; at most 376.") },
        { examples: [{ from: "010", to: "017" }] },
      ),
      response: { 202: JobView },
    }),
    ({ params, body }, reply) => accepted(reply, startScan(jobs, plant.port(params.port), body)),
  );

  app.get(
    "/v1/jobs",
    operation("read", {
      operationId: "listJobs",
      summary: "Running and recent jobs, newest first",
      response: {
        200: Type.Object(
          { jobs: Type.Array(JobView) },
          { description: "The jobs that are running, and those that ended recently." },
        ),
      },
    }),
    () => ({ jobs: jobs.list() }),
  );

  app.get(
    "/v1/jobs/:id",
    operation("read", {
      operationId: "getJob",
      summary: "A job's progress or result",
      params: JobParams,
      response: { 200: JobView },
    }),
    ({ params }) => jobs.get(params.id).view,
  );

  app.delete(
    "/v1/jobs/:id",
    operation("read", {
      operationId: "cancelJob",
      summary: "Cancel a job, and wait for it to end",
      description: "Cancelling a transfer takes the role `program`.",
      params: JobParams,
      response: { 200: JobView },
    }),
    async (request) => {
      const job = jobs.get(request.params.id);
      requireRole(request, job.role);
      await job.cancel();
      return job.view;
    },
  );

  app.get(
    "/v1/jobs/:id/image",
    operation("program", {
      operationId: "getImage",
      summary: "The image file of an upload",
      params: JobParams,
      response: { 200: ImageFile },
    }),
    ({ params }, reply) => {
      const { file, view } = jobs.get(params.id);
      if (file) return sendImage(reply, file);
      const detail = view.imageUrl
        ? `The image of this upload is at ${view.imageUrl}.`
        : `This ${view.type} (${view.state}) has no image.`;
      throw new Problem("no-image", detail);
    },
  );
};
