// Vitest's copy of this library searches every timer to find the next, which took a fifth of these tests' time.
import { type Clock, install } from "@sinonjs/fake-timers";
import { onTestFinished } from "vitest";

const LONGEST_WAIT_MS = 3_600_000;

let installed: Clock | undefined;

function clock() {
  if (!installed) throw new Error("Call useVirtualTime first.");
  return installed;
}

/** Fakes timers, `Date` and `performance.now` until the test ends. */
export function useVirtualTime() {
  if (installed) return;
  installed = install({
    now: Date.now(),
    shouldClearNativeTimers: true,
    loopLimit: 10_000,
    toFake: [
      "setTimeout",
      "clearTimeout",
      "setInterval",
      "clearInterval",
      "setImmediate",
      "clearImmediate",
      "Date",
      "performance",
    ],
  });
  onTestFinished(useRealTime);
}

export function useRealTime() {
  installed?.uninstall();
  installed = undefined;
}

export const timerCount = () => clock().countTimers();

export async function elapse(ms: number) {
  await clock().tickAsync(ms);
}

/** Runs the clock from timer to timer, and stops as soon as the condition holds. */
export async function until(condition: () => unknown) {
  const deadline = performance.now() + LONGEST_WAIT_MS;
  await elapse(0);
  while (!condition()) {
    if (performance.now() > deadline || timerCount() === 0) throw new Error(`Never held: ${condition}`);
    await clock().nextAsync();
    // The other timers that are due at the same moment.
    clock().tick(0);
    // Promises that the last timer settled may yet set another.
    if (timerCount() === 0) await elapse(0);
  }
}

/** Runs the clock until a promise has settled, and passes its result on. */
export async function finish<T>(promise: Promise<T>): Promise<T> {
  let isSettled = false;
  const mark = () => {
    isSettled = true;
  };
  promise.then(mark, mark);
  await until(() => isSettled);
  return promise;
}
