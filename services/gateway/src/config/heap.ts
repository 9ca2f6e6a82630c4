import { getHeapStatistics } from "node:v8";
import { getEnvironmentData, setEnvironmentData } from "node:worker_threads";

export const MEGABYTE = 1024 * 1024;
/** Unless it is set, the space for lasting objects is at least this part of V8's limit. */
const LASTING_SHARE = 0.9;
const SHARED_KEY = "kf2.heapBytes";

/** V8's own limit includes the space for new objects, which is 48 MB on Node 20 and 192 MB on Node 24. */
function lastingSpace(): number {
  const flags = [process.env.NODE_OPTIONS, ...process.execArgv].join(" ");
  const megabytes = Number([...flags.matchAll(/--max[-_]old[-_]space[-_]size=(\d+)/g)].at(-1)?.[1]);
  const limit = getHeapStatistics().heap_size_limit;
  return megabytes > 0 ? Math.min(megabytes * MEGABYTE, limit) : limit * LASTING_SHARE;
}

/** How much the gateway can keep in Node's heap. A worker does not see the flags, and is handed the figure. */
export const HEAP_BYTES = (getEnvironmentData(SHARED_KEY) as number | undefined) ?? lastingSpace();
setEnvironmentData(SHARED_KEY, HEAP_BYTES);

/** Tags and subscriptions share this. In a fuller heap, collecting the garbage holds up the lines. */
export const POLLING_BYTES = HEAP_BYTES / 2;
