import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { expect, test, vi } from "vitest";
import { findProgram } from "../scripts/programs.mjs";
import { expectCommands, freshClone, INSTALL_MS, install, NPM_ENV, pack } from "./support/install.js";
import { expectLibraries } from "./support/libraries.js";
import { CHECKOUT, succeed } from "./support/process.js";
import { requireProgram } from "./support/program.js";

vi.setConfig({ testTimeout: INSTALL_MS });

const CACHE = join(CHECKOUT, "node_modules/.cache");

/** conda-forge's build comes first. The npm package is a third party's copy, for machines without micromamba. */
function sourceOfNode24() {
  const micromamba = findProgram("micromamba");
  if (micromamba) {
    const prefix = join(CACHE, "node-24-conda");
    const args = ["create", "-y", "-p", prefix, "--override-channels", "-c", "conda-forge", "nodejs=24"];
    return { folder: join(prefix, "bin"), command: micromamba, args };
  }
  const prefix = join(CACHE, "node-24");
  const name = `node-linux-${process.arch}`;
  const args = ["install", "--prefix", prefix, "--ignore-scripts", `${name}@24`];
  return { folder: join(prefix, "node_modules", name, "bin"), command: "npm", args };
}

/** The folder of Node 24's binary, which is kept for later runs. */
async function fetchNode24() {
  const { folder, command, args } = sourceOfNode24();
  if (!existsSync(join(folder, "node"))) await succeed(command, args, { env: NPM_ENV });
  return folder;
}

test("installed on Node 24, the commands and the libraries work", async ({ skip }) => {
  skip(process.platform !== "linux", "They need Linux, for which they can fetch Node 24.");
  requireProgram("socat");
  const env = { PATH: `${await fetchNode24()}${delimiter}${process.env.PATH}` };
  expect(await succeed("node", ["--version"], { env })).toMatch(/^v24\./);
  const cwd = await install(await pack(await freshClone(), env), env);
  await expectCommands(cwd, env);
  await expectLibraries(cwd, env);
});
