import type { FastifyInstance } from "fastify";
import { MAX_JSON_DEPTH, MAX_JSON_NAMES, MAX_JSON_VALUES } from "../../../core/limits.js";
import { Problem } from "../../../core/problem.js";

declare module "fastify" {
  interface FastifyRequest {
    /** How many characters the body has. */
    bodyLength: number;
  }
}

/** Makes JSON the only type of body. An empty JSON body counts as no body. */
export function acceptOnlyJson(app: FastifyInstance): void {
  const parse = app.getDefaultJsonParser("error", "error");
  app.decorateRequest("bodyLength", 0);
  app.removeAllContentTypeParsers();
  app.addContentTypeParser<string>("application/json", { parseAs: "string" }, (request, body, done) => {
    if (body === "") return done(null, undefined);
    request.bodyLength = body.length;
    try {
      checkJsonLimits(body, "The body");
    } catch (error) {
      return done(error as Error);
    }
    parse(request, body, done);
  });
}

const codeOf = (character: string): number => character.charCodeAt(0);
const [QUOTE, BACKSLASH, COMMA, COLON] = [codeOf('"'), codeOf("\\"), codeOf(","), codeOf(":")];
const [OPEN_LIST, OPEN_OBJECT, CLOSE_LIST, CLOSE_OBJECT] = [
  codeOf("["),
  codeOf("{"),
  codeOf("]"),
  codeOf("}"),
];

/**
 * Refuses JSON that nests too deeply or holds too many values or names. Call it before parsing, which can turn a few
 * megabytes of brackets into hundreds of megabytes of objects. `whole` is what messages call the input.
 */
export function checkJsonLimits(text: string, whole: string): void {
  let depth = 0;
  let values = 0;
  const names = new Set<string>();
  let [stringStart, stringEnd] = [0, 0];
  for (let index = 0; index < text.length; index++) {
    const code = text.charCodeAt(index);
    if (code === QUOTE) {
      stringStart = index;
      stringEnd = index = endOfString(text, index);
    } else if (code === COLON) {
      if (names.add(text.slice(stringStart, stringEnd)).size > MAX_JSON_NAMES) {
        const detail = `${whole} has more than ${MAX_JSON_NAMES} different field names. Send a list of items instead.`;
        throw new Problem("too-large", detail);
      }
      stringStart = stringEnd;
    } else if (code === CLOSE_LIST || code === CLOSE_OBJECT) {
      depth--;
    } else if (code === OPEN_LIST || code === OPEN_OBJECT || code === COMMA) {
      if (code !== COMMA && ++depth > MAX_JSON_DEPTH) {
        throw new Problem(
          "too-large",
          `${whole} is nested more than ${MAX_JSON_DEPTH} levels deep. Check its brackets.`,
        );
      }
      // Every value in a list or an object follows either its opening bracket or a comma.
      if (++values > MAX_JSON_VALUES) {
        throw new Problem(
          "too-large",
          `${whole} holds more than ${MAX_JSON_VALUES} values. Send them in parts.`,
        );
      }
    }
  }
}

function endOfString(text: string, start: number): number {
  for (let quote = text.indexOf('"', start + 1); quote >= 0; quote = text.indexOf('"', quote + 1)) {
    let backslashes = 0;
    while (text.charCodeAt(quote - backslashes - 1) === BACKSLASH) backslashes++;
    if (backslashes % 2 === 0) return quote;
  }
  return text.length;
}
