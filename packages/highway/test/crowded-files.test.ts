// A file with many thousands of subscribed items.
import { expect, test } from "vitest";
import { gist, openPlant, range, watch } from "./support/stations.js";
import { elapse } from "./support/virtual-time.js";

/** 8,000 items, on the first 100 words. */
function crowd(station) {
  const addresses = range(2000).map((n) => `N7:${n % 100}`);
  return range(4).map(() => watch(station, addresses, 1000));
}

const valuesOf = ({ latest }) => [...new Set(latest.map(gist))];

test("it costs the line one read an interval", async () => {
  const { plc, port, station, executed } = await openPlant();
  plc.set("N7:0", Array(100).fill(7));
  const watchers = crowd(station);
  await elapse(3000);
  expect(watchers.map(valuesOf)).toEqual([[7], [7], [7], [7]]);

  const newcomer = watch(station, ["N7:900"], 1000);
  expect(port.status().polling).toMatchObject({ items: 8001, blocks: 2 });
  await elapse(1000);
  expect([port.status().polling.blocks, valuesOf(newcomer)]).toEqual([2, [0]]);

  newcomer.stop();
  await elapse(1000);
  const before = executed.reads();
  await elapse(3000);
  expect(executed.reads() - before).toBe(3);
});

test("subscribers who come just after a plan are read, and those who go are not", async () => {
  const { plc, port, station } = await openPlant();
  crowd(station);
  const early = watch(station, ["N7:300"], 1000);
  await elapse(2000);
  const first = watch(station, ["N7:500"], 1000);
  // This makes the plan, if subscribing has not.
  port.status();
  const [sharer, loner] = [watch(station, ["N7:500"], 1000), watch(station, ["N7:900"], 1000)];
  await elapse(1000);
  plc.set("N7:500", 5);
  plc.set("N7:900", 9);
  await elapse(2000);
  expect([first, sharer, loner].map(valuesOf)).toEqual([[5], [5], [9]]);
  expect(port.status().polling.blocks).toBe(4);

  loner.stop();
  port.status();
  early.stop();
  await elapse(1000);
  expect(port.status().polling.blocks).toBe(2);
});

test("every value turns bad in an outage that meets a plan, and good again after it", async () => {
  const { simulator, port, station } = await openPlant();
  const watchers = crowd(station);
  await elapse(2000);
  const seen = [];
  station.subscribe([station.select("N7:900")], 60_000, (readings) => seen.push(gist(readings.get(0))));
  port.status();
  simulator.disconnect();
  await elapse(50);
  expect(watchers.flatMap(valuesOf)).toEqual(Array(4).fill("port-down"));
  await elapse(5000);
  expect([watchers.flatMap(valuesOf), seen]).toEqual([Array(4).fill(0), ["port-down", 0]]);
});

test("an address that is missing turns bad for all who watch it, and its neighbors stay good", async () => {
  const { station } = await openPlant();
  const addresses = range(2000).map((n) => `F8:${n % 2 === 0 ? 67 : 68}`);
  const watchers = range(4).map(() => watch(station, addresses, 1000));
  await elapse(5000);
  expect(watchers.map(valuesOf)).toEqual(Array(4).fill([0, "plc-error"]));
});

test("a new plan does not repeat the reads of the last one", async () => {
  const { station } = await openPlant({ baudRate: 115_200, latencyMs: 2 });
  const fast = watch(station, ["N7:500"], 47);
  watch(
    station,
    range(3000).map((n) => `N7:${n % 100}`),
    60_000,
  );
  await elapse(1000);
  const [before] = fast.updates;
  for (let churned = 0; churned < 400; churned++) {
    watch(station, ["N7:1"], 60_000).stop();
    await elapse(1);
  }
  expect(fast.updates[0] - before).toBeLessThanOrEqual(9);
});
