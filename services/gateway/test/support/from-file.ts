import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { pino } from "pino";
import { onTestFinished } from "vitest";
import { folderWith } from "../../../../test/support/folder.js";
import { loadSource } from "../../src/config/index.js";
import { startGateway } from "../../src/gateway.js";
import { clientOf, simulatedLine } from "./gateway.js";

export const tagAt = (address, more = {}) => ({ port: "line1", station: "press", address, ...more });

/** A gateway that runs from a file. `reload` edits its settings, saves them and applies them. */
export async function openFromFile(
  { simulator: options, port: portSettings, ...more } = {},
  folder = folderWith({}),
) {
  const line = simulatedLine(options);
  const { host, port } = await line.simulator.listen();
  const line1 = { transport: { type: "tcp", host, port }, heartbeatMs: 0, ...line.port, ...portSettings };
  const settings = { http: { port: 0 }, ports: { line1 }, tags: { count: tagAt("N7:1") }, ...more };
  const file = join(folder, "kf2.json");
  const save = (edit) => {
    edit?.(settings, line1);
    writeFileSync(file, JSON.stringify(settings, undefined, 1));
  };
  save();
  const { config, source } = loadSource(file);
  const gateway = await startGateway(config, pino({ level: "silent" }), source);
  onTestFinished(() => gateway.close());
  const client = clientOf(gateway.url);
  function reload(edit, options) {
    save(edit);
    return client.post("/v1/config/reload", undefined, options);
  }
  return { ...line, ...client, gateway, folder, file, save, reload };
}
