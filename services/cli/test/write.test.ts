import { createServer } from "node:http";
import { parseValue } from "@kf2/client";
import { expect, onTestFinished, test } from "vitest";
import { eventually } from "../../../test/support/eventually.js";
import { onPress, plantAndUser } from "./helpers.js";

test.each([
  ["N7:0", ["-5"], [-5]],
  ["N7:0", ["1", "-2", "3"], [1, -2, 3]],
  ["F8:0", ["-1.5e3"], [-1500]],
  ["B3:0/15", ["on", "1"], [true, true]],
  ["ST9:0", ["123"], ["123"]],
  ["ST9:0", [""], [""]],
  ["ST9:0", ["--", "-V"], ["-V"]],
  ["ST9:0", ["007", "a b", "--count", "2"], ["007", "a b"]],
  ["N7:0", ["0x10", "FFFF", "--as", "hex"], [16, -1]],
  ["T4:0", ['{"PRE":100}'], [expect.objectContaining({ PRE: 100 })]],
])("kf2 write press %s %j", async (address, typed, values) => {
  const { kf2, press } = await plantAndUser();
  press.set("ST9:0", "old");
  expect(await kf2(`write press ${address}`, ...typed)).toMatchObject({ code: 0, stderr: "" });
  expect(press.get(address, { count: values.length })).toEqual(values);
});

test.each([
  ["integer", ["007", "1e3", "0x10", "", " 5", "1.0", "1,000", "true", "٣"]],
  ["float", ["01.5", "1,5", "0x10", "", ".", "1e999", "1e-999", "NaN", "Infinity"]],
  ["boolean", ["", "2", "yes", "01", "constructor"]],
  ["structure", ["5", "[1]", "{PRE:1}"]],
] as const)("text that is not plainly of the kind %s is refused", (kind, texts) => {
  for (const text of texts) expect(() => parseValue(text, kind, "X"), text).toThrow(/^X takes/);
});

test.each([
  ["press N7:0 1 007", "leading zero"],
  ["press N7:0 32768", "32767"],
  ["press N7:0", "Give a value"],
  ["press N7:0 1 --count 2", "--count is 2"],
  ["press ST9:0 two words", "quotes"],
  ["press ST9:0 -V", "unknown option"],
])("kf2 write %s sends nothing", async (line, words) => {
  const { kf2, simulator } = await plantAndUser();
  expect(await kf2(`write ${line}`)).toMatchObject({ code: 2, stderr: expect.stringContaining(words) });
  expect(simulator.executions).toHaveLength(0);
});

test("tags take their own type and scaling, and local takes both notations", async () => {
  const scaling = { type: "linear", rawLow: 0, rawHigh: 1000, scaledLow: 0, scaledHigh: 100 };
  const tags = {
    level: onPress("N7:0", { scaling }),
    lot: onPress("ST9:0"),
    one: onPress("N7:5", { count: 1 }),
  };
  const { kf2, press } = await plantAndUser({ tags, port: { dataTable: { N7: 2, plc2: 32 } } });
  for (const line of ["level 12.5", "lot 007", "one 4", "local 020 6"]) {
    expect(await kf2(`write ${line}`)).toMatchObject({ code: 0, stderr: "" });
  }
  expect(["N7:0", "ST9:0", "N7:5"].map((address) => press.get(address))).toEqual([125, "007", 4]);
  expect((await kf2("read local 020")).stdout).toContain("020      6");
});

test("a refused write and a partial one have their own exit codes", async () => {
  const { kf2, press } = await plantAndUser();
  const refused = await kf2("write press N7:900 1 --json");
  expect(refused).toMatchObject({ code: 5, stderr: expect.stringMatching(/^Not written/) });
  expect(JSON.parse(refused.stdout)).toMatchObject({ outcome: "refused", error: { sts: 0xf0, extSts: 7 } });

  const partial = await kf2("write press B3:63/14 1 1 1");
  expect(partial).toMatchObject({ code: 7, stderr: expect.stringMatching(/^PARTLY WRITTEN.*first 2 of 3/) });
  expect(press.get("B3:63")).toBe(0xc000);
});

test("a write without a reply is loudly unknown, and is not repeated", async () => {
  const { kf2, simulator, oven } = await plantAndUser({ port: { replyTimeoutMs: 500 } });
  simulator.interceptMessage = (bytes, direction) => (direction === "to-host" ? undefined : bytes);
  const { code, stdout, stderr } = await kf2("write oven 020 5 --json");
  expect(code).toBe(6);
  expect(stderr).toMatch(/^OUTCOME UNKNOWN: line1\/oven 020/);
  expect(JSON.parse(stdout).outcome).toBe("unknown");
  expect(oven.get("020")).toBe(5);
  expect(simulator.executions).toHaveLength(1);
});

test("Ctrl+C during a write is an unknown outcome, also with nobody reading stdout", async () => {
  const { start, simulator, oven } = await plantAndUser({ port: { replyTimeoutMs: 20_000 } });
  simulator.interceptMessage = (bytes, direction) => (direction === "to-host" ? undefined : bytes);
  const run = start("write oven 020 5 --json");
  run.child.stdout.destroy();
  await eventually(() => expect(oven.get("020")).toBe(5));
  expect(await run.stop("SIGINT")).toMatchObject({
    code: 6,
    stderr: expect.stringMatching(/^OUTCOME UNKNOWN/),
  });
  simulator.disconnect();
});

test.each([
  ["cuts the connection", (response) => response.destroy()],
  ["answers with its own error", (response) => response.writeHead(504).end("Gateway Timeout")],
  ["redirects", (response) => response.writeHead(307, { location: "/again" }).end()],
])("the outcome is unknown if a proxy %s", async (_, answer) => {
  const { kf2, get } = await plantAndUser();
  let writes = 0;
  const proxy = createServer(async (request, response) => {
    if (request.method === "GET") return response.end(JSON.stringify((await get(request.url)).body));
    writes++;
    answer(response);
  });
  await new Promise((resolve) => proxy.listen(0, "127.0.0.1", resolve));
  onTestFinished(() => void proxy.close());
  expect((await kf2(`write press N7:0 1 --url 127.0.0.1:${proxy.address().port}`)).code).toBe(6);
  expect(writes).toBe(1);
});
