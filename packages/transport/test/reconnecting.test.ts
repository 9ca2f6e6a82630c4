import { expect, test } from "vitest";
import { eventually } from "../../../test/support/eventually.js";
import { FakeSerial } from "./support/fake-serial.js";
import { bytesOf, Peer, pass, scriptedServer, useVirtualTime, watch } from "./support/harness.js";

function openDevice(settings = {}) {
  useVirtualTime();
  const peer = new Peer();
  const device = new FakeSerial(peer);
  return {
    peer,
    device,
    host: watch({ type: "serial", path: "/dev/ttyS9", ...settings }, { serialBinding: device }),
  };
}

test("a connection that a server closes for being idle is resumed at once, every time", async () => {
  const server = await scriptedServer((socket) => socket.setTimeout(1500, () => socket.end()));
  const host = watch({ type: "tcp", ...server, reconnect: { minDelayMs: 60_000, maxDelayMs: 60_000 } });
  await eventually(() => expect(host.states.length).toBeGreaterThanOrEqual(7));
  const cycle = [
    { code: "connection-lost", retryInMs: 0 },
    { status: "connecting", resumes: true },
    { status: "up" },
  ];
  expect(host.states.slice(1, 7)).toMatchObject([...cycle, ...cycle]);
});

test("the back-off starts afresh after a short connection that carried data", async () => {
  const { peer, device, host } = openDevice();
  for (let round = 0; round < 4; round++) {
    await pass(2000);
    peer.send("data");
    await pass(1);
    device.unplug();
    await pass(0);
    expect(host.transport.state).toMatchObject({ code: "device-lost", retryInMs: 250 });
  }
});

test("reopening flushes the device and opens it again", async () => {
  const { device, host } = openDevice();
  await pass(0);
  host.transport.reopen({ code: "silence", detail: "Nothing comes back." });
  await pass(0);
  expect([host.condition, device.isOpen, device.timesOf("flush").length]).toEqual(["silence", false, 1]);
  await pass(250);
  expect([host.condition, device.isOpen]).toEqual(["up", true]);
});

test("the last call is made after the wait for RTS and CTS, and decides what is sent", async () => {
  const { peer, device, host } = openDevice({ rtsKeying: { leadMs: 100 } });
  await pass(0);
  let due = "ack packet";
  device.inputs.cts = false;
  host.transport.write(bytesOf(due), () => bytesOf(due));
  await pass(500);
  due = "ack";
  device.inputs.cts = true;
  await pass(100);
  expect(peer.received).toBe("ack");
});
