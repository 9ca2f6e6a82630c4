import { Ajv, type ErrorObject, type ValidateFunction } from "ajv";
import type { FastifySchemaCompiler } from "fastify";
import { Problem } from "../../../core/problem.js";

/** A test checks the schemas themselves, so Ajv need not do that at the first request. */
const OPTIONS = { allowUnionTypes: true, verbose: true, meta: false, validateSchema: false };

const PART_NAMES: Record<string, string> = { body: "The body", querystring: "The query", params: "The path" };

/** Returns a function that gives a 400 naming the first fault, or undefined. `whole` is what messages call the input. */
export function checkerFor(
  schema: object,
  whole: string,
  { fromUrl = false } = {},
): (input: unknown) => Problem | undefined {
  // Most routes are never called, so a schema is compiled on first use.
  let validate: ValidateFunction | undefined;
  return (input) => {
    // A URL holds only text, which is converted. JSON never is, because a null must not reach a PLC as 0.
    validate ??= new Ajv({ ...OPTIONS, coerceTypes: fromUrl }).compile(schema);
    const [fault] = validate(input) ? [] : (validate.errors ?? []);
    return fault && new Problem("bad-request", explain(fault, whole));
  };
}

/** Checks one part of a route's requests, in the form that Fastify expects. */
export const validatorFor: FastifySchemaCompiler<object> = ({ schema, httpPart = "" }) => {
  const check = checkerFor(schema, PART_NAMES[httpPart] ?? "A header", { fromUrl: httpPart !== "body" });
  return (input) => {
    const value = input ?? {};
    const error = check(value);
    return error ? { error } : { value };
  };
};

function explain(
  { instancePath, keyword, params, message, parentSchema }: ErrorObject,
  whole: string,
): string {
  const where =
    instancePath
      .replace(/\/(\d+)/g, "[$1]")
      .replaceAll("/", ".")
      .replace(/^\./, "") || whole;
  switch (keyword) {
    case "additionalProperties": {
      const known = Object.keys(parentSchema?.properties ?? {}).join(", ") || "none";
      return `${where} has an unknown field ${JSON.stringify(params.additionalProperty.slice(0, 64))}. It takes: ${known}.`;
    }
    case "required":
      return `${where} needs the field "${params.missingProperty}".`;
    case "enum":
      return `${where} must be one of: ${params.allowedValues.join(", ")}.`;
    case "maxItems":
      return `${where} has more than ${params.limit} entries. Send them in parts.`;
    default:
      return `${where} ${message}.`;
  }
}
