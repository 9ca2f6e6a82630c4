import * as Type from "typebox";
import { Optional, type Static } from "typebox";
import { MAX_NAME_LENGTH } from "../../../core/limits.js";
import { Problem, problemOf } from "../../../core/problem.js";
import { checkJsonLimits } from "../requests/json.js";
import { checkerFor } from "../requests/validation.js";
import { closed, ErrorView } from "../schemas.js";
import type { StreamClient } from "./client.js";

export type SubscriptionId = string | number;
export const Id = Type.Unsafe<SubscriptionId>({
  type: ["string", "number"],
  maxLength: MAX_NAME_LENGTH,
  description: "The client's name for the subscription.",
});

/** A browser cannot see the WebSocket's own pings, so it needs these to tell a quiet socket from a dead one. */
export const COMMON_REQUESTS = { ping: closed({ type: Type.Literal("ping") }) };

export const COMMON_ANSWERS = {
  pong: Type.Object({
    type: Type.Literal("pong"),
    timestamp: Type.String({ description: "The gateway's clock." }),
  }),
  error: Type.Object({
    type: Type.Literal("error"),
    id: Optional(Id),
    code: ErrorView.properties.code,
    detail: ErrorView.properties.detail,
    index: Optional(Type.Integer({ description: "The item at fault." })),
  }),
};

const WHOLE = "The message";
const checkId = checkerFor(Type.Object({ id: Id }), WHOLE);

export type Receiver<Request> = (
  client: StreamClient,
  text: string,
  handle?: (request: Request) => void,
) => void;

/** Checks a client's messages against `schemas`, by type. A bad one, or a Problem from `handle`, is answered with an error. */
export function receiverFor<Request>(schemas: Record<string, object>): Receiver<Request> {
  const checks = new Map(
    Object.entries({ ...schemas, ...COMMON_REQUESTS }).map(([type, schema]) => [
      type,
      checkerFor(schema, WHOLE),
    ]),
  );
  const checkType = checkerFor(Type.Object({ type: Type.Enum([...checks.keys()]) }), WHOLE);
  return (client, text, handle) => {
    const answer = (message: Static<(typeof COMMON_ANSWERS)["pong" | "error"]>): void =>
      client.send(JSON.stringify(message));
    let input: unknown;
    try {
      input = parseJson(text);
      const { type } = Object(input);
      const fault = checkType(input) ?? checks.get(type)?.(input);
      if (fault) throw fault;
      if (type === "ping") answer({ type: "pong", timestamp: new Date().toISOString() });
      else handle?.(input as Request);
    } catch (error) {
      const { code, message, facts } = problemOf(error);
      const id = checkId(input) ? undefined : Object(input).id;
      answer({ type: "error", id, code, detail: message, ...facts.members });
    }
  };
}

function parseJson(text: string): unknown {
  checkJsonLimits(text, WHOLE);
  try {
    return JSON.parse(text);
  } catch {
    throw new Problem("bad-request", `${WHOLE} is not valid JSON. /asyncapi.json describes the messages.`);
  }
}
