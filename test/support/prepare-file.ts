import { afterAll, vi } from "vitest";

/** Call this before a test file is loaded. Files share a process, so none may leave anything to the next. */
export function prepareFile(path: string) {
  vi.resetConfig();
  // On a busy machine, a dozen commands or one OPC UA server can take most of a minute to start.
  if (/services[\\/](cli|opcua)[\\/]/.test(path)) vi.setConfig({ testTimeout: 180_000 });

  afterAll(() => {
    vi.useRealTimers();
    // node-opcua leaves this set to the text "undefined", which breaks openssl for later files.
    if (process.env.OPENSSL_CONF === "undefined") delete process.env.OPENSSL_CONF;
    vi.unstubAllEnvs();
    vi.unstubAllGlobals();
  });
}
