import { expect, test, vi } from "vitest";
import { openScripted } from "./support/scripted.js";
import { configured, gist, openPlant, range, read, watch, write } from "./support/stations.js";
import { elapse, finish, timerCount } from "./support/virtual-time.js";

test("a subscription is read at its interval, and follows the station", async () => {
  const { plc, port, station } = await openPlant();
  const { latest, updates } = watch(station, ["N7:0", "B3/17"], 500);
  await elapse(5000);
  plc.set("N7:0", 7);
  await finish(write(station, "B3/17", true));
  await elapse(4900);
  expect(latest.map(gist)).toEqual([7, true]);
  expect(updates).toEqual([20, 20]);
  expect(port.status().polling).toMatchObject({ items: 2, blocks: 2, intervals: [{ requestedMs: 500 }] });
});

test("more subscribers, slower ones and cached reads add nothing to the line", async () => {
  const { station, executed } = await openPlant();
  watch(station, ["N7:0", "N7:9"], 500);
  await elapse(400);
  const same = range(100).map(() => watch(station, ["N7:0", "N7:9"], 500));
  const slower = watch(station, ["N7:5"], 2000);
  await elapse(0);
  expect([...same[99].latest, ...slower.latest].map(gist)).toEqual([0, 0, 0]);
  await elapse(10_000);
  expect(gist(await read(station, "N7:3", { maxAgeMs: 500 }))).toBe(0);
  expect(executed.reads()).toBe(21);
  expect([same[99].updates[0], slower.updates[0]]).toEqual([21, 6]);
});

test("an overloaded line slows greedy subscriptions to equal shares, and the status tells", async () => {
  const { port, station, other } = await openPlant();
  const fast = watch(station, ["N7:0", "N7:200"], 200, 122);
  const slow = watch(other, ["N7:0", "N7:200", "N7:400"], 1000, 122);
  await elapse(120_000);
  // A reply takes 268 ms, and each subscription asks for more than half of the line.
  const repliesEach = 120 / 0.268 / 2;
  for (const updates of fast.updates) expect(Math.abs(updates - repliesEach / 2)).toBeLessThan(3);
  for (const updates of slow.updates) expect(Math.abs(updates - repliesEach / 3)).toBeLessThan(3);
  const { polling, lineUse } = port.status();
  expect(polling.intervals.map(({ requestedMs }) => requestedMs)).toEqual([200, 1000]);
  expect(polling.intervals.map(({ achievedMs }) => Math.round(achievedMs / 268))).toEqual([4, 6]);
  expect(lineUse.receive).toBeGreaterThan(0.97);
});

test("a reply that serves more values than one turn handles reaches them all, and polling goes on", async () => {
  const { plc, station } = await openPlant();
  const { latest } = watch(station, Array(12_000).fill("N7:0"), 500);
  for (const value of [1, 2, 3]) {
    plc.set("N7:0", value);
    await elapse(1000);
    expect(latest.map(gist)).toEqual(Array(12_000).fill(value));
  }
});

test("an older reply never replaces a newer one", async () => {
  const { far, station } = await openScripted({ stations: [configured("plc2")] });
  const { latest } = watch(station, ["020"], 100);
  await far.answer("01 00");
  const [older, newer] = [await far.next(), await far.next()];
  far.reply(newer, "03 00");
  far.reply(older, "02 00");
  await elapse(0);
  expect(latest.map(gist)).toEqual([3]);
});

test("when the last subscriber leaves, polling stops and no timer is left", async () => {
  const { port, station, executed } = await openPlant();
  const idleTimers = timerCount();
  const subscriptions = [watch(station, ["N7:0"], 60_000), watch(station, ["N7:0", "F8:0"], 100)];
  await elapse(1020);
  for (const { stop } of subscriptions) stop();
  const updates = [...subscriptions[1].updates];
  await elapse(500);
  expect(timerCount()).toBe(idleTimers);
  const reads = executed.reads();
  await elapse(120_000);
  expect(executed.reads()).toBe(reads);
  expect(subscriptions[1].updates).toEqual(updates);
  expect(port.status().polling).toEqual({ items: 0, blocks: 0, intervals: [] });
});

test("an interval under a millisecond is refused", async () => {
  const { station } = await openPlant();
  for (const intervalMs of [0, Number.NaN])
    expect(() => watch(station, ["N7:0"], intervalMs)).toThrow(RangeError);
});

test("asking for the status plans only as many new files as there is time for", async () => {
  const { port, station } = await openPlant();
  let now = performance.now();
  const clock = vi.spyOn(performance, "now").mockImplementation(() => (now += 10));
  watch(
    station,
    range(20).map((n) => `N${20 + n}:0`),
    1000,
  );
  const { items, blocks } = port.status().polling;
  clock.mockRestore();
  expect(items).toBe(20);
  expect(blocks).toBeLessThan(20);
  expect(port.status().polling.blocks).toBe(20);
});

test("a reply for very many subscribed items is decoded over several turns", async () => {
  const { station } = await openPlant();
  const plain = station.select("N7:0");
  let hasTurned = false;
  const turned = [];
  const decode = (parts) => {
    if (turned.push(hasTurned) === 1) setImmediate(() => (hasTurned = true));
    return plain.decode(parts);
  };
  station.subscribe(Array(12_000).fill({ ...plain, decode }), 60_000, () => {});
  await elapse(2000);
  expect([turned.length, turned[0], turned.at(-1)]).toEqual([12_000, false, true]);
});

test("while subscriptions come and go without pause, a plan that was slow to make is kept for a while", async () => {
  const { port, station } = await openPlant();
  const { latest } = watch(station, ["N7:0"], 60_000);
  await elapse(1000);
  const { reader } = station;
  const plan = reader.plan.bind(reader);
  const now = performance.now.bind(performance);
  let planningMs = 0;
  const clock = vi.spyOn(performance, "now").mockImplementation(() => now() + planningMs);
  const planned = vi.spyOn(reader, "plan").mockImplementation((...request) => {
    planningMs += 50;
    return plan(...request);
  });
  for (const _ of range(100)) watch(station, ["N7:0"], 60_000).stop();
  const newcomer = watch(station, ["N7:900"], 60_000);
  expect(planned).toHaveBeenCalledOnce();
  await elapse(1000);
  clock.mockRestore();
  expect([...latest, ...newcomer.latest].map(gist)).toEqual([0, 0]);
  expect(port.status().polling.blocks).toBe(2);
});
