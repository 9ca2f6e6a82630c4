// Runs before each test file.
import { expect, vi } from "vitest";

// On a busy machine, a dozen commands or one OPC UA server can take most of a minute to start.
if (/services[\\/](cli|opcua)[\\/]/.test(expect.getState().testPath ?? ""))
  vi.setConfig({ testTimeout: 180_000 });
