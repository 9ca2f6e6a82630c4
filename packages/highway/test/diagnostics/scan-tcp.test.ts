// A raw TCP connection is reset after a long silence, which is just what a half-duplex scan meets.
import { once } from "node:events";
import { commands } from "@kf2/pccc-commands";
import { createStation, Simulator } from "@kf2/simulator";
import { createTransport } from "@kf2/transport";
import { expect, onTestFinished, test } from "vitest";
import { Port, type PortOptions, scan } from "../../src/index.js";

const SILENCE_MS = 1500;

/** The only slave is 047, so a scan meets silence for longer than the limit before it. */
async function openLine(stations: PortOptions["stations"]) {
  const slaves = [createStation({ family: "plc5", number: 0o47 })];
  const simulator = new Simulator({ duplex: "half", station: 0o200, baudRate: 0, stations: [], slaves });
  const { host, port: tcpPort } = await simulator.listen();
  const transport = createTransport({
    type: "tcp",
    host,
    port: tcpPort,
    baudRate: 115_200,
    silenceTimeoutMs: SILENCE_MS,
  });
  const port = new Port({ transport, link: { duplex: "half", pollTimeoutMs: 60 }, stations });
  onTestFinished(() => port.close().then(() => simulator.close()));
  await port.start();
  return port;
}

test("a default scan of a line with no stations finds them, and never takes the line down", async () => {
  const port = await openLine([]);
  const states: unknown[] = [];
  port.on("link", (state) => states.push(state));
  expect(await scan(port)).toMatchObject([{ number: 0o47, family: "plc5" }]);
  expect(states).toEqual([]);
}, 30_000);

test("a scan of a range finds them, though every configured station is wrong", async () => {
  const port = await openLine([1, 2].map((number) => ({ name: `well${number}`, number, family: "plc5" })));
  expect(await scan(port, { from: 0, to: 0o50 })).toMatchObject([{ number: 0o47 }]);
}, 30_000);

test("a scan does not keep a connection that may still hold a write", async () => {
  const port = await openLine([]);
  const down = once(port, "link");
  const write = port.node(1).run(commands.unprotectedWrite, { address: 16, data: Uint8Array.of(1, 0) });
  await expect(write).rejects.toMatchObject({ outcome: "unknown" });
  await scan(port, { from: 0, to: 0o47 });
  expect(await down).toMatchObject([{ detail: expect.stringContaining("the connection was reset") }]);
}, 30_000);
