import { setTimeout as sleep } from "node:timers/promises";

const PATIENCE_MS = 20_000;
const PAUSE_MS = { least: 10, most: 100 };

/**
 * Repeats `check` until it no longer throws, and returns its result. The pauses grow with the wait: a check often
 * makes a request, and a hundred of those a second would take the processor from what is being waited for.
 */
export async function eventually<Result>(check: () => Result | Promise<Result>): Promise<Result> {
  const start = performance.now();
  let failure: unknown = new Error(`The check did not end within ${PATIENCE_MS} ms.`);
  const ended = new AbortController();
  const deadline = sleep(PATIENCE_MS, undefined, ended).then(() => Promise.reject(failure));

  async function repeat(): Promise<Result> {
    for (;;) {
      try {
        return await check();
      } catch (error) {
        failure = error;
        const waited = performance.now() - start;
        await sleep(Math.min(PAUSE_MS.least + waited / 4, PAUSE_MS.most), undefined, ended);
      }
    }
  }
  return await Promise.race([repeat(), deadline]).finally(() => ended.abort());
}
