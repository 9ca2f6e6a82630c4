// Runs several test files as one, so that one process has them all. vitest.config.ts says which.
import { join } from "node:path";
import { describe, inject } from "vitest";
import { prepareFile } from "./prepare-file.js";
import { CHECKOUT } from "./process.js";

for (const file of inject("files")) {
  describe(file, async () => {
    prepareFile(file);
    await import(join(CHECKOUT, file));
  });
}
