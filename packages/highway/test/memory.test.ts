import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import { expect, test } from "vitest";
import { openPlant, range, read, write } from "./support/stations.js";
import { elapse, finish, useRealTime } from "./support/virtual-time.js";

test("a port lets go of a caller once it has had its answer", async () => {
  const { station } = await openPlant();
  const ask = async () => {
    const { signal } = new AbortController();
    await finish(read(station, "N7:0", { signal }));
    await finish(write(station, "N7:0", 1, { signal }));
    return new WeakRef(signal);
  };
  const caller = await ask();
  await ask();
  await elapse(60_000);
  useRealTime();
  setFlagsFromString("--expose-gc");
  const collect = runInNewContext("gc");
  await expect.poll(() => collect({ execution: "async" }).then(() => caller.deref())).toBeUndefined();
});

test("selections of long arrays of members hold next to nothing while they wait", async () => {
  const { station } = await openPlant();
  setFlagsFromString("--expose-gc");
  const collect = runInNewContext("gc");
  const liveBytes = () => {
    collect();
    return process.memoryUsage().heapUsed;
  };
  const before = liveBytes();
  const selections = range(500).map(() => station.select("T4:0.ACC", { count: 1000 }));
  expect(liveBytes() - before).toBeLessThan(5_000_000);
  expect(selections[499].ranges.at(-1)).toEqual({ start: 2999, words: 1, unitWords: 1 });
});
