import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { build } from "esbuild";
import type { Plugin } from "vitest/config";
import { EXTERNAL, requireBuiltins } from "../../scripts/inlined.mjs";
import { WORKERS } from "../../scripts/workers.mjs";

const WORKER_SCRIPT = /new URL\("\.\/([\w-]+\.worker)\.js", import\.meta\.url\)/g;

/** A worker thread cannot load TypeScript. This bundles the workers, and points the source under test at the bundles. */
export async function bundledWorkers(): Promise<Plugin> {
  const outdir = resolve("node_modules/.cache/kf2-workers");
  await build({
    entryPoints: WORKERS,
    outdir,
    outExtension: { ".js": ".mjs" },
    bundle: true,
    platform: "node",
    format: "esm",
    conditions: ["@kf2/source"],
    external: EXTERNAL,
    plugins: [requireBuiltins],
  });
  const bundleOf = (_, name) => `new URL(${JSON.stringify(pathToFileURL(`${outdir}/${name}.mjs`))})`;
  return {
    name: "bundled-workers",
    transform: {
      filter: { code: '.worker.js"' },
      // No line moves, so the source map stays as it is.
      handler: (code) => ({ code: code.replace(WORKER_SCRIPT, bundleOf), map: null }),
    },
  };
}
