import { once } from "node:events";
import { connect as connectTcp } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";
import { expect, onTestFinished, test } from "vitest";
import { eventually, item, openPlant } from "../../gateway/test/support/gateway.js";
import { openServer, uaUser } from "./support.js";

const tags = { count: item("N7:0"), other: item("N7:1") };

/** Ends a client's connection without CloseSession, as a crash does. */
function crash({ client }) {
  client.keepPendingSessionsOnDisconnect = true;
  return client.disconnect();
}

test("a session that has lost its connection makes room, and a refusal is logged once", async () => {
  const { endpoint, logs } = await openServer((await openPlant({ tags })).url, { limits: { sessions: 3 } });
  const connect = uaUser();
  const [alive, ...doomed] = [await connect(endpoint), await connect(endpoint), await connect(endpoint)];
  for (let n = 0; n < 2; n++) await expect(connect(endpoint)).rejects.toThrow("BadTooManySessions");
  expect(logs.filter((line) => /127\.0\.0\.1 is refused, because all 3 sessions/.test(line))).toHaveLength(1);

  await Promise.all(doomed.map(crash));
  const newcomers = [await eventually(() => connect(endpoint)), await eventually(() => connect(endpoint))];
  for (const { read } of [alive, ...newcomers]) expect(await read(["count"])).toEqual([0]);
  expect(logs).toContainEqual(expect.stringContaining("has lost its connection"));
});

test("the session that has been idle longest makes room, and only when room is needed", async () => {
  const limits = { sessions: 2, idleSessionMs: 500 };
  const { endpoint, logs } = await openServer((await openPlant({ tags })).url, { limits });
  const connect = uaUser();
  const [busy, idle] = [await connect(endpoint), await connect(endpoint)];
  await sleep(600);
  expect(await idle.read(["count"])).toEqual([0]);
  await sleep(600);
  await busy.read(["count"]);
  const sessionIds = () => [busy, idle].map(({ session }) => String(session.sessionId));
  const [busyId, idleId] = sessionIds();
  await (await connect(endpoint)).session.close();
  // This client makes a new session by itself when it finds that its own is gone.
  for (const { read } of [busy, idle]) await read(["count"]);
  expect(sessionIds()).toEqual([busyId, expect.not.stringContaining(idleId)]);
  expect(logs).toContainEqual(expect.stringContaining("is idle"));
});

test("the monitored items and subscriptions of clients that are gone make room", async () => {
  const { url } = await openPlant({ tags });
  const { endpoint, logs } = await openServer(url, {
    limits: { monitoredItems: 1, sessions: 3, subscriptionsPerSession: 1 },
  });
  const connect = uaUser();
  const [first, second] = [await connect(endpoint), await connect(endpoint)];
  await first.monitor("count");
  expect((await second.monitor("count")).item.statusCode.name).toBe("BadTooManyMonitoredItems");
  expect(logs).toContainEqual(expect.stringContaining("Monitored items from 127.0.0.1 are refused"));
  await crash(first);
  await eventually(async () => expect((await second.monitor("count")).item.statusCode.name).toBe("Good"));

  // Each of these sessions ends and leaves its subscription behind.
  await second.session.close(false);
  for (let n = 0; n < 4; n++) {
    const next = await connect(endpoint);
    if (n < 3) await next.session.createSubscription2({ requestedLifetimeCount: 3000 });
    else await (await next.monitor("other")).shows(0);
    await next.session.close(false);
  }
});

test("a crashed client stops costing the line, however long a timeout it asked for", async () => {
  const { url, get } = await openPlant({ tags });
  const { endpoint } = await openServer(url, { limits: { sessionTimeoutMs: 4000 } });
  const user = await uaUser()(endpoint);
  expect(user.session.timeout).toBe(4000);
  await (await user.monitor("count")).shows(0);
  const polledItems = async () => (await get("/v1/ports/line1")).body.polling.items;
  await crash(user);
  expect(await polledItems()).toBe(1);
  await expect.poll(polledItems, { timeout: 60_000, interval: 250 }).toBe(0);
});

test("connections that never speak make room, and those of a burst that are refused are logged", async () => {
  const { endpoint, logs } = await openServer((await openPlant({ tags })).url, { limits: { sessions: 2 } });
  const connect = uaUser();
  const early = await connect(endpoint);
  const sockets = Array.from({ length: 12 }, () =>
    connectTcp({ host: "127.0.0.1", port: Number(new URL(endpoint).port), allowHalfOpen: true }),
  );
  for (const socket of sockets) socket.on("error", () => undefined);
  onTestFinished(() => {
    for (const socket of sockets) socket.destroy();
  });
  await Promise.all(sockets.map((socket) => once(socket, "connect")));
  const late = await eventually(() => connect(endpoint));
  for (const { read } of [early, late]) expect(await read(["count"])).toEqual([0]);
  expect(logs).toContainEqual(expect.stringContaining("A connection from 127.0.0.1 is refused"));
});
