import { readdirSync, readFileSync } from "node:fs";
import { availableParallelism } from "node:os";
import { defineConfig } from "vitest/config";
import { parseCLI } from "vitest/node";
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

/**
 * The chaos run's load goes on until it has seen enough, which takes five times as long on a crowded machine. So
 * `npm test` runs it first, beside only one other worker, which gets tests that keep one core busy.
 */
const GOES_FIRST =
  /^(load-tests\/test\/soak|packages\/(highway\/test\/transfer|addressing|data-table|df1-link|pccc-commands)\/)/;

/** `npm test` runs each as one file of test/groups/, so that not every worker loads and optimizes its code. */
const TOGETHER = {
  opcua: /^services\/(opcua\/|cli\/test\/opcua\.)/,
  console: /^services\/console\//,
  highway: /^packages\/highway\//,
};

/** A project does not extend this file, which would run it again, and would hide `--maxWorkers` from it. */
const project = (name: string, include: string[], isBuilt: boolean, settings = {}) => ({
  // Tests import the packages' source, so they need no build. `npm test` has just made one, and uses that.
  ssr: { resolve: { conditions: isBuilt ? [] : ["@kf2/source"] } },
  plugins: isBuilt ? [builtSource] : [],
  test: {
    name,
    include,
    // Loading the libraries takes longer than most files' tests, so a worker loads them once for all its files.
    isolate: false,
    // V8's helper threads compete with the tests for the cores. Inlining is most of the optimizer's work.
    execArgv: ["--no-turbo-inlining", "--single-threaded-gc"],
    provide: { workersFolder },
    server: { deps: { external: [BUILT] } },
    sequence: { groupOrder: 2 },
    testTimeout: 30_000,
    hookTimeout: 60_000,
    setupFiles: ["test/support/each-file.ts"],
    experimental: { fsModuleCache: true },
    ...settings,
  },
});

export default defineConfig(({ mode }) => {
  const tests = mode === "quick" ? TESTS.filter(isQuick) : TESTS;
  const isBuilt = mode === "built";
  const first = tests.filter((file) => isBuilt && GOES_FIRST.test(file));
  const mocking = tests.filter(mocksModules);
  // A path on the command line would not find a file inside a group.
  const isWhole = isBuilt && parseCLI(["vitest", ...process.argv.slice(2)]).filter.length === 0;
  const ordinary = tests.filter((file) => !first.includes(file) && !mocking.includes(file));
  const groups = Object.fromEntries(
    Object.entries(isWhole ? TOGETHER : {}).map(([name, pattern]) => [
      name,
      ordinary.filter((file) => pattern.test(file)),
    ]),
  );
  const grouped = Object.values(groups).flat();
  const others = [
    ...Object.keys(groups).map((name) => `test/groups/${name}.ts`),
    ...ordinary.filter((file) => !grouped.includes(file)),
  ];
  return {
    test: {
      // The slow tests often wait for lines and processes, so it takes six workers to keep two cores busy.
      maxWorkers: Math.max(mode === "quick" ? 3 : 6, availableParallelism() - 1),
      sequence: { sequencer: SlowestFirst },
      reporters: ["default", new SkipReporter()],
      experimental: { fsModuleCache: true },
      projects: [
        project("first", first, isBuilt, { maxWorkers: 2, sequence: { groupOrder: 1 } }),
        project("shared", others, isBuilt, { provide: { workersFolder, groups } }),
        // A mocked module would outlive its file, so such a file gets a process of its own.
        project("isolated", mocking, false, { isolate: true }),
      ],
    },
  };
});
