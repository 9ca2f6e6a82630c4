import { setTimeout as sleep } from "node:timers/promises";
import { expect, onTestFinished, test } from "vitest";
import { ArrivalClock } from "../src/core/arrival-clock.js";

const standStill = (ms) => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, ms);

test("a request counts as from before a stall until the process has caught up, however slowly", async () => {
  const clock = new ArrivalClock();
  onTestFinished(() => clock.stop());
  const { arrivalTime } = clock;
  const before = performance.now();
  standStill(1100);
  expect(arrivalTime()).toBeLessThanOrEqual(before);
  standStill(300);
  expect(arrivalTime()).toBeLessThanOrEqual(before);
  while (arrivalTime() <= before) await sleep(50);
});
