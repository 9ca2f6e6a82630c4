import { setTimeout as sleep } from "node:timers/promises";
import { Client } from "@kf2/client";
import { DataChangeFilter, DataChangeTrigger, DeadbandType, MonitoredItem } from "node-opcua";
import { expect, onTestFinished, test, vi } from "vitest";
import { eventually, item, openPlant } from "../../gateway/test/support/gateway.js";
import { openServer, uaUser } from "./support.js";

const filterOf = (trigger, deadband = "None", deadbandValue = 0) =>
  new DataChangeFilter({
    trigger: DataChangeTrigger[trigger],
    deadbandType: DeadbandType[deadband],
    deadbandValue,
  });

/** A PLC-5 takes no such float from a client, so the tests put its two words into an integer file. */
const NOT_FINITE = new Map([
  [Number.NaN, ["7FC0", "0000"]],
  [Number.POSITIVE_INFINITY, ["7F80", "0000"]],
  [Number.NEGATIVE_INFINITY, ["FF80", "0000"]],
]);

test("values and statuses go on arriving through NaN and infinities, with every kind of filter", async () => {
  const scaling = { type: "linear", rawLow: 0, rawHigh: 100, scaledLow: 0, scaledHigh: 100 };
  const tags = {
    one: item("N7:2", { as: "float" }),
    pair: item("N7:0", { as: "float", count: 2 }),
    scaled: item("N7:2", { as: "float", scaling }),
    scaledPair: item("N7:0", { as: "float", count: 2, scaling }),
  };
  const { url, press, simulator } = await openPlant({ tags });
  const { endpoint, logs } = await openServer(url);
  const { monitor, write } = await uaUser()(endpoint);
  const filters = [
    undefined,
    filterOf("StatusValue"),
    filterOf("StatusValue", "Absolute", 2),
    filterOf("StatusValueTimestamp", "Absolute", 2),
    filterOf("StatusValue", "Percent", 2),
  ];
  const watched = [];
  for (const filter of filters) {
    const isPercent = filter?.deadbandType === DeadbandType.Percent;
    const [scalar, array] = isPercent ? ["scaled", "scaledPair"] : ["one", "pair"];
    // Only a scaled tag has a range to take a percentage of. It is bad while its raw value is not finite.
    const shaped = (shape) => (value) =>
      isPercent && !Number.isFinite(value) ? "BadDataEncodingInvalid" : shape(value);
    watched.push(
      { filter, shape: shaped((value) => value), ...(await monitor(scalar, 50, { filter })) },
      { filter, shape: shaped((value) => [0, value]), ...(await monitor(array, 50, { filter })) },
      {
        filter,
        shape: shaped((value) => [value]),
        ...(await monitor(array, 50, { filter, indexRange: "1" })),
      },
    );
  }
  const statusOnly = await monitor("one", 50, { filter: filterOf("Status") });
  const stamped = await monitor("one", 50, { filter: filterOf("StatusValueTimestamp") });
  const set = (value) =>
    press.set("N7:2", NOT_FINITE.get(value) ?? value, { as: NOT_FINITE.has(value) ? "hex" : "float" });

  const values = [0, Number.NaN, 10, Infinity, -Infinity, Number.NaN, Infinity, 20];
  for (const value of values) {
    set(value);
    await Promise.all([stamped.shows(value), ...watched.map(({ shows, shape }) => shows(shape(value)))]);
  }
  set(21);
  const hasDeadband = ({ filter }) => filter?.deadbandValue > 0;
  for (const one of watched) if (!hasDeadband(one)) await one.shows(one.shape(21));
  set(30);
  for (const { filter, shape, seen, shows } of watched) {
    await shows(shape(30));
    // Each value arrives once, and a deadband hides the small step.
    const expected = [...values, ...(hasDeadband({ filter }) ? [] : [21]), 30].map(shape);
    expect(seen.filter((value) => value !== "BadWaitingForInitialData")).toEqual(
      expected.filter((value, n) => typeof value !== "string" || value !== expected[n - 1]),
    );
  }
  expect(statusOnly.seen.filter((value) => typeof value === "number")).toEqual([0]);
  for (const value of NOT_FINITE.keys()) {
    expect(
      await write(["one", "Float", value], ["pair", "Float", [1, value]], ["scaled", "Double", value]),
    ).toEqual(Array(3).fill("BadOutOfRange"));
  }

  set(Number.NaN);
  await watched[0].shows(Number.NaN);
  await simulator.close();
  await Promise.all([...watched, statusOnly, stamped].map(({ shows }) => shows("BadNotConnected")));
  expect(logs.join()).not.toContain("could not");
});

