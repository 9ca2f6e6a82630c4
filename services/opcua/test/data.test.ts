import { AttributeIds, DataType, MonitoringMode, makeBrowsePath } from "node-opcua";
import { expect, test } from "vitest";
import { openNetwork } from "../../../packages/client/test/support.js";
import { openAllFamilies } from "../../gateway/test/api/helpers.js";
import { eventually, item, openGateway, openPlant } from "../../gateway/test/support/gateway.js";
import { idOf, openServer, uaUser } from "./support.js";

const scaling = { type: "linear", rawLow: 0, rawHigh: 1000, scaledLow: 0, scaledHigh: 100 };
const TAGS = {
  "tank.level": item("N7:1", { scaling, units: "%", description: "How full it is" }),
  count: item("N7:0"),
  word: item("B3:1"),
  wide: item("N7:20", { as: "int32" }),
  run: item("B3:0/5"),
  speed: item("F8:0"),
  lot: item("ST9:0"),
  recipe: item("N7:10", { count: 3 }),
  cycle: item("T4:0"),
  timers: item("T4:0", { count: 2 }),
  locked: item("N7:2", { readOnly: true }),
  missing: item("N7:900"),
};

/** A PLC-5's reads and writes all have the CMD 0F. */
const dataCommands = ({ executions }) => executions.filter(({ command }) => command[2] === 0x0f).length;

test("a client browses, reads and writes tags of every type, and raw addresses", async () => {
  const { url, press, simulator, get } = await openPlant({ tags: TAGS });
  const { endpoint } = await openServer(url);
  const { session, read, write, children } = await uaUser()(endpoint);

  expect((await session.readNamespaceArray())[2]).toBe("urn:kf2-gateway");
  expect(await children("ObjectsFolder")).toContain("line1");
  expect(await children(idOf("/line1"))).toEqual(expect.arrayContaining(["_Status", "press", "oven"]));
  expect(await children(idOf("/line1/press/tank"))).toEqual(["level"]);
  expect(await children(idOf("cycle"))).toEqual(["EN", "TT", "DN", "PRE", "ACC"]);
  const names = ["tank.level", "count", "word", "wide", "run", "speed", "lot", "recipe", "cycle.PRE"];
  const types = (await read(names, "DataType")).map(({ value }) => DataType[value]);
  expect(types.join(" ")).toBe("Double Int16 UInt16 Int32 Boolean Float String Int16 Int16");
  expect(await read(["count", "locked", "cycle", "cycle.PRE"], "AccessLevel")).toEqual([3, 1, 1, 3]);
  expect(await read(["tank.level"], "Description")).toMatchObject([{ text: "How full it is" }]);
  async function property(name) {
    const { targets } = await session.translateBrowsePath(makeBrowsePath(idOf("tank.level"), `.${name}`));
    return (await session.read({ nodeId: targets[0].targetId, attributeId: AttributeIds.Value })).value.value;
  }
  expect(await property("EURange")).toMatchObject({ low: 0, high: 100 });
  expect((await property("EngineeringUnits")).displayName.text).toBe("%");
  // Nothing so far has touched the line.
  expect(dataCommands(simulator)).toBe(0);

  const values = [12.5, -5, 65_535, -70_000, true, 1.5, "LOT 7", [1, 2, 3], 250];
  const statuses = await write(...names.map((name, n) => [name, types[n], values[n]]));
  expect(statuses).toEqual(names.map(() => "Good"));
  expect([press.get("N7:1"), press.get("N7:12"), press.get("T4:0.PRE")]).toEqual([125, 3, 250]);
  expect(await read(names)).toEqual(values);
  expect(await read(["timers[0].PRE", "cycle"])).toEqual([250, expect.stringContaining('"PRE":250')]);
  expect((await get("/v1/journal")).body.entries.at(-1)).toMatchObject({ tag: "cycle", value: { PRE: 250 } });

  expect(await write(["line1/press/N7:30", "Int16", 7], ["line1/oven/020", "UInt16", 8])).toEqual([
    "Good",
    "Good",
  ]);
  expect(await read(["line1/press/N7:30", "line1/press/Q", "line1/nobody/N7:0", "missing"])).toEqual([
    7,
    "BadNodeIdUnknown",
    "BadNodeIdUnknown",
    "BadDeviceFailure",
  ]);

  const before = dataCommands(simulator);
  expect(
    await write(
      ["count", "Int32", 1],
      ["count", "String", "1"],
      ["count", "Int16", [1]],
      ["recipe", "Int16", [1, 2, 3, 4]],
      ["tank.level", "Double", 101],
      ["speed", "Float", Number.NaN],
      ["locked", "Int16", 1],
      ["/line1/_Status/State", "String", "up"],
    ),
  ).toEqual([
    ...Array(3).fill("BadTypeMismatch"),
    ...Array(3).fill("BadOutOfRange"),
    ...Array(2).fill("BadNotWritable"),
  ]);
  expect(dataCommands(simulator)).toBe(before);
});

