// Stream clients that send or ask for more than the gateway takes at once.
import { expect, onTestFinished, test, vi } from "vitest";
import { Admission } from "../../src/fronts/http/requests/admission.js";
import { eventually, item, openPlant } from "../support/gateway.js";
import { connect } from "./helpers.js";

vi.setConfig({ testTimeout: 120_000 });
vi.mock("../../src/fronts/http/streams/limits.js", async (original) => ({
  ...(await original()),
  MESSAGE_TIMEOUT_MS: 10_000,
}));

const connectMany = (url, count) => Promise.all(Array.from({ length: count }, () => connect(url)));
const PADDING = " ".repeat(2_000_000);

test("a burst of long messages is taken a few at a time, and all are answered", async () => {
  const { url } = await openPlant();
  const clients = await connectMany(url, 8);
  for (const client of clients) for (let n = 0; n < 2; n++) client.send(`${PADDING}{"type": "ping"}`);
  await eventually(() =>
    expect(clients.map((client) => client.ofType("pong").length)).toEqual(Array(8).fill(2)),
  );
});

test("long messages that are never finished hold up no short one, and lose their places", async () => {
  const { url } = await openPlant();
  const hogs = await connectMany(url, 34);
  for (const { socket } of hogs) socket.send(PADDING, { binary: false, fin: false });

  const client = await connect(url);
  client.subscribe([item("N7:0")]);
  await eventually(() => expect(client.seen()).toHaveLength(1));

  expect(await Promise.race(hogs.map(({ closed }) => closed))).toEqual({
    code: 1008,
    reason: "A message took more than 10 s to arrive.",
  });
  await Promise.all(hogs.map(({ closed }) => closed));
  client.send(`${PADDING}{"type": "ping"}`);
  await eventually(() => expect(client.ofType("pong")).toHaveLength(1));
});

test("a long message that is refused admission closes its socket with 1013, and a later one is answered", async () => {
  const { url } = await openPlant();
  const enter = vi.spyOn(Admission.prototype, "enter");
  onTestFinished(() => enter.mockRestore());
  const [late, ...hogs] = await connectMany(url, 4);
  for (const { socket } of hogs) socket.send(PADDING, { binary: false, fin: false });
  await eventually(() => expect(enter).toHaveBeenCalledTimes(3));
  late.send(`${PADDING}{"type": "ping"}`);
  await eventually(() => expect(enter).toHaveBeenCalledTimes(4));

  // The admission does this itself after 30 s, as its own test shows.
  enter.mock.results[3].value.release();
  expect(await late.closed).toEqual({ code: 1013, reason: expect.stringContaining("Connect again") });
  expect(late.ofType("pong")).toEqual([]);

  for (const { socket } of hogs) socket.terminate();
  const client = await connect(url);
  client.send(`${PADDING}{"type": "ping"}`);
  await eventually(() => expect(client.ofType("pong")).toHaveLength(1));
});

test("subscriptions beyond the limit for all clients are refused, until others end", async () => {
  const { url } = await openPlant();
  const items = Array.from({ length: 6000 }, () => item("N7:0", { count: 10 }));
  const subscribe = async (client, intervalMs) => {
    client.messages.length = 0;
    client.subscribe(items, { intervalMs });
    await vi.waitUntil(() => client.messages.length > 0, { timeout: 60_000 });
    return client.messages[0].code ?? client.messages[0].type;
  };
  const clients = await connectMany(url, 5);
  const answers = [];
  for (const [n, client] of clients.entries()) answers.push(await subscribe(client, 60_000 + n));
  expect([answers[0], answers[4]]).toEqual(["values", "too-many-items"]);

  clients[0].send({ type: "unsubscribe", id: 1 });
  clients[0].send({ type: "ping" });
  await eventually(() => expect(clients[0].ofType("pong")).toHaveLength(1));
  expect(await subscribe(clients[4], 70_000)).toBe("values");
});
