import { describe, expect, test } from "vitest";
import { hex, zeros } from "../../../test/support/hex.js";
import { COUNTER_LAYOUTS } from "../src/diagnostics/counter-layouts.js";
import {
  decodeCounters,
  decodeStatus,
  encodeCounters,
  type Network,
  ProtocolError,
  planCounterRead,
} from "../src/index.js";

// Built from KF2 manual Tables 5.B to 5.E and 1770-6.5.16 chapter 10.
const KF2 = "00 f3 0000 0000 3412 82 48";
const PLC2 = "02 71 0001 0000 0040 23 fb";
const PLC3 = "02 46 10 03 0100 0050 41 00 0100a82f 02000000";
const PLC4 = `05 88 0009 0380 0060 01 00 01020304050000000210002000 ${zeros(13)} 0708090a0b2c34120300010002 ${zeros(65)}`;
const PLC5_15 = "04 bb 00180000 24 09 fd 01 0900 0300 00 00 00";
const PLC5_40 =
  "8e eb 15 00c00000 42 3f fd 41 2c01 0500 11 01 00 00 0000 0000 0500 1e00 0800 0200 0300 cb07 01";
const SLC = "00 ee 31 5b 41 352f3034 20202020202020 2000 26 20 3412 10 fc";

describe("decodeStatus", () => {
  // biome-ignore format: one module a line
  test.each([
    [KF2, { module: "1770-KF2", model: "1770-KF2", series: "B", revision: "C", countersAddress: 0x1234, faults: [], raw: "00f30000000034128248" }],
    [KF2, { switches: { "SW-1-1": "off", "SW-1-2": "on", "SW-1-3": "on", "SW-1-4": "off", "SW-1-5": "on", duplex: "full", check: "crc", parity: "none", embeddedResponses: true, duplicateDetection: true, handshaking: false, networkRate: 57600 } }],
    ["00 f3 0000 0000 3412 60 f0", { series: "A", switches: { duplex: "full", check: "bcc", parity: "even", embeddedResponses: false } }],
    ["00 f3 0000 0000 3412 20 00", { module: "1771-KE/KF", series: "B" }],
    ["00 f0 0000 0000 3412 00 00", { module: "1771-KC/KD" }],
    [PLC2, { module: "1771-KA2", model: "PLC-2/30", family: "plc2", series: "A", revision: "D", mode: "run", programStartWord: 256, switches: { acceptsPhysicalWrites: true, plc2Processor: true } }],
    ["3c 31 8000 0000 0040 00 10", { module: "1771-KA", model: "Mini-PLC-2", mode: "remote-program", transferring: true, faults: [expect.stringMatching(/cannot talk/), expect.stringMatching(/zone/)], switches: { acceptsUnprotectedCommands: false, acceptsProtectedCommands: true } }],
    ["01 02 0002 0020 0040 00 30", { module: "1774-KA", model: "1774-PLC", family: "plc", mode: "test", memorySize: 8192, switches: { highwayPort: "A", outputsHoldLastState: false } }],
    ["02 64 0001 0000 0040 00 5a", { module: "1771-KG", model: "PLC-2/15", switches: { raw: "5A" } }],
    ["02 64 0001 0000 0040 20 dd", { switches: { duplex: "half", check: "crc", embeddedResponses: false, baudRate: 9600 } }],
    ["02 75 0001 0000 0040 00 09", { module: "1771-KGM", switches: { duplex: "half", check: "crc", embeddedResponses: true } }],
    ["02 ed 1f 0001 0000 0040 00 fb 01 0a", { module: "1785-KA3", model: "PLC-2/16", family: "plc2", countersAddress: 0x4000, details: { terminalAttached: true, racks: 2 } }],
    ["01 ee 10 10 0030 0040 00 00 0050", { module: "1785-KA", countersAddress: 0x4000, details: { online: true } }],
    ["00 ee 30 2f 0030 0040 00 00 0050", { module: "1785-KA5" }],
    ["00 fe 19 00 0030 0040 00 04", { module: "1785-KE", details: { dsr: true } }],
    ["00 ee 1a 00 0000 0000 0070", { module: "1779-KP5", countersAddress: 0x7000 }],
    [PLC3, { module: "1775-KA", model: "PLC-3", family: "plc3", mode: "run", lastWord: 0x12fa8, memorySize: 0x20000, details: { context: 1, thumbwheel: 3 } }],
    [PLC3.replace("46", "4c"), { module: "1775-S5/SR5", series: "A", revision: "B" }],
    [PLC4, { family: "plc4", faults: ["Controller 3 reports error code 2C hex"], details: { station: "011" }, switches: { serialBaudRate: 9600, serialParity: "none", serialDuplex: "full" }, controllers: [{ controller: 1, modeCode: 2, usedMemoryEnd: 0x20 }, { controller: 3, programId: 7, errorAddress: 0x1234, endStatement: 0x100 }] }],
    [PLC5_15, { model: "PLC-5/15", family: "plc5", series: "B", revision: "E", mode: "remote-program", memorySize: 0x1800, memoryProtected: false, faults: [], details: { station: "011", dataFiles: 9 } }],
    [PLC5_40, { model: "PLC-5/40", series: "C", revision: "C", mode: "remote-run", memorySize: 0xc000, memoryProtected: true, faults: ["The processor has a major fault"], details: { station: "077", dataFiles: 300, programFiles: 5, forcesActive: true, editsPresent: true, networkRate: 115200, lastEdit: "1995-03-02 08:30:05" } }],
    ["05 de", { model: "PLC-5/250", mode: "remote-test" }],
    [SLC, { model: "SLC 5/04", family: "slc", series: "C", mode: "remote-run", memorySize: 16384, faults: ["The processor is halted by major error 0020 hex"], details: { productName: "5/04", port: "DH+", forcesActive: true } }],
    [SLC.replace("31 5b", "34 9c"), { model: "MicroLogix 1100", mode: "unknown" }],
    [SLC.replace("31 5b", "4a 9f"), { model: "MicroLogix 1400", family: "slc", details: { port: "unknown" } }],
    [SLC.replace("31 5b", "4a 01"), { module: "unknown" }],
    ["00 aa 01", { module: "unknown", raw: "00aa01" }],
  ])("%s", (bytes, expected) => {
    expect(decodeStatus(hex(bytes))).toMatchObject(expected);
  });

  test("a PLC-3 whose sizes are in another byte order still has a status, without them", () => {
    const status = decodeStatus(hex(PLC3.replace("0100a82f 02000000", "a82f0100 00000200")));
    expect([status.mode, status.lastWord, status.memorySize]).toEqual(["run", undefined, undefined]);
  });

  test.each([KF2, PLC2, PLC3, PLC5_15, SLC])("%s may be longer, but not shorter", (bytes) => {
    const { raw, ...status } = decodeStatus(hex(bytes));
    expect(decodeStatus(hex(`${bytes} ff`))).toEqual({ ...status, raw: `${raw}ff` });
    expect(() => decodeStatus(hex(bytes).subarray(0, -1))).toThrow(ProtocolError);
  });
});

