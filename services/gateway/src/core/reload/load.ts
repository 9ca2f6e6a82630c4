import { once } from "node:events";
import { isDeepStrictEqual } from "node:util";
import { deserialize } from "node:v8";
import { Worker } from "node:worker_threads";
import { inTurns, mapInSteps } from "@kf2/slicing";
import {
  type Config,
  ConfigError,
  type Fault,
  type Source,
  type Tag,
  TagCatalog,
} from "../../config/index.js";
import { within } from "../within.js";

const LOAD_MS = 120_000;

/** What the worker sends. The tags come serialized, so that the main thread can unpack them a batch at a time. */
export type WorkerResult =
  | { settings: Omit<Config, "tags">; tagBatches: Uint8Array[]; source: Source; warnings: string[] }
  | { faults: readonly Fault[] };

export interface Loaded {
  readonly config: Config;
  readonly source: Source;
  readonly warnings: string[];
}

/**
 * Loads a config in a worker thread, or rejects with a ConfigError. A tag that has not changed keeps its object from
 * `present`, so that changes can be found by comparing identities.
 */
export async function loadInWorker(
  file: string,
  present: TagCatalog,
  stopping: AbortSignal,
): Promise<Loaded> {
  const worker = new Worker(new URL("./config.worker.js", import.meta.url), {
    workerData: file,
    execArgv: [],
  });
  const tags = new TagCatalog([]);
  const reused = (tag: Tag): Tag => {
    const known = present.get(tag.name);
    return known && isDeepStrictEqual(known, tag) ? known : tag;
  };
  try {
    const message = await within(LOAD_MS, once(worker, "message", { signal: stopping }));
    if (!message) throw new Error(`it took more than ${LOAD_MS / 1000} s`);
    const result: WorkerResult = message[0];
    if ("faults" in result) throw new ConfigError(result.faults);
    const { settings, tagBatches, source, warnings } = result;
    await inTurns(mapInSteps(tagBatches, (batch) => tags.append(deserialize(batch).map(reused)), 1));
    return { config: { ...settings, tags }, source, warnings };
  } catch (error) {
    if (error instanceof ConfigError) throw error;
    throw new ConfigError([
      { file, message: `It could not be loaded (${Object(error).message}). Try kf2 check on it.` },
    ]);
  } finally {
    void worker.terminate();
  }
}
