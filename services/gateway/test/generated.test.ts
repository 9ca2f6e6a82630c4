// These files are made from the code. When one is stale, run `npm run generate`.
import { readFileSync } from "node:fs";
import { Validator } from "@seriousme/openapi-schema-validator";
import { Ajv } from "ajv";
import { expect, test } from "vitest";
import { ConfigSchema } from "../src/config/index.js";
import { VERSION } from "../src/core/version.js";
import { openPlant } from "./support/gateway.js";

const ROOT = "../../../";
const STALE = "stale: run `npm run generate`";
const pretty = (value) => `${JSON.stringify(value, null, 2)}\n`;
const textOf = (path) => readFileSync(new URL(ROOT + path, import.meta.url), "utf8");

test("openapi.json is current, and is valid OpenAPI 3.1", async () => {
  const { body } = await (await openPlant()).get("/openapi.json");
  await expect(pretty(body), STALE).toMatchFileSnapshot(`${ROOT}openapi/openapi.json`);
  const validator = new Validator();
  expect(await validator.validate(body)).toEqual({ valid: true });
  expect(validator.version).toBe("3.1");
  // Two rules that the validator leaves out.
  const ids = [];
  for (const [path, operations] of Object.entries(body.paths)) {
    for (const { operationId, parameters = [] } of Object.values(operations)) {
      ids.push(operationId);
      const declared = parameters.filter((each) => each.in === "path").map(({ name }) => `{${name}}`);
      expect.soft(declared, path).toEqual(path.match(/{\w+}/g) ?? []);
    }
  }
  expect(ids).toEqual([...new Set(ids)]);
});

test("config.schema.json is current, and tells a good config from a bad one", async () => {
  const schema = { $schema: "http://json-schema.org/draft-07/schema#", ...ConfigSchema };
  await expect(pretty(schema), STALE).toMatchFileSnapshot(`${ROOT}openapi/config.schema.json`);
  const validate = new Ajv({ strict: false }).compile(JSON.parse(pretty(schema)));
  expect(validate({ ports: { a: { transport: { type: "serial", path: "COM3" } } } })).toBe(true);
  expect(validate({ ports: { a: { transport: { type: "serial" } } } })).toBe(false);
});

test("VERSION is the package's", () => {
  expect(VERSION).toBe(JSON.parse(textOf("package.json")).version);
});
