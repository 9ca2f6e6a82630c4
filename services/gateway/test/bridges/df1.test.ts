import { setTimeout as sleep } from "node:timers/promises";
import { expect, onTestFinished, test, vi } from "vitest";
import { openPtyPair } from "../../../../test/support/pty.js";
import { dropRepliesTo, executed, openSocket, PRESS, portState, WORD_WRITE } from "../api/helpers.js";
import { openFromFile } from "../support/from-file.js";
import { eventually, openGateway } from "../support/gateway.js";
import { df1Client, openBridge } from "./helpers.js";

const WRITER = { type: "df1", role: "write" };
const WORD_READ = "0F 01";
const read = (word, tns = "01 00") => `09 05 0F 00 ${tns} 01 00 00 01 00 06 07 ${word} 02`;
const write = (word, value, tns = "02 00") => `09 05 0F 00 ${tns} 00 00 00 01 00 06 07 ${word} ${value} 00`;
const stsOf = (reply) => reply.split(" ")[3];

test("a write is passed on, journaled under the bridge, answered with the client's SRC and TNS, and empties the cache", async () => {
  const { address, get, view } = await openBridge(WRITER);
  const cached = async () => (await get(`${PRESS}/data/N7:5?maxAgeMs=600000`)).body.value;
  expect(await cached()).toBe(0);
  const client = await df1Client(address);
  expect(await client.ask(write("05", "2A", "34 12"))).toBe("05 09 4F 00 34 12");
  expect(await client.ask(read("05"))).toBe("05 09 4F 00 01 00 2A 00");
  expect(await cached()).toBe(42);
  const from = `127.0.0.1:${client.socket.localPort}`;
  expect((await get("/v1/journal")).body.entries).toMatchObject([
    {
      type: "command",
      command: "wordRangeWrite",
      fields: { address: "N7:5" },
      station: "press",
      bridge: "laptop",
      client: from,
      outcome: "written",
    },
  ]);
  expect(await view()).toMatchObject({ state: "up", commands: 2, clients: [{ address: from, commands: 2 }] });
  expect((await get("/metrics")).body).toContain('kf2_bridge_clients{port="line1",bridge="laptop"} 1');
});

test.each([
  ["a write, by default", {}, {}, write("05", "01"), /bridge "laptop" has the role read/],
  ["a write outside writable", { role: "program" }, {}, write("0A", "01"), /writable/],
  [
    "a mode change without the role",
    { role: "write" },
    { programmable: true },
    "09 05 0F 00 01 00 3A 00",
    /needs program/,
  ],
  [
    "an unknown command without programmable",
    { role: "program" },
    {},
    "09 05 0F 00 01 00 99",
    /programmable/,
  ],
  ["a read with bytes after it", { role: "write" }, {}, `${read("05")} 00`, /cannot decode it(?!.*role)/],
  [
    "a write to a station that is not configured",
    { role: "program" },
    {},
    "0A 05 08 00 01 00 20 00 01 00",
    /012 is not in the config/,
  ],
  [
    "a setting of the KF2",
    { role: "program" },
    { programmable: true },
    "08 05 06 00 01 00 04 01",
    /010 is the KF2/,
  ],
  ["a broadcast", { role: "program" }, {}, "FF 05 08 00 01 00 20 00 01 00", /broadcasts/],
])("%s is barred, and logged once", async (_what, bridge, press, message, reason) => {
  const { address, simulator, logs, get } = await openBridge({ type: "df1", ...bridge }, { press });
  for (const client of [await df1Client(address), await df1Client(address)])
    expect(stsOf(await client.ask(message))).toBe("60");
  expect(executed(simulator)).toEqual([]);
  expect(logs.filter(({ level }) => level >= 40)).toMatchObject([
    { bridge: "laptop", msg: expect.stringMatching(reason) },
  ]);
  expect((await get("/v1/journal")).body.entries).toEqual([]);
});

test("a station that is not configured, the KF2 and its table can be read, and a station's own refusal is passed on", async () => {
  const client = await df1Client(
    (await openBridge({ type: "df1" }, { port: { dataTable: { plc2: 32 } } })).address,
  );
  expect(await client.ask("0A 05 01 00 01 00 80 00 02")).toMatch(/^05 0A 41 00 01 00 .. ..$/);
  expect(await client.ask("08 05 06 00 02 00 00 AB")).toBe("05 08 46 00 02 00 AB");
  expect(await client.ask("08 05 01 00 03 00 20 00 02")).toBe("05 08 41 00 03 00 00 00");
  expect(await client.ask("09 05 0F 00 04 00 01 00 00 01 00 06 63 00 02")).toBe("05 09 4F F0 04 00 06");
});

