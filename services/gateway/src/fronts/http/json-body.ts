import type { FastifyInstance } from "fastify";
import { afterInput, atOnce, inLine, type Steps } from "../../core/turns.js";
import { checkJsonLimits, LONG_JSON } from "./json-limits.js";

/** A body of up to this many characters never waits for another, so small requests keep their order. */
const SHORT_BODY = 8192;

declare module "fastify" {
  interface FastifyRequest {
    /** In characters. */
    bodyLength: number;
  }
}

/** An empty body counts as none, whatever the client calls it. */
export function acceptOnlyJson(app: FastifyInstance): void {
  const parse = app.getDefaultJsonParser("error", "error");
  app.decorateRequest("bodyLength", 0);
  app.removeAllContentTypeParsers();
  app.addContentTypeParser<string>("application/json", { parseAs: "string" }, (request, body, done) => {
    if (body === "") return done(null, undefined);
    request.bodyLength = body.length;
    function* read(): Steps<void> {
      try {
        yield* checkJsonLimits(body, "The body");
      } catch (error) {
        return done(error as Error);
      }
      let outcome: Parameters<typeof done> = [null];
      parse(request, body, (...parsed) => {
        outcome = parsed;
      });
      if (body.length > LONG_JSON) yield;
      done(...outcome);
    }
    if (body.length <= SHORT_BODY) atOnce(read());
    // Putting a long body together has used up this turn.
    else void afterInput().then(() => inLine("body", read()));
  });
}
