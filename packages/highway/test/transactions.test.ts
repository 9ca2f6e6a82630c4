import { commands } from "@kf2/pccc-commands";
import { expect, test, vi } from "vitest";
import { hex, spaced } from "../../../test/support/hex.js";
import { Peer } from "../src/channel/peer.js";
import { callOf } from "../src/channel/transaction.js";
import { Exchange } from "../src/channels/df1/exchange.js";
import { cancelled } from "../src/errors.js";
import type { Frame, PortOptions } from "../src/index.js";
import { openScripted } from "./support/scripted.js";
import { configured, gist, openPlant, range, read, write } from "./support/stations.js";
import { elapse, finish } from "./support/virtual-time.js";

const open = (options: Partial<PortOptions> = {}) =>
  openScripted({ stations: [configured("plc2")], ...options });

test("TNS starts anywhere", async () => {
  const starts = new Set();
  for (const _ of range(8)) {
    const { far, station } = await open();
    void read(station, "020");
    starts.add((await far.next()).tns);
  }
  expect(starts.size).toBeGreaterThan(4);
});

test("one TNS counter serves all stations", async () => {
  const { far, port } = await open({ stations: [configured("plc2"), configured("plc2", 0o12)] });
  for (const station of port.stations) void read(station, "020");
  expect((far.sent[1].tns - far.sent[0].tns) & 0xffff).toBe(1);
});

test("TNS wraps, and steps over a command that still waits", () => {
  const call = callOf(commands.diagnosticStatus, {});
  const exchange = new Exchange({
    source: { take: () => ({ peer, call, settle() {} }) },
    window: 2,
    ownNumber: 0,
    counters: () => ({}),
    settled() {},
  });
  const peer = new Peer(0o11, {});
  const error = cancelled();
  const waiting = exchange.next();
  const numbers = range(0x10000).map(() => {
    const pending = exchange.next();
    exchange.fail(pending, error);
    return pending.tns;
  });
  const others = new Set(numbers);
  expect(others.size).toBe(0xffff);
  expect([waiting.tns, 0x10000].filter((tns) => others.has(tns))).toEqual([]);
});

test("replies are matched in any order", async () => {
  const { far, station } = await open();
  const readings = Promise.all(["020", "200", "400"].map((address) => read(station, address)));
  const sent = [await far.next(), await far.next(), await far.next()];
  for (const index of [2, 0, 1]) far.reply(sent[index], `0${index} 00`);
  expect((await readings).map(gist)).toEqual([0, 1, 2]);
});

test("a reply with another TNS, CMD or source is acknowledged and dropped", async () => {
  const { far, port, station } = await open();
  const reading = read(station, "020");
  const command = await far.next();
  for (const wrong of [{ tns: command.tns ^ 1 }, { cmd: 0x08 }, { dst: 0o12 }])
    far.reply({ ...command, ...wrong }, "01 00");
  far.reply(command, "02 00");
  expect(gist(await reading)).toBe(2);
  expect(far.codes).toEqual(["ack", "ack", "ack", "ack"]);
  expect(port.status().counters.strayReplies).toBe(3);
  expect(port.number).toBe(0o10);
});

test("a reply may come before the ACK, and the command is then not sent again", async () => {
  const { far, station } = await open();
  far.response = undefined;
  const result = write(station, "020", 1);
  await far.answer();
  expect(await result).toMatchObject({ outcome: "written" });
  far.response = "nak";
  await elapse(20_000);
  expect(far.sent).toHaveLength(1);
});

test("a late reply is dropped, and the next read gets its own value", async () => {
  const { far, station } = await open();
  const first = read(station, "020");
  const late = await far.next();
  expect(gist(await finish(first))).toBe("timeout");
  expect(performance.now()).toBe(5000);
  const second = read(station, "020");
  const command = await far.next();
  far.reply(late, "01 00");
  far.reply(command, "02 00");
  expect(gist(await second)).toBe(2);
});

test("a timeout frees its place in the window at once", async () => {
  const { far, station } = await open({ window: 1 });
  void read(station, "020");
  void read(station, "400");
  await elapse(5000);
  expect(far.sent).toHaveLength(2);
});

test.each(["", "01", "01 00 00 00"])("a reply of the wrong length (%j) is an error", async (data) => {
  const { far, station } = await open();
  const reading = read(station, "020");
  await far.answer(data);
  expect(gist(await reading)).toBe("malformed-reply");
});

test("invalid BCD is a bad reading, and spoils no other in its block", async () => {
  const { far, station } = await open();
  const readings = station.read(["020", "021"].map((address) => station.select(address, { as: "bcd" })));
  await far.answer("1A 00 19 00");
  expect((await readings).map(gist)).toEqual(["invalid-data", 19]);
});

test("high priority sets bit 5 of CMD", async () => {
  const { far, station } = await open();
  const reply = station.run(commands.diagnosticLoop, { data: hex("AA") }, { highPriority: true });
  expect(await far.answer("AA")).toBe("26 00 AA");
  expect(spaced((await reply).data)).toBe("AA");
});

test.each([
  ["a radio with 500 ms each way", { lineDelayMs: 500 }, { replyTimeoutMs: 900 }],
  ["a half-duplex radio", { lineDelayMs: 500, duplex: "half" }, {}],
  ["300 bit/s, at which a reply takes longer than either timeout", { baudRate: 300 }, {}],
] as const)("the timers allow for %s", async (_, far, near) => {
  const { station, port } = await openPlant(far, near);
  expect(await finish(write(station, "N7:0", range(244)))).toMatchObject({ outcome: "written" });
  expect(gist(await finish(read(station, "N7:0", { count: 244 })))).toEqual(range(244));
  expect(port.status().counters.timeouts).toBe(0);
});

test("the monitor names each command and its reply, until it is stopped", async () => {
  const { far, port, station } = await open();
  const frames: Frame[] = [];
  const stop = port.monitor((frame) => frames.push(frame));
  void read(station, "020");
  await far.answer("01 00");
  stop();
  void read(station, "020");
  await far.answer("01 00");
  expect(frames).toMatchObject([
    { direction: "tx", station: 0o11, command: commands.unprotectedRead.name, isReply: false },
    { direction: "rx", symbol: "ack" },
    { direction: "rx", station: 0o11, command: commands.unprotectedRead.name, isReply: true, sts: 0 },
    { direction: "tx", symbol: "ack" },
  ]);
});

test("the monitor gives a PLC-5 address its file's letter, which is not on the wire", async () => {
  const { port, station } = await openPlant();
  const frames: Frame[] = [];
  port.monitor((frame) => frames.push(frame));
  await finish(read(station, "F8:3"));
  const sent = frames.filter(({ isReply }) => isReply === false).map(({ summary }) => summary);
  expect(sent).toEqual([expect.stringContaining("address F8:0"), expect.stringContaining("address F8:3")]);
});

test("a listener that throws is reported, and the port goes on", async () => {
  const { port, station, errors } = await openPlant();
  const fault = new Error("listener");
  const fail = vi.fn(() => {
    throw fault;
  });
  port.on("transaction", fail).on("station", fail);
  const stop = station.subscribe([station.select("N7:0")], 100, fail);
  await elapse(1000);
  stop();
  expect(gist(await finish(read(station, "N7:0")))).toBe(0);
  port.removeAllListeners("transaction").removeAllListeners("station");
  expect(errors.splice(0)).toEqual(fail.mock.calls.map(() => fault));
});