test("a packet that is sent again is executed once, on the same connection or a new one", async () => {
  const { address, simulator } = await openBridge(WRITER);
  const first = await df1Client(address, { acks: false });
  first.send(write("05", "01"));
  expect(stsOf(await first.ask(write("05", "01")))).toBe("00");
  first.socket.destroy();
  const second = await df1Client(address);
  expect(stsOf(await second.ask(write("05", "01")))).toBe("00");
  expect(executed(simulator, WORD_WRITE)).toHaveLength(1);

  await second.ask(read("05"));
  await second.ask(write("05", "01"));
  expect(executed(simulator, WORD_WRITE)).toHaveLength(2);
});

/** Makes the steady clock jump forward, as if that much time had passed. */
function steadyClock() {
  const now = performance.now.bind(performance);
  let skippedMs = 0;
  const spy = vi.spyOn(performance, "now").mockImplementation(() => now() + skippedMs);
  onTestFinished(() => spy.mockRestore());
  return (ms) => {
    skippedMs += ms;
  };
}

test.each([
  ["stays open", () => undefined],
  ["closes", (first) => first.socket.destroy()],
])(
  "a write that is sent again keeps its place and its deadline, while its first connection %s",
  async (_what, end) => {
    const { address, simulator, press, put, view } = await openBridge(WRITER, {
      port: { replyTimeoutMs: 2000, requestTimeoutMs: 1500 },
    });
    await put(`${PRESS}/data/N7:5`, { value: 2 });
    dropRepliesTo(simulator, `${WORD_WRITE} 00 00 01 00 06 07 09`);
    const holding = put(`${PRESS}/data/N7:9`, { value: 1 });
    await eventually(() => expect(press.get("N7:9")).toBe(1));
    const [first, second] = [await df1Client(address), await df1Client(address)];
    const [on, off] = [write("05", "01", "02 00"), write("05", "00", "03 00")];
    first.send(on);
    await sleep(1000);
    second.send(on);
    second.send(off);
    await eventually(async () => expect((await view()).commands).toBe(3));
    end(first);
    expect([await second.next(), await second.next()]).toEqual(["05 09 4F 05 02 00", "05 09 4F 00 03 00"]);
    await holding;
    expect(
      executed(simulator, `${WORD_WRITE} 00 00 01 00 06 07 05`).map((command) => command.slice(-5)),
    ).toEqual(["02 00", "00 00"]);
  },
);

test("a write that is sent again after its first connection has closed gets no new deadline", async () => {
  const { address, simulator, press, put, view } = await openBridge(WRITER, {
    port: { replyTimeoutMs: 2000, requestTimeoutMs: 1500 },
  });
  await put(`${PRESS}/data/N7:5`, { value: 2 });
  dropRepliesTo(simulator, `${WORD_WRITE} 00 00 01 00 06 07 09`);
  const holding = put(`${PRESS}/data/N7:9`, { value: 1 });
  await eventually(() => expect(press.get("N7:9")).toBe(1));
  const first = await df1Client(address);
  first.send(write("05", "01"));
  await eventually(async () => expect((await view()).commands).toBe(1));
  first.socket.destroy();
  await sleep(1600);
  expect(stsOf(await (await df1Client(address)).ask(write("05", "01")))).toBe("05");
  await holding;
  expect(press.get("N7:5")).toBe(2);
});

test("a write that was carried out is still answered so, when a reload has removed its station", async () => {
  const bridges = [{ name: "laptop", port: 0, ...WRITER }];
  const plant = await openFromFile({ tags: {}, port: { bridges } });
  await portState(plant, "up");
  const [{ address }] = (await plant.get("/v1/ports/line1")).body.bridges;
  expect(stsOf(await (await df1Client(address, { acks: false })).ask(write("05", "01")))).toBe("00");
  expect((await plant.reload((_, line1) => Object.assign(line1, { stations: {} }))).status).toBe(200);
  const client = await df1Client(address);
  expect(stsOf(await client.ask(write("05", "01")))).toBe("00");
  expect(stsOf(await client.ask(write("05", "01", "03 00")))).toBe("60");
  expect(executed(plant.simulator, WORD_WRITE)).toHaveLength(1);
});

test.each([
  ["a plain write", "AA 02 04 86 00 01 FB FF"],
  ["a masked write", "AB 02 04 86 00 01 FF FF FB FF"],
  ["a masked write of several words", "AB 04 04 86 00 01 FF FF 05 00 FB FF"],
])("a negative time in %s never reaches an SLC", async (_what, body) => {
  const stations = { packer: { number: "014", family: "slc", writable: ["T4"] } };
  const { address, simulator, logs } = await openBridge(WRITER, { port: { stations } });
  expect(stsOf(await (await df1Client(address)).ask(`0C 05 0F 00 01 00 ${body}`))).toBe("60");
  expect(logs.at(-1).msg).toContain("major fault 0034");
  expect([...executed(simulator, "0F AA"), ...executed(simulator, "0F AB")]).toEqual([]);
});

