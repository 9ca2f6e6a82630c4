import { fork } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import { createInterface } from "node:readline";
import type { Readable } from "node:stream";
import { type GatewayProcess, PROGRAM } from "../../support/gateway-process.js";
import { KEYS } from "../keys.js";
import { startRelay } from "./relay.js";

const END_WITH_PARENT = 'data:text/javascript,process.on("disconnect", () => process.exit(1))';

/** `kf2 opcua`, which outlives the gateway's restarts. A relay hides that each start has another port. */
export async function startOpcUaServer(
  gateway: GatewayProcess,
  complaints: string[],
  program = PROGRAM,
): Promise<{ url: string; close(): Promise<void> }> {
  const relay = await startRelay(() => gateway.url);
  const flags = ["--url", `http://127.0.0.1:${relay.port}`, "--port", "0"];
  const child = fork(program, ["opcua", ...flags, "--data-dir", join(gateway.folder, "opcua")], {
    execArgv: ["--import", END_WITH_PARENT],
    env: { ...process.env, KF2_KEY: KEYS.opcUaServer.key },
    silent: true,
  });
  let lastWarning = "";
  createInterface({ input: child.stderr as Readable }).on("line", (line) => {
    lastWarning = line;
    if (line.includes("could not be handled")) complaints.push(line);
  });
  const url = await new Promise<string>((resolve, reject) => {
    child.once("close", (code) => {
      relay.close();
      if (child.killed) return;
      complaints.push(`kf2 opcua ended by itself (${code}). ${lastWarning}`);
      reject(new Error(complaints.at(-1)));
    });
    createInterface({ input: child.stdout as Readable }).on("line", (line) => {
      const found = /listening at (\S+)/.exec(line)?.[1];
      if (found) resolve(found);
    });
  });
  return {
    url,
    async close() {
      if (child.kill("SIGKILL")) await once(child, "close");
    },
  };
}
