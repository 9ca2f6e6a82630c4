import { onTestFinished, vi } from "vitest";

const LONGEST_WAIT_MS = 3_600_000;

/** Fakes timers, `Date` and `performance.now` until the test ends. */
export function useVirtualTime() {
  if (vi.isFakeTimers()) return;
  vi.useFakeTimers();
  onTestFinished(useRealTime);
}

export function useRealTime() {
  vi.useRealTimers();
}

export const timerCount = () => vi.getTimerCount();

export async function elapse(ms: number) {
  await vi.advanceTimersByTimeAsync(ms);
}

/** Runs the clock from timer to timer, and stops as soon as the condition holds. */
export async function until(condition: () => unknown) {
  const deadline = performance.now() + LONGEST_WAIT_MS;
  await elapse(0);
  while (!condition()) {
    if (performance.now() > deadline || timerCount() === 0) throw new Error(`Never held: ${condition}`);
    await vi.advanceTimersToNextTimerAsync();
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
