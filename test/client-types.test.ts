// Makes the client's types from the published documents. When they are stale, run `npm run generate`.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import openapiTS, { astToString } from "openapi-typescript";
import { expect, test } from "vitest";
import { CHECKOUT } from "./support/process.js";

const HEADER = "// `npm run generate` makes this file from the documents in openapi/. Do not edit it.\n";

/** A schema that lists its members and allows others would get an index signature, which hides a misspelled name. */
function closeSchema(_key, node) {
  if (!node?.properties || node.additionalProperties !== true) return node;
  return { ...node, additionalProperties: Object.keys(node.properties).length === 0 };
}

const read = (name) => JSON.parse(readFileSync(join(CHECKOUT, `openapi/${name}.json`), "utf8"), closeSchema);
const capitalized = (name) => name[0].toUpperCase() + name.slice(1);
/** Each PCCC command has a route and two schemas of its own. The client has one method for them all. */
const isOfOneCommand = (name) => /^run/i.test(name);

/** Names what an operation spells out in place: `<Operation>Query` and `<Operation>Response`. */
function* schemasOf({ operationId, parameters = [], responses }) {
  const query = parameters.filter((parameter) => parameter.in === "query");
  if (query.length > 0) {
    const members = query.map(({ name, description, schema }) => [name, { description, ...schema }]);
    const required = query.filter((parameter) => parameter.required).map(({ name }) => name);
    yield [
      `${capitalized(operationId)}Query`,
      { type: "object", properties: Object.fromEntries(members), required },
    ];
  }
  const answer = responses[200]?.content?.["application/json"]?.schema;
  if (answer && !answer.$ref) yield [`${capitalized(operationId)}Response`, answer];
}

/** Names each message of a stream, as in `EventsFrameMessage`. */
function messagesOf([stream, { messages }]) {
  return Object.entries(messages).map(([name, { payload }]) => [
    `${capitalized(stream)}${capitalized(name)}Message`,
    payload,
  ]);
}

test("the client's types are those of the OpenAPI and AsyncAPI documents", async () => {
  const { openapi, info, paths, components } = read("openapi");
  const schemas = [
    ...Object.entries(components.schemas),
    ...Object.values(paths).flatMap((methods) =>
      Object.values(methods).flatMap((each) => [...schemasOf(each)]),
    ),
    ...Object.entries(read("asyncapi").channels).flatMap(messagesOf),
  ].filter(([name]) => !isOfOneCommand(name));
  const document = { openapi, info, components: { schemas: Object.fromEntries(schemas) } };
  const types = astToString(await openapiTS(document, { defaultNonNullable: false }));
  await expect(HEADER + types, "stale: run `npm run generate`").toMatchFileSnapshot(
    "../packages/client/src/types/schemas.generated.ts",
  );
});
