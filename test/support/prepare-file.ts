import { vi } from "vitest";

/** Files share a process, so none may leave its clock or its stubs to the next. */
export function cleanUpAfterFile() {
  vi.useRealTimers();
  // node-opcua leaves this set to the text "undefined", which breaks openssl for later files.
  if (process.env.OPENSSL_CONF === "undefined") delete process.env.OPENSSL_CONF;
  vi.unstubAllEnvs();
  vi.unstubAllGlobals();
}
