import { readdirSync, readFileSync } from "node:fs";
import { availableParallelism } from "node:os";
import { defineConfig } from "vitest/config";
import { BUILT, builtSource } from "./test/support/built-source.js";
import { bundleWorkers } from "./test/support/bundle-workers.js";
import { isQuick } from "./test/support/quick.js";
import { SkipReporter } from "./test/support/skip-reporter.js";
import { SlowestFirst } from "./test/support/slowest-first.js";

const foldersIn = (group: string): string[] => readdirSync(group).map((name) => `${group}/${name}`);

function testsIn(folder: string): string[] {
  if (!readdirSync(folder).includes("test")) return [];
  const names = readdirSync(`${folder}/test`, { recursive: true, encoding: "utf8" });
  return names
    .filter((name) => name.endsWith(".test.ts"))
    .map((name) => `${folder}/test/${name}`.replaceAll("\\", "/").replace(/^\.\//, ""));
}

const TESTS = [".", "load-tests", ...foldersIn("packages"), ...foldersIn("services")].flatMap(testsIn);
const mocksModules = (file: string): boolean => /\bvi\.(mock|doMock)\(/.test(readFileSync(file, "utf8"));

const workersFolder = await bundleWorkers();

/** A project does not extend this file, which would run it again, and would hide `--maxWorkers` from it. */
const project = (name: string, isolate: boolean, include: string[], isBuilt = false) => ({
  // Tests import the packages' source, so they need no build. `npm test` has just made one, and uses that.
  ssr: { resolve: { conditions: isBuilt ? [] : ["@kf2/source"] } },
  plugins: isBuilt ? [builtSource] : [],
  test: {
    name,
    isolate,
    include,
    provide: { workersFolder },
    server: { deps: { external: [BUILT] } },
    testTimeout: 30_000,
    hookTimeout: 60_000,
    setupFiles: ["test/support/each-file.ts"],
    experimental: { fsModuleCache: true },
  },
});

export default defineConfig(({ mode }) => {
  const tests = mode === "quick" ? TESTS.filter(isQuick) : TESTS;
  return {
    test: {
      // The slow tests often wait for lines and processes, so it takes five workers to keep two cores busy.
      maxWorkers: Math.max(mode === "quick" ? 3 : 5, availableParallelism() - 1),
      sequence: { sequencer: SlowestFirst },
      reporters: ["default", new SkipReporter()],
      experimental: { fsModuleCache: true },
      projects: [
        // Loading the libraries takes longer than most files' tests, so a worker loads them once for all its files.
        project(
          "shared",
          false,
          tests.filter((file) => !mocksModules(file)),
          mode === "built",
        ),
        // A mocked module would outlive its file, so such a file gets a process of its own.
        project("isolated", true, tests.filter(mocksModules)),
      ],
    },
  };
});
