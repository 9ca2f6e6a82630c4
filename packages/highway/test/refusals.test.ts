import { expect, test, vi } from "vitest";
import { Item } from "../src/reads/item.js";
import { gist, openPlant, range, read, watch } from "./support/stations.js";
import { elapse, finish } from "./support/virtual-time.js";

/** The file ends at F8:67. */
const FLOATS = range(11, 60).map((element) => `F8:${element}`);
const ONLY_THE_MISSING = [...Array(8).fill(0), ...Array(3).fill("plc-error")];

test("of a refused block, only the missing addresses are bad, and they are not asked for again at once", async () => {
  const { station, executed } = await openPlant();
  const readAll = () => finish(station.read(FLOATS.map((address) => station.select(address))));
  const readings = await readAll();
  expect(readings.map(gist)).toEqual(ONLY_THE_MISSING);
  expect(readings[8]).toMatchObject({ error: { sts: 0xf0, extSts: 7 } });
  const before = executed.reads();
  expect((await readAll()).map(gist)).toEqual(ONLY_THE_MISSING);
  expect(executed.reads() - before).toBeLessThanOrEqual(3);
});

test("one caller's missing address does not spoil another's read", async () => {
  const { station } = await openPlant();
  const readings = Promise.all([
    read(station, "F8:60", { count: 11 }),
    read(station, "F8:61"),
    read(station, "F8:60", { count: 11 }),
  ]);
  expect((await finish(readings)).map(gist)).toEqual(["plc-error", 0, "plc-error"]);
});

test("a refusal that is not about the address starts no search", async () => {
  const { plc, station, executed } = await openPlant();
  plc.refuse("wordRangeRead", 0x70);
  const readings = await finish(station.read(FLOATS.map((address) => station.select(address))));
  expect(readings).toMatchObject(FLOATS.map(() => ({ error: { sts: 0x70 } })));
  expect(executed.reads()).toBe(1);
});

test("subscribed addresses that are missing are retried slowly, and the rest share one block again", async () => {
  const { station, executed } = await openPlant();
  const { latest, updates } = watch(station, FLOATS, 1000);
  await elapse(3000);
  expect(latest.map(gist)).toEqual(ONLY_THE_MISSING);
  await elapse(37_500);
  const before = executed.reads();
  updates.fill(0);
  await elapse(20_000);
  expect(updates).toEqual([...Array(8).fill(20), 2, 2, 2]);
  expect(executed.reads() - before).toBe(20 + 3 * 2);
});

test("addresses that appear later turn good and join one block", async () => {
  const { plc, port, station } = await openPlant();
  const undo = plc.refuse("wordRangeRead", 0xf0, 6);
  const { latest } = watch(station, ["N7:0", "N7:1", "N7:2"], 500);
  await elapse(2000);
  expect(latest.map(gist)).toEqual(Array(3).fill("plc-error"));
  undo();
  await elapse(10_000);
  expect(latest.map(gist)).toEqual([0, 0, 0]);
  await elapse(30_000);
  expect(port.status().polling.blocks).toBe(1);
});

test("the search ends when a slower subscription rides in the refused block", async () => {
  const { station } = await openPlant();
  const fast = watch(station, ["T4:2.ACC", "T4:3.ACC"], 500);
  const slow = watch(station, ["T4:2.DN"], 5000);
  await elapse(3000);
  expect([...fast.latest, ...slow.latest].map(gist)).toEqual([0, "plc-error", false]);
});

test("the search of a missing file does not stop other polling", async () => {
  const { station } = await openPlant();
  const { updates } = watch(station, ["N7:0"], 500);
  await elapse(1000);
  watch(
    station,
    range(200).map((element) => `N99:${element}`),
    500,
  );
  await elapse(10_000);
  expect(updates[0]).toBeGreaterThan(18);
});

test("a subscriber who comes between a refusal and the forgetting of it is served", async () => {
  const { station } = await openPlant();
  watch(station, ["F8:0"], 1000);
  await elapse(2000);
  const { reader } = station;
  // No plan is made while the station is busy, as with a check of the file's type.
  const busy = vi.spyOn(reader, "isChecking").mockReturnValue(true);
  const item = new Item(station.select("F8:70"), 122, () => undefined);
  const block = { start: item.start, end: item.end, members: item.pieces };
  reader.refusals.noteRefused(item.selection.area.key, block, new Error("refused"));
  const { latest } = watch(station, ["F8:60"], 1000);
  reader.refusals.clear();
  busy.mockRestore();
  await finish(read(station, "F8:0"));
  await elapse(3000);
  expect(latest.map(gist)).toEqual([0]);
});
