import type { FastifyReply, FastifyRequest } from "fastify";
import * as Type from "typebox";
import type { Caller } from "../../../core/changes/caller.js";
import type { Change } from "../../../core/changes/changes.js";
import { IDEMPOTENCY_HOURS } from "../../../core/journal/index.js";
import { Problem } from "../../../core/problem.js";
import { identityOf } from "../access/access.js";
import type { Context } from "../context.js";
import { onceClosed } from "../requests/connection.js";
import { type Answer, answerFor, send } from "../responses/errors.js";
import { name } from "../schemas.js";
import type { Arrival } from "./arrivals.js";

export const ChangeHeaders = Type.Object({
  "idempotency-key": Type.Optional(
    name(
      `A repeat with the same key within ${IDEMPOTENCY_HOURS} hours gets the first answer, and sends nothing.`,
    ),
  ),
});

/** Aborts if the client goes away before it has its answer. */
export function whileConnected(reply: FastifyReply): AbortSignal {
  const { raw } = reply;
  const controller = new AbortController();
  const abort = (): void => controller.abort();
  const { socket } = raw.req;
  if (raw.destroyed || socket.destroyed || socket.readableEnded) abort();
  // The end of the input is seen a turn of the event loop before the response closes.
  socket.setMaxListeners?.(0).once("end", abort);
  onceClosed(reply, () => {
    socket.off("end", abort);
    if (!raw.writableFinished) abort();
  });
  return controller.signal;
}

/** The part of a request that changes something. It resolves to the answer's body. */
export type Work = (caller: Caller) => Promise<object>;

/**
 * Answers a request that may change a station. `check` throws if the request is not acceptable, which uses
 * up no Idempotency-Key. A repeat is not checked again, because a refusal would hide that the first was carried out.
 */
export async function change(
  { plant, journal }: Pick<Context, "plant" | "journal">,
  request: FastifyRequest,
  reply: FastifyReply,
  check: () => Work,
): Promise<void> {
  const { at: arrivedAt, idempotencyKey, order } = request.arrival as Arrival;
  const caller = {
    ...identityOf(request),
    arrivedAt,
    connection: request.socket,
    signal: whileConnected(reply),
  };
  const failed = (error: unknown): Answer => answerFor(error, request);
  const checked = async (): Promise<() => Promise<Answer>> => {
    const work = check();
    const succeeded = (body: object): Answer => ({
      status: reply.statusCode,
      body,
      location: reply.getHeader("location")?.toString(),
    });
    return () => {
      order.begin();
      return work(caller).then(succeeded, failed);
    };
  };
  if (order.previous) await order.previous;
  if (idempotencyKey === undefined) {
    const answer = await (await checked())();
    await journal.stored();
    return void (await send(reply, answer));
  }

  const { method, routeOptions, params, query, body } = request;
  const claim = {
    scope: caller.key ?? "",
    key: idempotencyKey,
    request: [method, routeOptions.url, params, query, body],
    deadline: arrivedAt + Math.min(...plant.ports.map((port) => port.requestTimeoutMs)),
  };
  // What fails from here on has been checked against earlier requests, so it bypasses the error handler.
  const answer = await journal.idempotency
    .once(claim, { check: checked, tooLate: failed })
    .then((result) => {
      if (result.status === "repeat") reply.header("idempotent-replayed", "true");
      if ("answer" in result) return result.answer;
      if (result.status === "unchecked") {
        const detail = `${result.error.message} An earlier request with this Idempotency-Key may have been carried out: repeat it later, with the same key.`;
        throw new Problem(result.error.code, detail, { outcome: "unknown" });
      }
      throw REFUSED_REPEATS[result.status];
    })
    .catch(failed);
  await send(reply, answer);
}

const REFUSED_REPEATS = {
  mismatch: new Problem(
    "idempotency-key-reused",
    "This Idempotency-Key was used for a different request. Use a new key for each change.",
  ),
  interrupted: new Problem(
    "interrupted",
    "The gateway stopped during the first request with this Idempotency-Key. Read the value back.",
    { outcome: "unknown" },
  ),
};

/** Answers a request that makes exactly one `Change`. The body of the answer is its result, with the outcome added. */
export function simpleChange(
  context: Pick<Context, "plant" | "journal" | "changes">,
  request: FastifyRequest,
  reply: FastifyReply,
  describe: () => Change<object>,
): Promise<void> {
  return change(context, request, reply, () => {
    const described = describe();
    described.permit();
    return async (caller) => ({ outcome: "written", ...(await context.changes.perform(described, caller)) });
  });
}
