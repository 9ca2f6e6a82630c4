// Bundles the workspace into dist/, the installable package. Most registry packages stay outside the bundle.
import { chmodSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { build } from "esbuild";
import { bundleConsole } from "./bundle-console.mjs";
import { EXTERNAL, packagesIn, requireBuiltins } from "./inlined.mjs";
import { LIBRARIES, PACKAGES, sourceOf } from "./libraries.mjs";
import { licenseOf } from "./licenses.mjs";
import { WORKERS } from "./workers.mjs";

// An install from a git URL has no workspace links, so the packages are found by path.
const alias = Object.fromEntries(PACKAGES.map((name) => [`@kf2/${name}`, sourceOf(name)]));
const libraries = Object.fromEntries(LIBRARIES.map((name) => [name, sourceOf(name)]));

// Chunks are named by their contents, so old ones would pile up.
rmSync("dist", { recursive: true, force: true });

const { metafile } = await build({
  entryPoints: { kf2: "services/cli/src/main.ts", ...libraries, ...WORKERS },
  outdir: "dist",
  bundle: true,
  // Each command loads only its own code, and the entry points share one copy of each class.
  splitting: true,
  platform: "node",
  target: "node20",
  format: "esm",
  alias,
  external: EXTERNAL,
  plugins: [requireBuiltins],
  // Node parses the bundle at every start. Names stay, so that a stack trace can still be read.
  minifyWhitespace: true,
  lineLimit: 160,
  metafile: true,
  logLevel: "warning",
});
writeFileSync("dist/kf2.js", `#!/usr/bin/env node\n${readFileSync("dist/kf2.js", "utf8")}`);
chmodSync("dist/kf2.js", 0o755);
writeFileSync("dist/LICENSES.txt", packagesIn(metafile).map(licenseOf).join("\n\n"));
await bundleConsole();
