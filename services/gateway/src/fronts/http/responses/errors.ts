import { STATUS_CODES } from "node:http";
import type { FastifyError, FastifyReply, FastifyRequest } from "fastify";
import * as Type from "typebox";
import type { ProblemCode } from "../../../core/codes.js";
import { MAX_BODY_BYTES } from "../../../core/limits.js";
import { Problem, problemOf } from "../../../core/problem.js";
import { Committed, ErrorView, Outcome } from "../schemas.js";
import { statusOf } from "./statuses.js";

export const PROBLEM_TYPE = "application/problem+json";

export const ProblemDocument = Type.Object(
  {
    type: Type.String(),
    title: Type.String(),
    status: Type.Integer(),
    ...ErrorView.properties,
    outcome: Type.Optional(Outcome),
    elements: Type.Optional(
      Type.Integer({ description: "Of a write: how many values are certainly written." }),
    ),
    committed: Type.Optional(Committed),
    step: Type.Optional(
      Type.String({ description: "Of a batch: the list that `index` counts in, if that is not `items`." }),
    ),
    index: Type.Optional(Type.Integer({ description: "Of a batch: the item at fault." })),
  },
  { description: "RFC 9457." },
);

/** A response in a form that can be stored and sent again. */
export interface Answer {
  readonly status: number;
  readonly body: unknown;
  readonly location?: string | undefined;
  readonly retryAfterSeconds?: number | undefined;
}

/** The codes and messages that replace those of Fastify's own refusals. */
const FRAMEWORK_FAULTS: Record<string, readonly [code: ProblemCode, detail: string]> = {
  FST_ERR_CTP_BODY_TOO_LARGE: [
    "too-large",
    `The body is too large: the limit is ${MAX_BODY_BYTES / 2 ** 20} MiB, except for an image.`,
  ],
  FST_ERR_CTP_INVALID_MEDIA_TYPE: [
    "unsupported-media-type",
    "The body must be JSON, with the header Content-Type: application/json.",
  ],
  FST_ERR_CTP_INVALID_JSON_BODY: [
    "bad-request",
    'The body is not valid JSON. Check its quotes: {"value": 5}.',
  ],
  FST_ERR_BAD_URL: ["bad-request", "The URL is malformed. Write a % as %25."],
};

function classify(error: unknown, request: FastifyRequest): [status: number, problem: Problem] {
  try {
    const problem = problemOf(error);
    return [statusOf(problem.code), problem];
  } catch {
    const { statusCode = 500, code, message } = Object(error) as FastifyError;
    if (statusCode < 500)
      return [statusCode, new Problem(...(FRAMEWORK_FAULTS[code] ?? ["bad-request", message]))];
    request.log.error({ err: error }, "Unexpected error in a request.");
    const detail = "The gateway failed unexpectedly. See its log.";
    return [500, new Problem("internal-error", detail, { outcome: "unknown" })];
  }
}

export function answerFor(error: unknown, request: FastifyRequest): Answer {
  const [status, { view, facts }] = classify(error, request);
  const outcome = request.arrival && (facts.outcome ?? "not-sent");
  const asksForRetry = status === 503 || status === 429;
  return {
    status,
    body: {
      type: "about:blank",
      title: STATUS_CODES[status],
      status,
      ...view,
      outcome,
      ...commitOf(request, outcome),
      ...facts.members,
    },
    retryAfterSeconds: asksForRetry ? Math.max(1, Math.ceil((facts.retryAfterMs ?? 0) / 1000)) : undefined,
  };
}

/** Every answer to a request with `commit` says what became of that. */
function commitOf({ body }: FastifyRequest, outcome: string | undefined): object {
  if (outcome === undefined || Object(body).commit === undefined) return {};
  return { committed: outcome === "unknown" && outcome };
}

/** Some HTTP libraries repeat a request by themselves when they see Retry-After. */
function isSafeToRepeat(body: unknown): boolean {
  return [undefined, "not-sent", "refused"].includes(Object(body).outcome);
}

export function send(
  reply: FastifyReply,
  { status, body, location, retryAfterSeconds }: Answer,
): FastifyReply {
  if (location !== undefined) reply.header("location", location);
  if (retryAfterSeconds !== undefined && isSafeToRepeat(body)) reply.header("retry-after", retryAfterSeconds);
  if (status === 401) reply.header("www-authenticate", "Bearer");
  return reply
    .code(status)
    .type(status < 400 ? "application/json" : PROBLEM_TYPE)
    .send(JSON.stringify(body));
}

export function handleError(error: unknown, request: FastifyRequest, reply: FastifyReply): void {
  const answer = answerFor(error, request);
  if (request.arrival?.idempotencyKey === undefined) send(reply, answer);
  else
    void request.arrival
      .mayBeRepeat()
      .then((mayBe) => send(reply, mayBe ? withUnknownOutcome(answer, request) : answer));
}

/** A refusal that came before the Idempotency-Key was looked up says nothing of what the first request did. */
function withUnknownOutcome(answer: Answer, request: FastifyRequest): Answer {
  const body = Object(answer.body);
  const doubt =
    "An earlier request with this Idempotency-Key may have been carried out: repeat it with the same key to learn how it ended.";
  return {
    ...answer,
    body: { ...body, detail: `${body.detail} ${doubt}`, outcome: "unknown", ...commitOf(request, "unknown") },
  };
}

const METHODS = ["GET", "HEAD", "PUT", "POST", "DELETE"] as const;

/** A path that exists under another method gets 405 and an Allow header. Any other gets 404. */
export function handleNotFound({ method, url, server }: FastifyRequest, reply: FastifyReply): never {
  const path = url.split("?")[0]?.slice(0, 200);
  const allowed = METHODS.filter((other) => server.findRoute({ method: other, url }));
  if (allowed.length === 0) {
    throw new Problem("unknown-route", `There is no route ${method} ${path}. /docs lists the routes.`);
  }
  reply.header("allow", allowed.join(", "));
  const choices = allowed.filter((other) => other !== "HEAD").join(" or ");
  throw new Problem("method-not-allowed", `${path} does not take ${method}. Use ${choices}.`);
}
