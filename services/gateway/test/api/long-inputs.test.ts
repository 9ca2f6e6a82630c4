// Large requests: how they are checked, and how they are admitted.
import { createHash } from "node:crypto";
import { once } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import { expect, onTestFinished, test } from "vitest";
import { WebSocket } from "ws";
import { fingerprintOf } from "../../src/core/journal/fingerprint.js";
import { eventually, item, openPlant, simulatedLine } from "../support/gateway.js";
import { dropRepliesTo, executed, OVEN, openSocket, PRESS, WORD_WRITE } from "./helpers.js";

const itemsOf = (count, more = {}) => Array.from({ length: count }, (_, n) => item(`N7:${n % 10}`, more));

test("a fingerprint is that of the JSON with sorted members, as stored journals have it", () => {
  const request = [
    "PUT",
    undefined,
    { z: Array(1001).fill({ b: 1, a: [2] }), gone: undefined, é: "°", 10: {}, 9: [] },
  ];
  const text = `["PUT",null,{"9":[],"10":{},"z":[${Array(1001).fill('{"a":[2],"b":1}')}],"é":"°"}]`;
  const sha256 = (json) => createHash("sha256").update(json).digest("hex");
  expect(fingerprintOf(request)).toBe(sha256(text));
  const long = `\n${"😀".repeat(600_000)}`;
  expect(fingerprintOf(long)).toBe(sha256(JSON.stringify(long)));
});

test("a long batch is checked whole before anything is sent, and a long read keeps its order", async () => {
  const { post, simulator, press } = await openPlant();
  const items = [...itemsOf(19_999, { value: 1 }), item("N7:0", { value: "x" })];
  for (const headers of [{}, { "idempotency-key": "order-1" }]) {
    const { body } = await post("/v1/write", { items }, { headers });
    expect(body).toMatchObject({ code: "bad-value", index: 19_999, outcome: "not-sent" });
  }
  expect(executed(simulator, WORD_WRITE)).toEqual([]);
  press.set("N7:0", [0, 1, 2, 3, 4, 5, 6, 7, 8, 9]);
  const { results } = (await post("/v1/read", { items: itemsOf(20_000) })).body;
  expect(results.map(({ value }) => value)).toEqual(results.map((_, n) => n % 10));
  expect(results).toHaveLength(20_000);
});

test("messages that follow a long subscription are handled after it", async () => {
  const { url } = await openPlant();
  const socket = new WebSocket(`${url.replace("http", "ws")}/v1/values`);
  onTestFinished(() => socket.terminate());
  const types = [];
  socket.on("message", (data) => types.push(JSON.parse(data).type));
  await once(socket, "open");
  const subscribe = { type: "subscribe", id: 1, items: itemsOf(20_000) };
  for (const message of [subscribe, { type: "unsubscribe", id: 1 }, { type: "ping" }])
    socket.send(JSON.stringify(message));
  await eventually(() => expect(types).toContain("pong"));
  expect(types).not.toContain("error");
});

test("a body with thousands of different field names is refused, but not text that looks like one", async () => {
  const { post } = await openPlant();
  const names = Object.fromEntries(Array.from({ length: 2001 }, (_, n) => [`k${n}\\`, 0]));
  expect((await post("/v1/read", names)).body.detail).toMatch(/more than 2000 different field names/);
  expect((await post("/v1/read", { text: JSON.stringify(names) })).body.detail).toMatch(
    /needs the field "items"/,
  );
});

test.each([
  ["content-length: 5000000", ""],
  ["transfer-encoding: chunked", `${(5_000_000).toString(16)}\r\n`],
])("a long body waits while three with %s fill the room, and a short one does not", async (header, lead) => {
  const { url, post } = await openPlant();
  const hogs = await Promise.all([url, url, url].map(openSocket));
  const head = `POST /v1/read HTTP/1.1\r\nhost: localhost\r\ncontent-type: application/json\r\n${header}\r\n\r\n`;
  for (const hog of hogs) hog.write(head + lead + " ".repeat(100_000));
  const read = async (count) => (await post("/v1/read", { items: itemsOf(count) })).body.results.length;
  for (let n = 0; n < 3; n++) await read(1);
  let isAnswered = false;
  const long = read(2000).finally(() => (isAnswered = true));
  for (let n = 0; n < 30; n++) expect(await read(1)).toBe(1);
  expect(isAnswered).toBe(false);
  hogs[0].destroy();
  expect(await long).toBe(2000);
  // Each answer frees its place.
  for (let n = 0; n < 2; n++) expect((await post("/v1/read", { items: "x".repeat(5e6) })).status).toBe(400);
});

test("a long write that finds a hundred waiting is refused, and not sent", async () => {
  const { url, post, simulator, logs } = await openPlant();
  const head = "host: localhost\r\ncontent-type: application/json\r\ncontent-length: 5000000";
  for (let n = 0; n < 103; n++) {
    (await openSocket(url)).write(`POST /v1/read HTTP/1.1\r\n${head}\r\n\r\n${" ".repeat(70_000)}`);
  }
  for (let n = 0; n < 3; n++) await post("/v1/read", { items: itemsOf(1) });
  const { status, body } = await post("/v1/write", { items: itemsOf(20_000, { value: 1 }) });
  expect([status, body.code, body.outcome]).toEqual([503, "queue-full", "not-sent"]);
  expect(logs).toContainEqual(
    expect.objectContaining({ msg: expect.stringMatching(/refused.*127\.0\.0\.1/) }),
  );
  expect(executed(simulator, WORD_WRITE)).toEqual([]);
});

