// A bundle holds a copy of each library that it imports and that the root lists only under devDependencies. Loaded
// as many small files, those would take a third of the start.
import { readFileSync } from "node:fs";
import { isBuiltin } from "node:module";

const { dependencies, peerDependencies } = JSON.parse(readFileSync("package.json", "utf8"));

/** The libraries that npm installs beside the bundle. */
export const EXTERNAL = Object.keys({ ...dependencies, ...peerDependencies });

/** An ES module has no `require`, so an inlined CommonJS package gets Node's own modules through an import. */
export const requireBuiltins = {
  name: "require-builtins",
  setup(build) {
    build.onResolve({ filter: /^[\w:/]+$/ }, ({ path, kind }) =>
      kind === "require-call" && isBuiltin(path) ? { path, namespace: "builtin" } : undefined,
    );
    build.onLoad({ filter: /./, namespace: "builtin" }, ({ path }) => ({
      contents: `import builtin from "${path}"; module.exports = builtin;`,
    }));
  },
};

/** Every registry package of which a build holds a copy, as its path below node_modules. */
export function packagesIn({ inputs }) {
  const names = Object.keys(inputs).map(
    (path) => /node_modules\/((.*node_modules\/)?(@[^/]+\/)?[^/]+)/.exec(path)?.[1],
  );
  return [...new Set(names.filter(Boolean))].sort();
}
