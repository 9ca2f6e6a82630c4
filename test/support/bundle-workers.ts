import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { build } from "esbuild";
import manifest from "../../package.json" with { type: "json" };
import { INLINED, requireBuiltins } from "../../scripts/inlined.mjs";
import { WORKERS } from "../../scripts/workers.mjs";

const FOLDER = resolve("node_modules/.cache/kf2-workers");

/** A worker thread cannot load TypeScript. This Vite plugin bundles the workers, and points the source at them. */
export async function bundleWorkers() {
  await build({
    entryPoints: WORKERS,
    outdir: FOLDER,
    outExtension: { ".js": ".mjs" },
    bundle: true,
    platform: "node",
    format: "esm",
    conditions: ["@kf2/source"],
    // As in the package. A thread would take a second to load these libraries file by file.
    external: Object.keys(manifest.dependencies).filter((name) => !INLINED.includes(name)),
    plugins: [requireBuiltins],
  });
  const folderUrl = pathToFileURL(FOLDER).href;
  return {
    name: "bundle-workers",
    enforce: "pre" as const,
    transform(code: string) {
      const replaced = code.replace(/new URL\("\.\/([\w-]+\.worker)\.js"/g, `new URL("${folderUrl}/$1.mjs"`);
      return replaced === code ? undefined : { code: replaced, map: null };
    },
  };
}
