// Runs before each test file. Files share a process, so none may leave its clock or its stubs to the next.
import { afterAll, expect, inject, vi } from "vitest";
import { useBundledWorkers } from "./workers.js";

useBundledWorkers(inject("workersFolder"));

// On a busy machine, a dozen commands or one OPC UA server can take most of a minute to start.
if (/services[\\/](cli|opcua)[\\/]/.test(expect.getState().testPath ?? ""))
  vi.setConfig({ testTimeout: 180_000 });

afterAll(() => {
  vi.useRealTimers();
  // node-opcua leaves this set to the text "undefined", which breaks openssl for later files.
  if (process.env.OPENSSL_CONF === "undefined") delete process.env.OPENSSL_CONF;
  vi.unstubAllEnvs();
  vi.unstubAllGlobals();
});