test("a write that is never acknowledged is remembered for 60 s from its first copy", async () => {
  // The gateway takes each jump of the clock for a stall, which must not use up the deadline.
  const { address, simulator } = await openBridge(WRITER, { port: { requestTimeoutMs: 100_000 } });
  const skip = steadyClock();
  const executions = [];
  for (let copy = 0; copy < 4; copy++) {
    const client = await df1Client(address, { acks: false });
    expect(stsOf(await client.ask(write("05", "01")))).toBe("00");
    client.socket.destroy();
    executions.push(executed(simulator, WORD_WRITE).length);
    skip(22_000);
  }
  expect(executions).toEqual([1, 1, 1, 2]);
});

test("pycomm3's masked write of a float is a data write, and another mask earns no advice to program", async () => {
  const { address, packer, logs, get } = await openBridge(WRITER);
  const client = await df1Client(address);
  expect(stsOf(await client.ask("0C 05 0F 00 01 00 AB 04 08 8A 01 00 FF FF 00 00 C0 3F"))).toBe("00");
  expect(packer.get("F8:1")).toBe(1.5);
  expect((await get("/v1/journal")).body.entries).toMatchObject([
    { command: "slcWrite", outcome: "written" },
  ]);
  expect(stsOf(await client.ask("0C 05 0F 00 02 00 AB 04 09 8A 01 00 FF FF 00 00 C0 3F"))).toBe("60");
  expect(logs.at(-1).msg).toMatch(/writable/);
  expect(stsOf(await client.ask("0C 05 0F 00 03 00 AB 04 08 8A 01 00 0F 00 00 00 C0 3F"))).toBe("60");
  expect(logs.at(-1).msg).not.toMatch(/program|role/);
});

test("clients take turns, however many reads each keeps open", async () => {
  const { address, simulator, view } = await openBridge({ type: "df1" }, { simulator: { latencyMs: 100 } });
  for (const base of [16, 48]) {
    const greedy = await df1Client(address);
    for (let n = base; n < base + 16; n++) greedy.send(read(n.toString(16), `${n.toString(16)} 00`));
  }
  await eventually(async () => expect((await view()).commands).toBe(32));
  const modest = await df1Client(address);
  modest.send(read("05"));
  await eventually(async () => expect((await view()).commands).toBe(33));
  const before = executed(simulator, WORD_READ).length;
  await modest.next();
  // Three are on their way, and each of the others has one more turn.
  expect(
    executed(simulator, WORD_READ).findIndex((command) => command.endsWith("07 05 02")),
  ).toBeLessThanOrEqual(before + 5);
});

test("when every place is taken, the client that has been idle for longest makes room", async () => {
  const { address, logs, view } = await openBridge({ type: "df1" });
  const skip = steadyClock();
  const clients = [];
  for (let n = 0; n < 32; n++) clients.push(await df1Client(address));
  await eventually(async () => expect((await view()).clients).toHaveLength(32));
  skip(5500);
  await clients[0].ask(read("05"));
  expect(stsOf(await (await df1Client(address)).ask(read("05")))).toBe("00");
  await eventually(() =>
    expect(clients.map(({ socket }) => socket.readableEnded || socket.destroyed).indexOf(true)).toBe(1),
  );
  expect(logs.at(-1).msg).toMatch(/idle connection of 127.0.0.1 to make room/);
});

test("a write whose reply is lost gets a status that leaves its outcome open", async () => {
  const { address, simulator } = await openBridge(WRITER, { port: { replyTimeoutMs: 500 } });
  dropRepliesTo(simulator, WORD_WRITE);
  expect(stsOf(await (await df1Client(address)).ask(write("05", "01")))).toBe("05");
});

test("the KF2's doubt about a delivery is passed on for a read, and leaves a write's outcome open", async () => {
  const stations = { absent: { number: "033", family: "plc2", writable: ["*"] } };
  const { address, get } = await openBridge(WRITER, { port: { stations } });
  const client = await df1Client(address);
  expect(stsOf(await client.ask("1B 05 08 00 01 00 20 00 01 00"))).toBe("05");
  expect((await get("/v1/journal")).body.entries).toMatchObject([{ outcome: "unknown", error: { sts: 2 } }]);
  expect(stsOf(await client.ask("1C 05 01 00 02 00 20 00 02"))).toBe("02");
});