describe("counters", () => {
  const plan = (status: string, network?: Network) => planCounterRead(decodeStatus(hex(status)), network);

  // Length, and some offsets, as printed in 1770-6.5.16 chapter 9.
  // biome-ignore format: one layout a line
  test.each<[keyof typeof COUNTER_LAYOUTS, number, object]>([
    ["kf2-dh", 55, { falsePoll: 7, messagesSent: 17, "serial.sendAttempts": 21, "serial.naksSent": 38, "serial.dcdHangups": 54 }],
    ["kf2-dh+", 69, { tokenTimeout: 9, activeNodes: 34, "serial.sendAttempts": 35, "serial.nakNoBuffer": 60 }],
    ["1771-ka", 31, { commandsReceived: 23, itErrors: 29 }],
    ["1771-kc", 33, { repliesLost: 29, "serial.enqLimit": 32 }],
    ["1771-kg", 52, { "serial.ackDelayed": 24, "serial.pollsReceived": 29, routedToSerial: 35, repliesSent: 46 }],
    ["1775-ka", 29, { repliesReceived: 23 }],
    ["1775-ka-serial", 23, { "serial.timeoutSetting": 17, "serial.nakCountNow": 21 }],
    ["1775-s5", 19, { ackTimeout: 5, linkDeadTimeouts: 17 }],
    ["1779-kp5", 35, { repliesLost: 33 }],
    ["1785-ka-dh", 30, { repliesLost: 29 }],
    ["1785-ka-dh+", 37, { duplicateNodes: 10, messagesSent: 23 }],
    ["1785-ka3", 43, { breaks: 37, editTimeouts: 42 }],
    ["plc5-classic", 32, { messagesSent: 8, "rack2.crcErrors": 22, adapterTimeouts: 30 }],
    ["plc5-enhanced", 64, { duplicateNodes: 26, badPackets: 32, sdnReceived: 62 }],
  ])("the %s block", (name, length, expected) => {
    const { bytes, fields } = COUNTER_LAYOUTS[name];
    const offsets = Object.fromEntries(fields.map((field) => [field.name, field.offset]));
    expect(bytes).toBe(length);
    expect(offsets).toMatchObject(expected);
    expect(Object.keys(offsets)).toHaveLength(fields.length);
  });

  test("a KF2's network is assumed, and said so, unless its series settles it", () => {
    expect(plan(KF2)).toMatchObject({
      address: 0x1234,
      size: 55,
      assumption: expect.stringMatching(/for Data Highway/),
    });
    expect(plan(KF2, "dh+")).toMatchObject({ size: 69, assumption: expect.stringMatching(/for DH\+/) });
    expect(plan("00 f3 0000 0000 3412 60 00", "dh+")).toEqual({
      address: 0x1234,
      size: 55,
      layouts: ["kf2-dh"],
    });
  });

  test("each module is asked for its own block", () => {
    expect(plan(PLC2)).toMatchObject({ address: 0x4000, size: 31 });
    expect(plan(PLC3, "dh+")).toMatchObject({ address: 0x5000, size: 19 });
    expect(plan(PLC3.replace("46", "47"))).toMatchObject({ size: 23 });
    expect(plan(SLC)).toMatchObject({ address: 0, layouts: ["plc5-enhanced"] });
    expect(plan("00 aa")).toBeUndefined();
  });

  test("only trouble that has happened has a cause", () => {
    const { counters } = decodeCounters(plan(KF2, "dh"), hex(`00 03 ${zeros(15)} 3412 ${zeros(36)}`));
    expect(counters.filter(({ value, cause }) => value || cause)).toEqual([
      { name: "ackTimeout", value: 3, width: 1, kind: "counter", cause: expect.stringMatching(/cable/) },
      { name: "messagesSent", value: 0x1234, width: 2, kind: "counter" },
    ]);
  });

  test("a PLC-5's block is told by its length, and the classic one is high byte first", () => {
    const classic = hex(`${zeros(8)} 1234 ${zeros(22)}`);
    expect(decodeCounters(plan(PLC5_40), classic).counters[8]).toMatchObject({
      name: "messagesSent",
      value: 0x1234,
    });
    expect(encodeCounters("plc5-classic", { messagesSent: 0x11234 })).toEqual(classic);
    expect(decodeCounters(plan(PLC5_40), hex(zeros(64))).layout).toBe("plc5-enhanced");
  });

  test("an unknown block is shown raw", () => {
    expect(decodeCounters(plan(PLC4), hex("01 02"))).toEqual({ counters: [], raw: "0102" });
    expect(decodeCounters(plan(KF2), hex("01 02"))).toEqual({ counters: [], raw: "0102" });
  });
});

test.each([
  ["1770-KF2", "highway", undefined, false],
  ["1775-KA", "highway", undefined, false],
  ["1785-KA", "highway", undefined, false],
  ["1775-KA", "serial", "dh", false],
  ["1775-KA", "highway", "dh+", true],
  ["1771-KA2", "highway", undefined, true],
] as const)(
  "the counters of a %s's %s port on network %s have causes: %s",
  (module, port, network, isSure) => {
    const status = { module, model: module, countersAddress: 0, details: { port }, faults: [], raw: "" };
    const plan = planCounterRead(status, network, "dh+");
    const { counters, guessed } = decodeCounters(plan, new Uint8Array(plan.size).fill(1));
    expect(counters).not.toEqual([]);
    expect([counters.some(({ cause }) => cause), guessed]).toEqual(
      isSure ? [true, undefined] : [false, true],
    );
  },
);
