import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { listenOnRfc2217, SimulatedModem, type Simulator } from "@kf2/simulator";
import { until } from "../until.js";
import type { LinePlan } from "./layout.js";

/** The way to a simulator. */
export interface Way {
  /** A port's `transport`. */
  readonly config: object;
  close(): Promise<void>;
}

export const RECONNECT = { minDelayMs: 10, maxDelayMs: 100 };
const SOCAT_START_MS = 60_000;

export async function serve(
  simulator: Simulator,
  type: LinePlan["transport"],
  baudRate: number,
): Promise<Way> {
  const settings = { baudRate, reconnect: RECONNECT };
  if (type === "serial") return serveOnPty(simulator, settings);
  const farEnd = type === "modem" ? new SimulatedModem(simulator) : simulator;
  const { host, port, close } = await (type === "tcp" ? simulator.listen() : listenOnRfc2217(farEnd));
  if (type !== "modem") return { config: { type, host, port, ...settings }, close };
  const line = { type: "rfc2217", host, port, ...settings };
  const redial = { ...RECONNECT, maxAttempts: 100, periodMs: 1000 };
  return { config: { type, line, dial: "5550100", redial }, close };
}

async function serveOnPty(simulator: Simulator, settings: object): Promise<Way> {
  const folder = mkdtempSync(join(tmpdir(), "kf2-pty-"));
  const paths = [join(folder, "host"), join(folder, "device")] as const;
  const socat = spawn(
    "socat",
    paths.map((path) => `pty,raw,echo=0,link=${path}`),
    { stdio: "ignore" },
  );
  await once(socat, "spawn");
  const stop = (): boolean => socat.kill("SIGKILL");
  process.on("exit", stop);
  await until(() => paths.every((path) => existsSync(path)), SOCAT_START_MS);
  await simulator.openSerial(paths[1]);
  return {
    config: { type: "serial", path: paths[0], ...settings },
    async close() {
      process.off("exit", stop);
      rmSync(folder, { recursive: true, force: true });
      if (stop()) await once(socat, "close");
    },
  };
}
