import { once } from "node:events";
import { request } from "node:http";
import { connect as connectTcp } from "node:net";
import { expect, onTestFinished, test, vi } from "vitest";
import { PING_INTERVAL_MS } from "../../src/fronts/http/streams/limits.js";
import { eventually, item, openPlant, STATIONS } from "../support/gateway.js";
import { connect, connectWatched, EVENTS } from "./helpers.js";

vi.mock("../../src/fronts/http/streams/limits.js", async (original) => ({
  ...(await original()),
  MAX_CLIENTS: 3,
  MAX_SUBSCRIPTIONS_PER_CLIENT: 2,
  MAX_ELEMENTS_PER_CLIENT: 10,
  MAX_ELEMENTS_IN_ALL: 15,
}));

const KEY = "s3cret/key+1";
const apiKeys = [{ name: "hmi", key: KEY }];
const offer = (key) => [`kf2.key.${Buffer.from(key).toString("base64url")}`, "kf2"];

test.each(["/v1/values", EVENTS])(
  "%s takes a key by header or subprotocol, and never echoes it",
  async (path) => {
    const { url } = await openPlant({ apiKeys });
    await expect(connect(url, path)).rejects.toMatchObject({ status: 401 });
    await expect(connect(url, path, { protocols: offer("wrong") })).rejects.toMatchObject({ status: 401 });
    await expect(connect(url, path, { protocols: offer(KEY).slice(0, 1) })).rejects.toThrow("no subprotocol");
    expect((await connect(url, path, { protocols: offer(KEY) })).socket.protocol).toBe("kf2");
    await connect(url, path, { headers: { authorization: `Bearer ${KEY}` } });
  },
);

test.each([
  ["/v1/values", "Origin: https://elsewhere.example\r\n", 403],
  ["/v1/nothing", "", 404],
  ["/v1/ports/%zz/events", "", 400],
])("a refused upgrade of %s is closed by the gateway", async (path, header, status) => {
  const { url } = await openPlant();
  const socket = connectTcp(Number(new URL(url).port), "127.0.0.1");
  socket.write(
    `GET ${path} HTTP/1.1\r\nHost: localhost\r\nConnection: Upgrade\r\nUpgrade: websocket\r\n${header}\r\n`,
  );
  expect((await socket.toArray()).join("")).toMatch(`HTTP/1.1 ${status}`);
});

test.each(["/v1/values", EVENTS])("a plain GET of %s is told to upgrade", async (path) => {
  const { status, body, headers } = await (await openPlant()).get(path);
  expect([status, body.code, headers.get("upgrade")]).toEqual([426, "upgrade-required", "websocket"]);
});

test.each(["/v1/values", `${EVENTS}?topics=job`])("%s answers a browser's ping", async (path) => {
  const client = await connect((await openPlant()).url, path);
  client.send({ type: "ping" });
  await eventually(() => expect(client.messages).toEqual([{ type: "pong", timestamp: expect.any(String) }]));
});

test("a request that offers HTTP/2 is served as an ordinary one", async () => {
  const { url, press } = await openPlant();
  const headers = {
    connection: "Upgrade, HTTP2-Settings",
    upgrade: "h2c",
    "content-type": "application/json",
  };
  const put = request(`${url}${STATIONS}/press/data/N7:0`, { method: "PUT", headers });
  const [response] = await once(put.end('{"value": 9}'), "response");
  expect([response.resume().statusCode, press.get("N7:0")]).toEqual([200, 9]);
});

test("the limit on clients covers both streams and Server-Sent Events", async () => {
  const { url, get, logs } = await openPlant();
  const [first] = [await connect(url), await connect(url), await connect(url, EVENTS)];
  await expect(connect(url)).rejects.toMatchObject({ status: 503, code: "too-many-clients" });
  expect((await get("/v1/values?port=line1&station=press&address=N7:0")).status).toBe(503);
  expect(logs.filter(({ msg }) => /stream client at 127.0.0.1 was refused/.test(msg))).toHaveLength(1);
  first.socket.close();
  await eventually(() => connect(url));
});

test("subscriptions and elements are limited by socket and in all", async () => {
  const { url } = await openPlant();
  const [one, two] = [await connect(url), await connect(url)];
  const words = (count) => [item("N7:0", { count })];
  for (const [id, count] of [
    [1, 9],
    [1, 8],
    [2, 3],
    [3, 1],
    [4, 1],
  ])
    one.subscribe(words(count), { id });
  await eventually(() =>
    expect(one.ofType("error")).toMatchObject([
      { id: 2, code: "too-large", detail: expect.stringContaining("10 elements") },
      { id: 4, code: "too-large", detail: expect.stringContaining("2 subscriptions") },
    ]),
  );
  two.subscribe(words(7));
  await eventually(() => expect(two.messages).toMatchObject([{ code: "too-many-items" }]));
  one.socket.close();
  await eventually(() => {
    two.subscribe(words(7));
    expect(two.results()).not.toEqual([]);
  });
});

test("a message that is too large closes the socket with 1009", async () => {
  const client = await connect((await openPlant()).url);
  client.send(" ".repeat(2 * 1024 * 1024 + 1));
  expect((await client.closed).code).toBe(1009);
});

test("a client that floods and does not read is no longer listened to, until it reads", async () => {
  const { client, serverSide, connection } = await connectWatched(await openPlant());
  connection.cork();
  const message = JSON.stringify({ type: "unsubscribe", id: "\u0001".repeat(256) });
  for (let sent = 0; sent < 1000; sent++) client.send(message);
  await eventually(() => expect(serverSide.isPaused).toBe(true));
  // All the answers would be 3 MB.
  expect(serverSide.bufferedAmount).toBeLessThan(1_000_000);
  connection.uncork();
  await eventually(() => expect(client.messages.length).toBe(1000));
});

test("a client that answers no ping is closed with a reason", async () => {
  const { url } = await openPlant();
  vi.useFakeTimers({ toFake: ["setInterval"] });
  onTestFinished(() => vi.useRealTimers());
  const [dead, alive] = [await connect(url, EVENTS, { autoPong: false }), await connect(url)];
  const roundTrip = () => {
    alive.send("?");
    return once(alive.socket, "message");
  };
  vi.advanceTimersByTime(PING_INTERVAL_MS);
  await once(alive.socket, "ping");
  await roundTrip();
  vi.advanceTimersByTime(PING_INTERVAL_MS);
  expect(await dead.closed).toEqual({ code: 1008, reason: expect.stringContaining("ping") });
  await roundTrip();
});

test("a stopping gateway ends every stream, with 1001", async () => {
  const { url, gateway } = await openPlant();
  const clients = [await connect(url), await connect(url, EVENTS)];
  const sse = await fetch(`${url}/v1/values?port=line1&station=press&address=N7:0`);
  await gateway.close();
  for (const { closed } of clients) expect((await closed).code).toBe(1001);
  expect(await sse.text()).toContain(": The gateway is stopping.");
});
