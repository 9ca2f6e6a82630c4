import type { Plugin } from "vitest/config";

/** The console is left out: it is bundled for browsers, and `tsc` only checks it. */
const SOURCE = /^(.*\/(?:packages\/[^/]+|services\/(?!console\/)[^/]+|load-tests))\/src\/(.*)\.ts$/;

/** What `tsc --build` has made of the workspace. Node loads it directly, which is quicker than Vitest's own loader. */
export const BUILT = /\/(packages\/[^/]+|services\/[^/]+|load-tests)\/dist\/.*\.js$/;

/** Gives the tests each source file's build in its place. */
export const builtSource: Plugin = {
  name: "built-source",
  enforce: "pre",
  async resolveId(id, importer, options) {
    const found = await this.resolve(id, importer, options);
    const built = found?.id.replace(SOURCE, "$1/dist/$2.js");
    return built === found?.id ? found : built;
  },
};
