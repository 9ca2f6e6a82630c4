import { join } from "node:path";
import { describe, inject } from "vitest";
import { prepareFile } from "./prepare-file.js";
import { CHECKOUT } from "./process.js";

/** Runs the test files of a group as one, so that one process has them all. vitest.config.ts lists the groups. */
export function runTogether(group: string) {
  for (const file of inject("groups")[group]) {
    describe(file, async () => {
      prepareFile(file);
      await import(join(CHECKOUT, file));
    });
  }
}
