import { replyTo } from "@kf2/pccc-commands";
import { createStation } from "@kf2/simulator";
import { expect, test } from "vitest";
import { openRig } from "./support/rig.js";
import { configured, gist, openPlant, range, read, watch } from "./support/stations.js";
import { elapse, finish, until } from "./support/virtual-time.js";

const words = (count, from = 0, file = "N7") => range(count, from).map((n) => `${file}:${n}`);
const tally = (readings) =>
  readings.map(gist).reduce((counts, kind) => Object.assign(counts, { [kind]: (counts[kind] ?? 0) + 1 }), {});

async function openSlc(files, model?) {
  const plc = createStation({ family: "slc", number: 0o11, files, model });
  const far = { baudRate: 9600, latencyMs: 50, stations: [plc] };
  return { plc, ...(await openRig(far, { stations: [configured("slc")] })) };
}

test("a deleted file turns bad within three intervals, costs a few commands, and comes back whole", async () => {
  const { plc, station, executed } = await openPlant();
  const { latest } = watch(station, words(1000), 3000);
  await elapse(10_000);
  const before = executed.reads();
  const undo = plc.refuse("wordRangeRead", 0xf0, 6);
  await elapse(6000);
  expect(tally(latest)).toEqual({ "plc-error": 1000 });
  expect(executed.reads() - before).toBeLessThan(30);
  const settled = executed.reads();
  await elapse(60_000);
  expect(executed.reads() - settled).toBeLessThan(30);
  undo();
  await elapse(14_000);
  expect(tally(latest)).toEqual({ 0: 1000 });
});

test("one read of a list finds a missing file, or the end of a short one, in a few commands", async () => {
  const { station, executed } = await openPlant();
  const readAll = (addresses) => finish(station.read(addresses.map((address) => station.select(address))));
  expect(tally(await readAll(words(1000, 0, "N99")))).toEqual({ "plc-error": 1000 });
  expect(executed.reads()).toBeLessThan(25);
  const before = executed.reads();
  expect(tally(await readAll(words(1000, 0, "F8")))).toEqual({ 0: 68, "plc-error": 932 });
  expect(executed.reads() - before).toBeLessThan(60);
});

/** N7 has 100 words, of which 40 to 59 are refused. */
async function openHoled() {
  const rig = await openSlc({ N7: 100 });
  rig.plc.override("slcRead", (command, usual) => {
    const [, size, , , first] = command.body;
    return first < 60 && first + size / 2 > 40 ? replyTo(command, 0x10) : usual();
  });
  return rig;
}

test.each([
  [100, 1000],
  [100, 10_000],
  [100, 120_000],
  [120, 10_000],
])("a hole in a file does not condemn the addresses above it, of %i at %i ms", async (count, intervalMs) => {
  const { station } = await openHoled();
  const { latest } = watch(station, words(count), intervalMs);
  await elapse(60_000);
  const isMissing = (n) => (n >= 40 && n < 60) || n >= 100;
  expect(latest.map(gist)).toEqual(range(count).map((n) => (isMissing(n) ? "plc-error" : 0)));
});

test("a single read above a hole that was taken for the file's end brings the addresses there back", async () => {
  const { station } = await openHoled();
  const { latest } = watch(station, words(101), 10_000);
  await elapse(60_000);
  expect(gist(await finish(read(station, "N7:99")))).toBe(0);
  await elapse(120_000);
  expect(tally(latest.slice(60, 100))).toEqual({ 0: 40 });
});

test("a file that is deleted just after a search has read its end still costs few commands", async () => {
  const { plc, station, simulator } = await openSlc({ N7: 250 });
  watch(station, words(100), 1000);
  await finish(station.read(words(2, 249).map((address) => station.select(address))));
  await finish(read(station, "N7:249"));
  await elapse(2000);
  plc.refuse("slcRead", 0x10);
  const before = simulator.executions.length;
  await elapse(60_000);
  expect(simulator.executions.length - before).toBeLessThan(40);
});

test("a value whose read was refused turns stale if the line has no time to read it again", async () => {
  const { plc, station } = await openPlant({}, { replyTimeoutMs: 60_000 });
  const { latest } = watch(station, ["N7:0", "N7:1"], 1000);
  await elapse(1500);
  let reads = 0;
  plc.override("wordRangeRead", (command) =>
    reads++ === 0 ? replyTo(command, 0xf0, Uint8Array.of(6)) : undefined,
  );
  await elapse(2500);
  expect(latest.map(gist)).toEqual(["stale", "stale"]);
});

test.each(["its retry", "another client's read"])(
  "an address that %s finds again is polled at its interval at once",
  async (finder) => {
    const { plc, station } = await openPlant();
    const undo = plc.refuse("wordRangeRead", 0xf0, 6);
    const { latest, updates } = watch(station, ["N7:0"], 100);
    await elapse(2000);
    undo();
    if (finder === "its retry") await until(() => gist(latest[0]) === 0);
    else await finish(read(station, "N7:0"));
    updates.fill(0);
    await elapse(1000);
    expect(updates[0]).toBeGreaterThanOrEqual(8);
  },
);

test("a subscribed value turns bad when another client's read finds it missing", async () => {
  const { plc, station } = await openPlant();
  const { latest } = watch(station, ["N7:0"], 1000);
  await elapse(500);
  plc.refuse("wordRangeRead", 0xf0, 6);
  await finish(read(station, "N7:0"));
  await elapse(1000);
  expect(latest.map(gist)).toEqual(["plc-error"]);
});

test("an SLC's STS 10 spoils only the address past the end of the file", async () => {
  const { station } = await openSlc({ N7: 74 });
  const readings = await finish(Promise.all([read(station, "N7:73"), read(station, "N7:74")]));
  expect(readings).toMatchObject([
    { value: 0 },
    { error: { sts: 0x10, extSts: undefined, message: expect.stringMatching(/long enough/) } },
  ]);
});

test("a block that is too long for an early SLC is read in parts", async () => {
  const { station } = await openSlc({ N7: 100 }, "SLC 5/02");
  const { latest } = watch(station, words(100), 1000);
  await elapse(10_000);
  expect(tally(latest)).toEqual({ 0: 100 });
});

test.each([100, 200])("a deleted file turns bad within three intervals of %i ms", async (intervalMs) => {
  const { plc, station } = await openPlant();
  const { latest } = watch(station, words(10), intervalMs);
  await elapse(2000);
  plc.refuse("wordRangeRead", 0xf0, 6);
  await elapse(3 * intervalMs);
  expect(latest.map(({ quality }) => quality)).toEqual(Array(10).fill("bad"));
});

test("a newcomer past the end of a file does not make its quick neighbor flicker", async () => {
  const { station } = await openSlc({ N7: 74 });
  const seen = new Set();
  station.subscribe([station.select("N7:73")], 100, (readings) => seen.add(readings.get(0).quality));
  await elapse(1000);
  const { latest } = watch(station, ["N7:74"], 100);
  await elapse(25_000);
  expect([...seen, ...latest.map(gist)]).toEqual(["good", "plc-error"]);
});

test("once a read has failed, the cache no longer offers what was read before", async () => {
  const { plc, station } = await openPlant();
  await finish(read(station, "N7:0", { count: 10 }));
  plc.refuse("wordRangeRead", 0xf0, 6);
  await finish(read(station, "N7:5"));
  await elapse(11_000);
  const { latest } = watch(station, ["N7:5"], 60_000);
  await elapse(1000);
  expect(latest.map(gist)).toEqual(["plc-error"]);
});