test("an item with an index range gets each status, and no data from a scalar or beyond the end", async () => {
  const tags = { count: item("N7:0"), recipe: item("N7:0", { count: 3 }) };
  const { url, simulator, gateway } = await openPlant({ tags });
  const { monitor } = await uaUser()((await openServer(url)).endpoint);
  const [scalar, beyond, part] = [
    await monitor("count", 50, { indexRange: "0" }),
    await monitor("recipe", 50, { indexRange: "3:4" }),
    await monitor("recipe", 50, { indexRange: "1:5" }),
  ];
  await Promise.all([
    scalar.shows("BadIndexRangeNoData"),
    beyond.shows("BadIndexRangeNoData"),
    part.shows([0, 0]),
  ]);
  await simulator.close();
  await part.shows("BadNotConnected");
  await gateway.close();
  await part.shows("BadNoCommunication");
});

test("an error while one item is updated turns that item bad, and it and the others go on", async () => {
  const { url, press } = await openPlant({ tags: { first: item("N7:0"), second: item("N7:1") } });
  const gateway = new Client({ url });
  const subscribe = gateway.subscribe.bind(gateway);
  const unreadable = {
    get timestamp() {
      throw new Error("A bug in an update.");
    },
  };
  const spoil = (update) =>
    update.value === 13 ? Object.setPrototypeOf(withoutTime(update), unreadable) : update;
  const withoutTime = ({ timestamp: _, ...rest }) => rest;
  gateway.subscribe = (items, options) =>
    subscribe(items, { ...options, onValues: (updates) => options.onValues(updates.map(spoil)) });
  const { endpoint, logs } = await openServer(url, { gateway });
  const { monitor } = await uaUser()(endpoint);
  const setNode = vi.spyOn(MonitoredItem.prototype, "setNode");
  onTestFinished(() => setNode.mockRestore());
  const [first, second] = [await monitor("first"), await monitor("second")];

  press.set("N7:0", [13, 1]);
  await Promise.all([first.shows("BadInternalError"), second.shows(1)]);
  expect(logs).toContainEqual(expect.stringMatching(/first could not be updated.*A bug in an update/));

  const { itemToMonitor } = setNode.mock.contexts[1];
  const isEmpty = vi.spyOn(itemToMonitor.indexRange, "isEmpty").mockImplementation(() => {
    throw new Error("A bug in a sample.");
  });
  onTestFinished(() => isEmpty.mockRestore());
  press.set("N7:0", [2, 2]);
  await Promise.all([first.shows(2), second.shows("BadInternalError")]);
  isEmpty.mockRestore();
  await second.shows(2);
});

test("members obey their tag's maxAgeMs when they are monitored and when they are read", async () => {
  const limit = { maxAgeMs: 1000 };
  const tags = {
    cycle: item("T4:0", limit),
    timers: item("T4:0", { count: 2, ...limit }),
    unlimited: item("T4:0"),
    other: item("N7:0"),
  };
  // No read times out within this test, so only maxAgeMs can turn a value bad.
  const { url, press, simulator } = await openPlant({ tags, port: { replyTimeoutMs: 60_000 } });
  const { monitor, read } = await uaUser()((await openServer(url)).endpoint);
  press.set("T4:0.ACC", 5);
  await eventually(async () => expect(await read(["cycle.ACC", "unlimited.ACC"])).toEqual([5, 5]));
  press.set("T4:0.ACC", 6);
  await eventually(async () => expect(await read(["cycle.ACC"], "Value", 600_000)).toEqual([6]));

  const [member, bit, element] = [
    await monitor("cycle.ACC"),
    await monitor("cycle.DN"),
    await monitor("timers[0].ACC"),
  ];
  const unlimited = await monitor("unlimited.ACC");
  await Promise.all([member.shows(6), bit.shows(false), element.shows(6), unlimited.shows(6)]);
  simulator.interceptMessage = (bytes, direction) => (direction === "to-host" ? undefined : bytes);
  await Promise.all([member, bit, element].map(({ shows }) => shows("BadTimeout")));
  expect(unlimited.seen.at(-1)).toBe(6);
});

test("maxAgeMs holds while a new item makes the server subscribe again to a silent station", async () => {
  const tags = { count: item("N7:0", { maxAgeMs: 3000 }), other: item("N7:1") };
  const { url, simulator } = await openPlant({ tags, port: { replyTimeoutMs: 60_000 } });
  const { monitor } = await uaUser()((await openServer(url)).endpoint);
  const count = await monitor("count");
  await count.shows(0);
  let lost = 0;
  simulator.interceptMessage = (bytes, direction) => (direction === "to-host" ? void lost++ : bytes);
  await eventually(() => expect(lost).toBeGreaterThan(0));
  // The gateway starts a new subscription from its cache, unless that has grown too old.
  await sleep(1200);
  await monitor("other");
  await count.shows("BadTimeout");
});
