// Loading a large config takes seconds, so a reload does it away from the thread that runs the lines.
import { serialize } from "node:v8";
import { parentPort, workerData } from "node:worker_threads";
import { ConfigError, loadSource, warningsOf } from "../../config/index.js";
import type { WorkerResult } from "./load.js";

const TAGS_PER_BATCH = 2000;

function load(file: string): WorkerResult {
  try {
    const { config, source } = loadSource(file);
    const { tags, ...settings } = config;
    const tagBatches: Uint8Array[] = [];
    for (let start = 0; start < tags.all.length; start += TAGS_PER_BATCH) {
      tagBatches.push(serialize(tags.all.slice(start, start + TAGS_PER_BATCH)));
    }
    return { settings, tagBatches, source, warnings: warningsOf(config) };
  } catch (error) {
    if (!(error instanceof ConfigError)) throw error;
    return { faults: error.faults };
  }
}

parentPort?.postMessage(load(workerData));
