import { setTimeout as sleep } from "node:timers/promises";

const PATIENCE_MS = 20_000;
const PAUSE_MS = { least: 10, most: 100 };

/**
 * Repeats `check` until it no longer throws, and returns its result. The pauses grow with the wait: a check often
 * makes a request, and a hundred of those a second would take the processor from what is being waited for.
 */
export async function eventually<Result>(check: () => Result | Promise<Result>): Promise<Result> {
  const start = performance.now();
  for (;;) {
    try {
      return await check();
    } catch (error) {
      const waited = performance.now() - start;
      if (waited > PATIENCE_MS) throw error;
      await sleep(Math.min(PAUSE_MS.least + waited / 4, PAUSE_MS.most));
    }
  }
}
