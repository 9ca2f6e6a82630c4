import { Socket } from "node:net";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { eventually } from "../../../test/support/eventually.js";
import { freePort } from "../../../test/support/ser2net.js";
import { pass, QUICK_RECONNECT, scriptedServer, watch } from "./support/harness.js";
import { behindSer2net } from "./support/rigs.js";

const open = (address, settings = {}) =>
  watch({ type: "tcp", ...address, reconnect: QUICK_RECONNECT, ...settings });

function spyOnSockets(method) {
  const spy = vi.spyOn(Socket.prototype, method);
  onTestFinished(() => spy.mockRestore());
  return spy;
}

describe.each(["tcp", "rfc2217"])("%s against ser2net", (protocol) => {
  test("says that the port is taken, and gets it once it is free", async () => {
    const { config } = await behindSer2net(protocol);
    const first = watch(config);
    await first.reaches("up");
    const second = watch(config);
    expect((await second.fault("port-taken")).detail).toContain("taken by another client");
    await first.transport.close();
    await second.reaches("up");
  });

  test("suggests a takeover when thrown off by a newcomer", async () => {
    const { config, peer } = await behindSer2net(protocol, { kickolduser: true });
    const first = watch(config);
    await first.reaches("up");
    first.send("hello?");
    await eventually(() => expect(peer.received).toBe("hello?"));
    peer.send("hello");
    await eventually(() => expect(first.received).toBe("hello"));
    watch(config);
    expect((await first.fault("connection-lost")).detail).toContain("another client");
  });
});

test("raw TCP to an RFC 2217 port is named as the mistake", async () => {
  const { config } = await behindSer2net("rfc2217");
  const host = watch({ ...config, type: "tcp" });
  expect((await host.fault("telnet-server")).detail).toContain("type rfc2217");
  expect(host.received).toBe("");
});

test("turns Nagle off and keep-alive on", async () => {
  const address = await scriptedServer(() => {});
  const [noDelay, keepAlive] = [spyOnSockets("setNoDelay"), spyOnSockets("setKeepAlive")];
  await open(address, { keepAliveMs: 7000 }).reaches("up");
  expect(noDelay).toHaveBeenCalledWith(true);
  expect(keepAlive).toHaveBeenCalledWith(true, 7000);
});

test("explains a refused connection", async () => {
  await open({ host: "127.0.0.1", port: await freePort() }).reaches("connection-refused");
});

test("gives up on a connection that is never answered", async () => {
  spyOnSockets("connect").mockReturnThis();
  await open({ host: "127.0.0.1", port: await freePort() }, { connectTimeoutMs: 20 }).reaches(
    "connect-timeout",
  );
});

test("a server that accepts and closes without a word is probably taken", async () => {
  const host = open(await scriptedServer((socket) => socket.destroy()));
  expect((await host.fault("port-taken")).detail).toContain("probably taken by another client");
});

test("quotes a server that cannot open its own device", async () => {
  const host = open(await scriptedServer((socket) => socket.end("Device open failure: Value not found\r\n")));
  expect((await host.fault("server-device")).detail).toContain('"Device open failure: Value not found"');
});

test("resets a connection that stays silent after sending, so that TCP cannot deliver late", async () => {
  const errors = [];
  const server = await scriptedServer((socket) =>
    socket.resume().on("error", ({ code }) => errors.push(code)),
  );
  const reset = spyOnSockets("resetAndDestroy");
  const host = open(server, { silenceTimeoutMs: 50 });
  await host.reaches("up");
  host.send("anyone there?");
  await host.fault("silence");
  expect(reset).toHaveBeenCalledOnce();
  await eventually(() => expect(errors).toEqual(["ECONNRESET"]));
});

test("an unanswered acknowledgement is not silence", async () => {
  const server = await scriptedServer((socket) => socket.once("data", () => socket.write("reply")));
  const host = open(server);
  await host.reaches("up");
  vi.useFakeTimers();
  try {
    host.send("command");
    await vi.waitFor(() => expect(host.received).toBe("reply"), { timeout: 20_000, interval: 1 });
    host.send("ack");
    await pass(60_000);
    expect(host.condition).toBe("up");
  } finally {
    vi.useRealTimers();
  }
});

test("the time that a packet takes on a slow line is not silence", async () => {
  const host = open(await scriptedServer((socket) => socket.resume()), { baudRate: 110 });
  await host.reaches("up");
  vi.useFakeTimers();
  try {
    // 20 s at 11 characters a second.
    host.send("x".repeat(220));
    await pass(34_000);
    expect(host.condition).toBe("up");
    await pass(1100);
    expect(host.condition).toBe("silence");
  } finally {
    vi.useRealTimers();
  }
});
