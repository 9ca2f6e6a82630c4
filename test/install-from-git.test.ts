import { pathToFileURL } from "node:url";
import { test, vi } from "vitest";
import { expectCommands, freshClone, INSTALL_MS, install } from "./support/install.js";
import { expectLibraries, expectTypes } from "./support/libraries.js";
import { requireProgram } from "./support/program.js";

vi.setConfig({ testTimeout: INSTALL_MS });

test("installed from a git URL, the commands and the libraries work", async () => {
  requireProgram("socat");
  const cwd = await install(`git+${pathToFileURL(await freshClone())}`);
  await expectCommands(cwd);
  await expectLibraries(cwd);
  await expectTypes(cwd);
});
