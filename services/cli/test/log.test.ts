import { expect, test } from "vitest";
import { readableLogLine } from "../src/servers/serve.js";
import { jsonLines, user } from "./helpers.js";

const PORTS = "ports: { line1: { transport: { type: serial, path: ./unplugged } } }";

test("serve takes its config as an argument, and logs for a person only on a terminal", async () => {
  const { start, onTerminal, kf2 } = user({}, { "plant.yaml": `http: { port: 0 }\n${PORTS}` });
  const piped = start("serve plant.yaml");
  await piped.prints(/device-missing/);
  expect(jsonLines((await piped.stop()).stdout)).toContainEqual(expect.objectContaining({ port: "line1" }));
  await onTerminal("serve plant.yaml").prints(/^[\d-]{10} [\d:]{8} WARN +line1: .*unplugged/m);
  expect((await kf2("serve plant.yaml --config other.yaml")).code).toBe(2);
});

test("text in the log can neither steer the terminal nor pass for an entry", () => {
  const entry = { time: "2026-01-05T08:00:00Z", level: "warn", msg: "a\u001b[2J\r\nb", client: "\u009b" };
  expect(readableLogLine(JSON.stringify(entry)).slice(20)).toBe(
    "WARN  a\\u001b[2J\\u000d\n    b (client=\\u009b)",
  );
});

test.each([
  ["a", 1],
  ["zzzzzzzzzzzzzzzzzzzzzzzz", 1],
  ["3f9c1a7be2d04865a1c97e03", 0],
])("the key %s draws %i warnings", async (key, count) => {
  const { kf2 } = user({}, { "kf2.yaml": `apiKeys: [{ name: mes, key: ${key} }]\n${PORTS}` });
  const { code, stderr } = await kf2("check");
  expect([code, stderr.split("easy to guess").length - 1]).toEqual([0, count]);
  expect(stderr).not.toMatch(/zzzz|3f9c/);
});
