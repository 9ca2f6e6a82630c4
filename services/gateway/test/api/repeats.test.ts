import { once } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import { expect, test } from "vitest";
import { eventually, openPlant } from "../support/gateway.js";
import { dropRepliesTo, endOf, executed, OVEN, openSocket, PRESS, WORD_WRITE, withKey } from "./helpers.js";

const N7 = `${PRESS}/data/N7:0`;
const MES = { name: "mes", key: "m".repeat(24), role: "write" };
const headers = (key, more = {}) => ({
  headers: { authorization: `Bearer ${MES.key}`, "idempotency-key": key, ...more },
});

test.each([
  ["a wrong API key", 401, { authorization: "Bearer wrong" }],
  ["the wrong type of body", 415, { "content-type": "text/plain" }],
  ["a foreign host", 403, { origin: "http://elsewhere.example" }],
])("a repeat that is refused for %s is unknown, and a first request not-sent", async (_why, status, more) => {
  const { put } = await openPlant(status === 403 ? {} : { apiKeys: [MES] });
  expect((await put(N7, { value: 1 }, headers("used"))).body.outcome).toBe("written");
  expect((await put(N7, { value: 1 }, headers("used", more))).body).toMatchObject({
    status,
    outcome: "unknown",
  });
  expect((await put(N7, { value: 1 }, headers("new", more))).body).toMatchObject({
    status,
    outcome: "not-sent",
  });
});

test("a repeat that meets the rate limit is unknown, and is not asked to retry", async () => {
  const { put } = await openPlant({ http: { rateLimit: { max: 1, windowMs: 600_000 } } });
  await put(N7, { value: 1 }, withKey("used"));
  const [repeat, fresh] = [
    await put(N7, { value: 1 }, withKey("used")),
    await put(N7, { value: 1 }, withKey("new")),
  ];
  expect([repeat.status, repeat.body.outcome, repeat.headers.has("retry-after")]).toEqual([
    429,
    "unknown",
    false,
  ]);
  expect([fresh.status, fresh.body.outcome, fresh.headers.has("retry-after")]).toEqual([
    429,
    "not-sent",
    true,
  ]);
});

test("a refusal is unknown while another request with its key is still arriving", async () => {
  const { url, put } = await openPlant();
  const head =
    "host: localhost\r\ncontent-type: application/json\r\ncontent-length: 11\r\nidempotency-key: slow";
  (await openSocket(url)).write(`PUT ${N7} HTTP/1.1\r\n${head}\r\n\r\n{`);
  await eventually(async () => expect((await put(N7, {}, withKey("slow"))).body.outcome).toBe("unknown"));
});

test("a write that may have landed comes with no Retry-After, nor does its replay", async () => {
  const { put, simulator } = await openPlant();
  dropRepliesTo(simulator, WORD_WRITE);
  const writing = put(N7, { value: 1 }, withKey("a"));
  await eventually(() => expect(executed(simulator, WORD_WRITE)).toHaveLength(1));
  await simulator.close();
  for (const { status, body, headers } of [await writing, await put(N7, { value: 1 }, withKey("a"))]) {
    expect([status, body.outcome, headers.has("retry-after")]).toEqual([503, "unknown", false]);
  }
});

test("a key does not shorten the time that an image may take to arrive", async () => {
  const plant = await openPlant({ port: { requestTimeoutMs: 1500 } });
  const { imageUrl } = await endOf(plant, await plant.post(`${OVEN}/uploads`, { confirm: "oven" }));
  const body = JSON.stringify({ image: (await plant.get(imageUrl)).body, confirm: "oven" });
  const socket = await openSocket(plant.url);
  const head = `host: localhost\r\ncontent-type: application/json\r\ncontent-length: ${body.length}`;
  socket.write(`POST ${OVEN}/downloads HTTP/1.1\r\n${head}\r\nidempotency-key: slow\r\n\r\n`);
  await sleep(1600);
  socket.write(body);
  expect(String(await once(socket, "data"))).toMatch(/^HTTP\/1.1 202/);
});

test("a pipelined write is not sent once its connection has been reset, and frees its key", async () => {
  const { url, get, put, simulator } = await openPlant({ port: { replyTimeoutMs: 60_000 } });
  await eventually(async () => expect((await get(`${PRESS}/data/N7:0`)).status).toBe(200));
  dropRepliesTo(simulator, WORD_WRITE);
  const socket = await openSocket(url);
  const head = "host: localhost\r\ncontent-type: application/json\r\ncontent-length: 11";
  const request = (path, key) =>
    `PUT ${path} HTTP/1.1\r\n${head}\r\nidempotency-key: ${key}\r\n\r\n{"value":2}`;
  const waiting = async () => (await get("/v1/ports/line1")).body.waiting.writes;
  socket.write(request(`${PRESS}/data/N7:0`, "a"));
  await eventually(() => expect(executed(simulator, WORD_WRITE)).toHaveLength(1));
  socket.write(request(`${PRESS}/data/N7:1`, "b") + request(`${PRESS}/data/nothing`, "c"));
  await eventually(async () => expect(await waiting()).toBe(1));
  socket.resetAndDestroy();
  await eventually(async () =>
    expect((await get("/v1/journal")).body.entries[1]).toMatchObject({ error: { code: "cancelled" } }),
  );
  expect((await put(`${PRESS}/data/N7:1`, {}, withKey("c"))).body.outcome).toBe("not-sent");
  await simulator.close();
});

test.each([
  ["a longer body", "", 9000],
  ["a key", "idempotency-key: order-1\r\n", 0],
])("a pipelined write does not overtake one that has %s", async (_, header, length) => {
  const { url, simulator, press } = await openPlant();
  const request = (body, more = "") =>
    `PUT ${PRESS}/data/N7:0 HTTP/1.1\r\nhost: localhost\r\ncontent-type: application/json\r\n${more}` +
    `content-length: ${body.length}\r\n\r\n${body}`;
  (await openSocket(url)).write(request('{"value": 1}'.padEnd(length), header) + request('{"value": 2}'));
  await eventually(() => expect(executed(simulator, WORD_WRITE)).toHaveLength(2));
  expect(press.get("N7:0")).toBe(2);
});
