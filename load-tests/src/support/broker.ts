import { spawn } from "node:child_process";
import { once } from "node:events";
import { type AddressInfo, connect, createServer } from "node:net";
import { createInterface } from "node:readline";

const ATTEMPTS = 5;
/** This script knows where `npm test` puts the programs that it fetches. It is plain JavaScript, outside this build. */
const PROGRAMS_SCRIPT = new URL("../../../scripts/programs.mjs", import.meta.url);

interface Broker {
  readonly url: string;
  close(): Promise<void>;
}

/** Mosquitto on a free port. Without a config file it listens on loopback only. */
export async function startBroker(attempt = 1): Promise<Broker> {
  const broker = await launchBroker();
  // If something else has taken the port meanwhile, Mosquitto carries on with IPv6 alone.
  const probe = connect(Number(new URL(broker.url).port), "127.0.0.1");
  try {
    await once(probe, "connect");
    return broker;
  } catch (error) {
    await broker.close();
    if (attempt === ATTEMPTS) throw error;
    return await startBroker(attempt + 1);
  } finally {
    probe.destroy();
  }
}

async function launchBroker(): Promise<Broker> {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address() as AddressInfo;
  await once(server.close(), "close");
  const { findProgram, howToGet } = await import(PROGRAMS_SCRIPT.href);
  const mosquitto: string | undefined = findProgram("mosquitto");
  if (!mosquitto) throw new Error(`Mosquitto is not installed. ${howToGet(["mosquitto"])}`);
  const child = spawn(mosquitto, ["-p", String(port)]);
  await new Promise<void>((resolve, reject) => {
    // Before it listens, it also speaks of "clients running on this machine".
    createInterface(child.stderr).on("line", (line) => /version \S+ running/.test(line) && resolve());
    child.on("error", reject).on("exit", () => reject(new Error("Mosquitto did not start.")));
  });
  return {
    url: `mqtt://127.0.0.1:${port}`,
    async close() {
      if (child.kill("SIGKILL")) await once(child, "exit");
    },
  };
}
