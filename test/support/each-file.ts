// Runs before each test file.
import { afterAll, expect, inject, vi } from "vitest";
import { cleanUpAfterFile } from "./clean-up.js";
import { useBundledWorkers } from "./workers.js";

useBundledWorkers(inject("workersFolder"));

// On a busy machine, a dozen commands or one OPC UA server can take most of a minute to start.
if (/services[\\/](cli|opcua)[\\/]/.test(expect.getState().testPath ?? ""))
  vi.setConfig({ testTimeout: 180_000 });

afterAll(cleanUpAfterFile);
