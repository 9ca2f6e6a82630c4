// The built gateway with a small heap, against more than it can hold.
import { expect, test, vi } from "vitest";
import { eventually, item } from "../support/gateway.js";
import { servePlant } from "../support/gateway-process.js";
import { connect } from "./helpers.js";

vi.setConfig({ testTimeout: 120_000 });

const serveSmall = (megabytes) => servePlant({ env: { NODE_OPTIONS: `--max-old-space-size=${megabytes}` } });
const connectMany = (url, count) => Promise.all(Array.from({ length: count }, () => connect(url)));

test("long messages beyond the room for them close their sockets, and the room is free again afterwards", async () => {
  const { url } = await serveSmall(256);
  const hogs = await connectMany(url, 34);
  const unfinished = Buffer.alloc(2_000_000, " ");
  for (const { socket } of hogs) socket.send(unfinished, { binary: false, fin: false });
  expect((await Promise.race(hogs.map(({ closed }) => closed))).code).toBe(1013);

  const client = await connect(url);
  client.subscribe([item("N7:0")]);
  await eventually(() => expect(client.seen()).toHaveLength(1));

  for (const { socket } of hogs) socket.close();
  await Promise.all(hogs.map(({ closed }) => closed));
  client.send(`${unfinished}{"type": "ping"}`);
  await eventually(() => expect(client.ofType("pong")).toHaveLength(1));
});

test("subscriptions that would fill the heap are refused, until others end", async () => {
  const { url } = await serveSmall(128);
  const items = Array.from({ length: 20_000 }, (_, n) => item(`N7:${n % 10}`, { count: 1 }));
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
