import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { expect, test, vi } from "vitest";
import { expectCommands, freshClone, INSTALL_MS, install, NPM_ENV, pack } from "./support/install.js";
import { expectLibraries } from "./support/libraries.js";
import { CHECKOUT, succeed } from "./support/process.js";
import { requireProgram } from "./support/program.js";

vi.setConfig({ testTimeout: INSTALL_MS });

/** The folder of Node 24's binary, which is kept for later runs. */
async function fetchNode24() {
  const prefix = join(CHECKOUT, "node_modules/.cache/node-24");
  const name = `node-linux-${process.arch}`;
  const folder = join(prefix, "node_modules", name, "bin");
  if (!existsSync(join(folder, "node"))) {
    await succeed("npm", ["install", "--prefix", prefix, "--ignore-scripts", `${name}@24`], { env: NPM_ENV });
  }
  return folder;
}

test("installed on Node 24, the commands and the libraries work", async ({ skip }) => {
  skip(process.platform !== "linux", "They need Linux, whose Node 24 is fetched from the npm registry.");
  requireProgram("socat");
  const env = { PATH: `${await fetchNode24()}${delimiter}${process.env.PATH}` };
  expect(await succeed("node", ["--version"], { env })).toMatch(/^v24\./);
  const cwd = await install(await pack(await freshClone(), env), env);
  await expectCommands(cwd, env);
  await expectLibraries(cwd, env);
});
