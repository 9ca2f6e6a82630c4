// The built gateway with a small heap, against more than it can hold.
import { writeFileSync } from "node:fs";
import { expect, test, vi } from "vitest";
import { launch } from "../../../../test/support/process.js";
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

/** Tags of 1,000 words each, which take about 160 KB when they are polled. */
const arrayTags = (count) =>
  Object.fromEntries(
    Array.from({ length: count }, (_, n) => [`t${n}`, item("N7:0", { count: 1000, history: true })]),
  );

test("tags that cannot fit in the heap are refused, at the start and by a reload, and nearly as many get a warning", async () => {
  const { config, file, post, get } = await serveSmall(128);
  const run = (command) =>
    launch(process.execPath, ["--max-old-space-size=128", "dist/kf2.js", command, "--config", file]).ended;
  writeFileSync(file, JSON.stringify({ ...config, tags: arrayTags(2000) }));
  const refusal = /tags: .* need about 3\d\d MB of memory, and Node's heap has 128 MB\. Use fewer tags/;
  expect(await run("serve")).toMatchObject({ code: 2, stderr: expect.stringMatching(refusal) });
  const { body } = await post("/v1/config/reload");
  expect(body).toMatchObject({ code: "bad-config", detail: expect.stringMatching(refusal) });
  expect((await get("/v1/tags")).body.total).toBe(0);

  writeFileSync(file, JSON.stringify({ ...config, tags: arrayTags(500) }));
  expect(await run("check")).toMatchObject({ code: 0, stderr: expect.stringContaining("So full a heap") });
});

test("tags and subscriptions share their half of the heap, whichever come first", async () => {
  const { url, config, file, post } = await serveSmall(128);
  const items = Array.from({ length: 20_000 }, (_, n) => item(`N7:${n % 10}`));
  const [first, second] = await connectMany(url, 2);
  first.subscribe(items, { intervalMs: 60_000 });
  await eventually(() => expect(first.ofType("values")).not.toEqual([]));
  writeFileSync(file, JSON.stringify({ ...config, tags: arrayTags(350) }));
  expect((await post("/v1/config/reload")).body.detail).toMatch(/clients' subscriptions hold 1\d MB/);

  first.send({ type: "unsubscribe", id: 1 });
  first.send({ type: "ping" });
  await eventually(() => expect(first.ofType("pong")).toHaveLength(1));
  expect((await post("/v1/config/reload")).status).toBe(200);
  second.subscribe(items);
  await eventually(() => expect(second.messages).toMatchObject([{ code: "too-many-items" }]));
  first.subscribe([item("N7:0")], { id: 2 });
  await eventually(() => expect(first.results(2)).toHaveLength(1));
});
