// Runs several test files as one, so that one process has them all. vitest.config.ts says which.
import { join } from "node:path";
import { afterAll, describe, inject, vi } from "vitest";
import { cleanUpAfterFile } from "./clean-up.js";
import { CHECKOUT } from "./process.js";

for (const file of inject("files")) {
  describe(file, async () => {
    afterAll(cleanUpAfterFile);
    await import(join(CHECKOUT, file));
    // A file's timeout must not pass to the next.
    vi.resetConfig();
  });
}
