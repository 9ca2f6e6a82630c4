import { resolve } from "node:path";
import { build } from "esbuild";
import { EXTERNAL, requireBuiltins } from "../../scripts/inlined.mjs";
import { WORKERS } from "../../scripts/workers.mjs";

/** A thread runs a worker's own file many times. As entry points, these large parts stay out of it, and load once. */
const LIBRARIES = {
  config: "services/gateway/src/config/index.ts",
  archive: "services/gateway/src/features/backups/archive/archive.ts",
};

/** A worker thread cannot load TypeScript, so the workers are bundled. Returns their folder. */
export async function bundleWorkers() {
  const outdir = resolve("node_modules/.cache/kf2-workers");
  await build({
    entryPoints: { ...WORKERS, ...LIBRARIES },
    splitting: true,
    outdir,
    outExtension: { ".js": ".mjs" },
    bundle: true,
    platform: "node",
    format: "esm",
    conditions: ["@kf2/source"],
    // As in the package. A thread would take a second to load these libraries file by file.
    external: EXTERNAL,
    plugins: [requireBuiltins],
  });
  return outdir;
}