test("a Read is one batch that honors maxAge, and a write in doubt is Uncertain and stops the rest", async () => {
  const tags = Object.fromEntries(
    Array.from({ length: 500 }, (_, n) => [`t${n}`, item(`B3:${n >> 4}/${n & 15}`)]),
  );
  const { url, press, oven, simulator, get } = await openPlant({ tags, port: { replyTimeoutMs: 2000 } });
  const { session, read, write } = await uaUser()((await openServer(url)).endpoint);
  const before = dataCommands(simulator);
  expect(await read(Object.keys(tags))).toEqual(Array(500).fill(false));
  expect(dataCommands(simulator) - before).toBeLessThan(5);
  const { timestamp } = (await get("/v1/tags/t0?maxAgeMs=600000")).body;
  press.set("B3:0/0", true);
  const cached = await session.read({ nodeId: idOf("t0"), attributeId: AttributeIds.Value }, 600_000);
  expect([cached.value.value, cached.sourceTimestamp.toISOString()]).toEqual([false, timestamp]);
  expect(cached.serverTimestamp.toISOString()).toBe(timestamp);
  expect(await read(["t0"])).toEqual([true]);

  simulator.interceptMessage = (bytes, direction) => (direction === "to-host" ? undefined : bytes);
  expect(await write(["line1/oven/020", "UInt16", 5], ["line1/oven/021", "UInt16", 6])).toEqual([
    "Uncertain",
    "BadOperationAbandoned",
  ]);
  expect([oven.get("020"), oven.get("021")]).toEqual([5, 0]);
  expect((await get("/v1/journal")).body.entries).toHaveLength(1);
});

test("two Write requests to the same nodes do not interleave, and a refused node does not stop the next", async () => {
  const { url, press, get } = await openPlant({ tags: TAGS, simulator: { latencyMs: 2 } });
  const { endpoint } = await openServer(url);
  const connect = uaUser();
  const users = [await connect(endpoint), await connect(endpoint)];
  const nodesOf = (value) => [
    ["recipe", "Int16", [value, value, value]],
    ...Array.from({ length: 20 }, (_, n) => [`line1/press/N7:${40 + n}`, "Int16", value]),
  ];
  const statuses = await Promise.all(users.map(({ write }, n) => write(...nodesOf(n + 1))));
  expect(statuses.flat()).toEqual(Array(42).fill("Good"));
  const values = (await get("/v1/journal")).body.entries.map(({ value }) => [value].flat()[0]).join("");
  expect(values).toMatch(/^(1{21}2{21}|2{21}1{21})$/);

  const [{ write }] = users;
  const around = (node, value) => write(["count", "Int16", value], node, ["word", "UInt16", value]);
  expect(await around(["missing", "Int16", 1], 5)).toEqual(["Good", "BadDeviceFailure", "Good"]);
  expect([press.get("N7:0"), press.get("B3:1")]).toEqual([5, 5]);
  expect(await around(["tank.level", "Double", 101], 6)).toEqual(["Good", "BadOutOfRange", "Good"]);
  expect([press.get("N7:0"), press.get("B3:1")]).toEqual([6, 6]);
  expect((await get("/v1/journal")).body.entries).toHaveLength(42 + 3 + 2);
});

test("a node that waited in vain for another client's recipe stops the nodes after it", async () => {
  const { url, press, post } = await openPlant({ tags: TAGS, port: { requestTimeoutMs: 1500 } });
  const { write } = await uaUser()((await openServer(url)).endpoint);
  const waitFor = item("N7:1", { value: 1, timeoutMs: 25_000 });
  const recipe = post("/v1/write", { items: [item("N7:0", { value: 9 })], waitFor });
  await eventually(() => expect(press.get("N7:0")).toBe(9));
  expect(await write(["count", "Int16", 5], ["word", "UInt16", 5])).toEqual([
    "BadTimeout",
    "BadOperationAbandoned",
  ]);
  press.set("N7:1", 1);
  await recipe;
  expect([press.get("N7:0"), press.get("B3:1")]).toEqual([9, 0]);
});

