import { once } from "node:events";
import { connect } from "node:net";
import { createTransport } from "@kf2/transport";
import { expect, onTestFinished, test } from "vitest";
import { eventually } from "../../../test/support/eventually.js";
import { hex } from "../../../test/support/hex.js";
import { openPtyPair } from "../../../test/support/pty.js";
import { Computer, simulate } from "./line-bench.js";

async function expectReply(computer: Computer) {
  const count = computer.received.length;
  computer.command(0o11);
  await eventually(() => expect(computer.received[count]?.subarray(6)).toEqual(hex("FF FF")));
}

test("on TCP it serves one client at a time, on loopback, and again after a cut", async () => {
  const simulator = simulate({ baudRate: 9600 });
  const { host, port } = await simulator.listen();
  expect(host).toBe("127.0.0.1");
  const computer = new Computer(createTransport({ type: "tcp", host, port }));
  await expectReply(computer);

  await once(connect(port, host).resume(), "close");
  expect(computer.transport.state.status).toBe("up");

  simulator.disconnect();
  await eventually(() => expect(computer.transport.state.status).not.toBe("up"));
  await expectReply(computer);
});

test("a port that is taken is an error", async () => {
  const { port } = await simulate().listen();
  await expect(simulate().listen({ port })).rejects.toThrow("EADDRINUSE");
});

test("on a serial device it answers, and goes on after a cut", async () => {
  const pty = await openPtyPair();
  onTestFinished(() => pty.close());

  const simulator = simulate({ check: "crc" });
  await simulator.openSerial(pty.devicePath);
  const computer = new Computer(createTransport({ type: "serial", path: pty.hostPath }), { check: "crc" });
  await expectReply(computer);
  simulator.disconnect();
  await expectReply(computer);
});

test("a missing serial device is an error that names it", async () => {
  await expect(simulate().openSerial("/no/such/tty")).rejects.toThrow("/no/such/tty");
});