test("long lists are taken in one after another, so that only one at a time holds memory unchecked", async () => {
  const { gateway } = await openPlant();
  const station = gateway.plant.port("line1").controller("press");
  const order = [];
  const listOf = (name) =>
    Array.from({ length: 6 }, (_, n) => {
      const selection = station.select(`N${10 + n}:0`, { count: 1000 });
      return Object.defineProperty(Object.create(selection), "area", {
        get: () => order.push(name) && selection.area,
      });
    });
  const options = { maxAgeMs: 1, signal: AbortSignal.abort() };
  await Promise.all([station.read(listOf("a"), options), station.read(listOf("b"), options)]);
  expect(order.lastIndexOf("a")).toBeLessThan(order.indexOf("b"));
});

test.each([
  ["A10:0.TEXT[200]", 600],
  ["PD10:0", 700],
  ["MG10:0", 1000],
])("an array of %s counts as its words", async (address, count) => {
  const { post } = await openPlant();
  const array = item(address, { count });
  expect((await post("/v1/read", { items: [array, array] })).body).toMatchObject({
    code: "too-large",
    index: 1,
  });
});

test("long writes beyond those that a port admits or keeps waiting are refused, but not a tiny one, and the room is free again afterwards", async () => {
  const { url, put, simulator } = await openPlant({
    port: { replyTimeoutMs: 60_000, requestTimeoutMs: 60_000 },
  });
  dropRepliesTo(simulator, WORD_WRITE);
  const leave = new AbortController();
  const body = `{"value": 1}`.padEnd(64 * 1024);
  const write = (path, signal) =>
    fetch(url + path, { method: "PUT", headers: { "content-type": "application/json" }, body, signal });
  const writes = Array.from({ length: 165 }, () => write(`${PRESS}/data/N7:0`, leave.signal));
  const refused = await Promise.race(writes);
  expect([refused.status, await refused.json()]).toMatchObject([
    503,
    { code: "queue-full", outcome: "not-sent" },
  ]);
  expect((await put(`${OVEN}/data/020`, { value: 1 })).body.outcome).toBe("written");
  leave.abort();
  await Promise.allSettled(writes);
  await eventually(async () => expect((await write(`${OVEN}/data/020`)).status).toBe(200));
});

test.each([3, 30])(
  "%i long writes that wait on one line do not hold up a large read of another",
  async (count) => {
    const idle = simulatedLine();
    const { host, port } = await idle.simulator.listen();
    const { post, simulator } = await openPlant({
      port: { replyTimeoutMs: 60_000, requestTimeoutMs: 60_000 },
      ports: { line2: { ...idle.port, transport: { type: "tcp", host, port } } },
      tags: { count: item("N7:0") },
    });
    dropRepliesTo(simulator, WORD_WRITE);
    const leave = new AbortController();
    onTestFinished(() => leave.abort());
    const items = Array(9000).fill({ tag: "count", value: 10 });
    expect(JSON.stringify({ items }).length).toBeGreaterThan(237 * 1024);
    let answered = 0;
    for (let n = 0; n < count; n++) {
      post("/v1/write", { items }, { signal: leave.signal }).then(
        () => answered++,
        () => {},
      );
    }
    await eventually(() => expect(executed(simulator, WORD_WRITE)).not.toEqual([]));
    const { body } = await post("/v1/read", { items: itemsOf(20_000, { port: "line2" }) });
    expect(body.results.filter(({ quality }) => quality === "good")).toHaveLength(20_000);
    expect(answered).toBe(0);
  },
);

test("one client's stalled uploads do not hold up another's large request", async () => {
  const apiKeys = ["hog", "mes"].map((name) => ({ name, key: name.repeat(12) }));
  const { url, post } = await openPlant({ apiKeys });
  const head = `host: localhost\r\nauthorization: Bearer ${apiKeys[0].key}\r\ncontent-type: application/json`;
  for (let n = 0; n < 5; n++) {
    const start = `POST /v1/read HTTP/1.1\r\n${head}\r\ncontent-length: 5000000\r\n\r\n`;
    (await openSocket(url)).write(start + " ".repeat(100_000));
  }
  const headers = { authorization: `Bearer ${apiKeys[1].key}` };
  for (const count of [1, 1, 20_000]) {
    expect((await post("/v1/read", { items: itemsOf(count) }, { headers })).body.results).toHaveLength(count);
  }
});

test("a write whose time runs out while it waits to be admitted is not sent", async () => {
  const { url, post, simulator } = await openPlant({ port: { requestTimeoutMs: 300 } });
  const hogs = await Promise.all([url, url, url].map(openSocket));
  const head =
    "POST /v1/read HTTP/1.1\r\nhost: localhost\r\ncontent-type: application/json\r\ncontent-length: 5000000";
  for (const hog of hogs) hog.write(`${head}\r\n\r\n${" ".repeat(100_000)}`);
  for (let n = 0; n < 3; n++) await post("/v1/read", { items: itemsOf(1) });
  const write = post("/v1/write", { items: itemsOf(2000, { value: 1 }) });
  for (let n = 0; n < 3; n++) await post("/v1/read", { items: itemsOf(1) });
  await sleep(1000);
  hogs[0].destroy();
  expect((await write).body.results[0]).toMatchObject({ outcome: "not-sent", error: { code: "timeout" } });
  expect(executed(simulator, WORD_WRITE)).toEqual([]);
});