test("monitored items share polling, follow their interval, and stop when nobody watches", async () => {
  const { url, press, get } = await openPlant({ tags: TAGS });
  const { endpoint } = await openServer(url, { limits: { sessions: 2, monitoredItems: 3 } });
  const connect = uaUser();
  const [one, two] = [await connect(endpoint), await connect(endpoint)];
  await expect(connect(endpoint)).rejects.toThrow("BadTooManySessions");
  const polls = (items, ...intervals) =>
    eventually(async () => {
      const { polling } = (await get("/v1/ports/line1")).body;
      expect([polling.items, polling.intervals.map(({ requestedMs }) => requestedMs)]).toEqual([
        items,
        intervals,
      ]);
    });
  await polls(0);
  const [slow, fast] = [await one.monitor("count", 500), await two.monitor("count", 100)];
  await polls(1, 100);
  press.set("N7:0", 4);
  await Promise.all([slow.shows(4), fast.shows(4)]);
  const raw = await one.monitor("line1/press/N7:901");
  await raw.shows("BadDeviceFailure");
  expect((await one.monitor("speed")).item.statusCode.name).toBe("BadTooManyMonitoredItems");
  await raw.item.terminate();
  await two.session.close();
  await polls(1, 500);
  await slow.item.modify({ samplingInterval: 200 });
  await polls(1, 200);
  await slow.item.setMonitoringMode(MonitoringMode.Disabled);
  await polls(0);

  press.set("N7:0", 5);
  const later = await one.monitor("count");
  await later.shows(5);
  expect(later.seen).not.toContain(4);
});

test("a cut line and a lost gateway are Bad, and the server follows a gateway that returns with other tags", async () => {
  const { url, press, simulator, gateway, line1 } = await openPlant({ tags: TAGS });
  const network = await openNetwork(url);
  const { read, write, monitor, children } = await uaUser()((await openServer(network.url)).endpoint);
  const [count, speed, state] = [
    await monitor("count"),
    await monitor("speed"),
    await monitor("/line1/_Status/State"),
  ];
  const access = await monitor("count", 50, { attribute: "AccessLevel" });
  await Promise.all([count.shows(0), state.shows("up"), access.shows(3)]);

  simulator.disconnect();
  await eventually(() => expect(count.seen.join()).toMatch(/BadNotConnected|BadCommunicationError/));
  press.set("N7:0", 1);
  await count.shows(1);

  network.set("silent");
  await Promise.all([count, speed, state].map(({ shows }) => shows("BadNoCommunication")));
  network.set("down");
  expect(await read(["count"])).toEqual(["BadNoCommunication"]);
  expect(await write(["count", "Int16", 9])).not.toEqual(["Good"]);

  await gateway.close();
  press.set("N7:5", 55);
  const tags = { count: item("N7:5", { readOnly: true }), "new.one": item("N7:0") };
  network.target = (await openGateway({ ports: { line1 }, tags })).url;
  network.set("up");
  await Promise.all([count.shows(55), state.shows("up"), speed.shows("BadNodeIdInvalid")]);
  expect(await read(["new.one", "speed", "cycle.PRE"])).toEqual([1, "BadNodeIdUnknown", "BadNodeIdUnknown"]);
  expect(await read(["count"], "AccessLevel")).toEqual([1]);
  await access.shows(1);
  expect(await children(idOf("/line1/press"))).not.toContain("tank");
});

test("a session's writes to one node keep their order, and those to another node do not wait", async () => {
  const { url, press, get } = await openPlant({ simulator: { latencyMs: 100 } });
  const { write } = await uaUser()((await openServer(url)).endpoint);
  const word = (element, value) => [`line1/press/N7:${element}`, "Int16", value];
  // The PLC refuses the first, so the rest are sent one by one.
  const setpoints = [9999, 1, 2, 3, 4].map((element) => word(element, 9));
  await Promise.all([write(...setpoints, word(0, 1)), write(word(0, 0)), write(word(8, 1))]);
  expect(press.get("N7:0")).toBe(0);
  const { entries } = (await get("/v1/journal")).body;
  expect(entries.slice(-2)).toMatchObject([1, 0].map((value) => ({ address: "N7:0", value })));
});

test("a negative time never reaches an SLC's timer", async () => {
  const { url, stations } = await openAllFamilies({ tags: { dwell: item("T4:0", { station: "packer" }) } });
  const { write } = await uaUser()((await openServer(url)).endpoint);
  const statuses = await write(
    ["dwell.PRE", "Int16", 5],
    ["dwell.PRE", "Int16", -5],
    ["line1/packer/T4:0.PRE", "Int16", -5],
  );
  expect(statuses).toEqual(["Good", "BadOutOfRange", "BadOutOfRange"]);
  expect(stations.packer.get("T4:0.PRE")).toBe(5);
});
