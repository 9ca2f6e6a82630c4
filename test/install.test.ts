import { readdirSync } from "node:fs";
import { expect, test, vi } from "vitest";
import { folderWith } from "./support/folder.js";
import {
  expectCommands,
  expectWorking,
  freshClone,
  INSTALL_MS,
  install,
  NPM_ENV,
  pack,
  URL_PRINTED,
} from "./support/install.js";
import { expectLibraries, expectTypes } from "./support/libraries.js";
import { launch } from "./support/process.js";
import { requireProgram } from "./support/program.js";

vi.setConfig({ testTimeout: INSTALL_MS });

/** It sets a fresh clone up quietly, and passes SIGTERM and Ctrl+C on. */
async function expectStart(cwd: string) {
  const TMPDIR = folderWith({});
  for (const stop of [(demo) => demo.stop("SIGTERM"), (demo) => demo.signalAll("SIGINT")]) {
    const demo = launch("npm", ["start", "--", "--port", "0"], { cwd, env: { ...NPM_ENV, TMPDIR } });
    await expectWorking((await demo.prints(URL_PRINTED, INSTALL_MS))[0]);
    stop(demo);
    const { code, stdout, stderr } = await demo.ended;
    expect(code).toBe(0);
    expect(`${stdout}${stderr}`.split("\n").length).toBeLessThan(25);
    expect(readdirSync(TMPDIR).filter((name) => name.startsWith("kf2-"))).toEqual([]);
  }
}

// The test on Node 24 packs a clone in which nothing has run yet.
test("npm start works in a fresh clone, and so do the commands and libraries that npm pack makes of it", async () => {
  const clone = await freshClone();
  await expectStart(clone);
  requireProgram("socat");
  const cwd = await install(await pack(clone));
  await expectCommands(cwd);
  await expectLibraries(cwd);
  await expectTypes(cwd);
});