test("what a client left waiting is never sent", async () => {
  const { address, simulator, get } = await openBridge(WRITER, { port: { replyTimeoutMs: 1500 } });
  dropRepliesTo(simulator, WORD_WRITE);
  const client = await df1Client(address);
  for (const n of ["01", "02", "03"]) client.send(write("05", n, `${n} 00`));
  await eventually(() => expect(executed(simulator, WORD_WRITE)).toHaveLength(1));
  client.socket.end();
  await eventually(async () =>
    expect((await get("/v1/journal")).body.entries.map(({ outcome }) => outcome)).toEqual([
      "unknown",
      "not-sent",
      "not-sent",
    ]),
  );
  expect(executed(simulator, WORD_WRITE)).toHaveLength(1);
});

test("a read does not overtake the client's own write, and equal reads of several clients share a command", async () => {
  const { address, simulator } = await openBridge(WRITER, { simulator: { latencyMs: 300 } });
  const clients = await Promise.all([1, 2, 3].map(() => df1Client(address)));
  clients[0].send(write("05", "07"));
  await clients[0].ask(read("05"));
  expect(await clients[0].next()).toMatch(/ 07 00$/);
  const replies = await Promise.all(clients.map((client, n) => client.ask(read("05", `0${n + 4} 00`))));
  expect(replies).toEqual([4, 5, 6].map((tns) => `05 09 4F 00 0${tns} 00 07 00`));
  expect(executed(simulator, WORD_READ)).toHaveLength(2);
});

test("a packet past the client's limit is refused with a NAK", async () => {
  const { address } = await openBridge({ type: "df1" }, { simulator: { latencyMs: 2000 } });
  const client = await df1Client(address);
  for (let tns = 20; tns < 37; tns++) client.send(read("05", `${tns} 00`));
  await eventually(() => expect(client.symbols).toEqual([...Array(16).fill("ack"), "nak"]));
});

test.each([
  ["speaks HTTP", {}, "POST / HTTP/1.1\r\n\r\n", /web browser/],
  ["is not allowed", { allow: ["192.0.2.0/28"] }, "", /allow list/],
  ["floods the bridge and reads nothing", {}, "\x10\x05".repeat(20_000_000), /does not read/],
])("a connection that %s is closed", async (_what, settings, text, reason) => {
  const { address, logs, get } = await openBridge({ type: "df1", ...settings });
  const socket = await openSocket(`tcp://${address}`);
  socket.write(text);
  await eventually(() => expect(logs.at(-1).msg).toMatch(reason));
  if (!socket.destroyed) await new Promise((resolve) => socket.resume().once("close", resolve));
  expect((await get(`${PRESS}/data/N7:0`)).status).toBe(200);
});

test("a bridge whose port is taken is reported, and the gateway runs", async () => {
  const { tcpPort } = await openBridge({ type: "df1" });
  const { view } = await openBridge({ type: "df1", port: tcpPort });
  expect(await view()).toMatchObject({ state: "down", detail: expect.stringContaining("EADDRINUSE") });
});

test.each(["tcp", "serial"])(
  "a second gateway reads and writes through a bridge on %s, to a half-duplex line",
  async (type) => {
    const cable = type === "serial" ? await openPtyPair() : undefined;
    onTestFinished(() => cable?.close());
    const link = { duplex: "half" };
    const first = await openBridge(
      { ...WRITER, check: "crc", ...(cable && { path: cable.devicePath }) },
      { port: { link }, press: { via: "010" }, simulator: link },
    );
    await eventually(async () => expect((await first.view()).state).toBe("up"));
    const transport = cable
      ? { type, path: cable.hostPath }
      : { type, host: "127.0.0.1", port: first.tcpPort };
    const stations = { press: { number: "011", family: "plc5", writable: ["*"] } };
    const second = await openGateway({
      ports: { line1: { transport, link: { check: "crc" }, station: "010", stations } },
    });
    await portState(second, "up");
    expect((await second.put(`${PRESS}/data/N7:1`, { value: [7, 8] })).body.outcome).toBe("written");
    expect((await second.get(`${PRESS}/data/N7:1?count=2`)).body.value).toEqual([7, 8]);
    expect((await second.put(`${PRESS}/data/N7:10`, { value: 1 })).body).toMatchObject({
      outcome: "refused",
      sts: 0x60,
    });
  },
);

test("the KF2's settings are barred even if the config takes its number for a programmable PLC", async () => {
  const stations = { mistaken: { number: "010", family: "plc5", programmable: true } };
  const { address } = await openBridge(
    { type: "df1", role: "program" },
    { port: { station: undefined, stations } },
  );
  const client = await df1Client(address);
  // Any reply tells the gateway the KF2's number.
  await client.ask(read("05"));
  expect(stsOf(await client.ask("08 05 06 00 02 00 04 01"))).toBe("60");
});
