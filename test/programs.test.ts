// Runs the first step of `npm test` with a path of its own, on which npm, apt-get and sudo are stand-ins.
import { chmodSync, existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { PROGRAMS } from "../scripts/programs.mjs";
import { folderWith } from "./support/folder.js";
import { launch } from "./support/process.js";

const MISSING = ["socat", "chromium"];

/** Each package holds the program of its name. With `broken` among them, it installs none. */
const aptGet = (broken = "none") => `
  while [ "$1" != update ] && [ "$1" != --no-install-recommends ]; do shift; done
  [ "$1" = update ] || shift
  echo "$@" >> "$PATH/log"
  case " $* " in
    " update ") ;;
    *" ${broken} "*) exit 100 ;;
    *) for name; do /bin/cp "$PATH/git" "$PATH/$name"; done ;;
  esac`;
const DEBIAN = {
  "apt-get": aptGet(),
  "apt-cache": "printf '%s\\n' chromium socat chromium-headless-shell",
  env: 'exec /usr/bin/env "$@"',
};
const SUDO = 'echo sudo >> "$PATH/log"; shift; [ "$1" = true ] || exec "$@"';

async function prepare(
  tools: Record<string, string>,
  { uid = 1000, CI = "", missing = MISSING, script = "install-programs" } = {},
) {
  const present = Object.keys(PROGRAMS).filter((name) => !missing.includes(name));
  const scripts = [...present.map((name) => [name, ""]), ...Object.entries(tools)];
  const PATH = folderWith(Object.fromEntries(scripts.map(([name, text]) => [name, `#!/bin/sh\n${text}\n`])));
  for (const name of readdirSync(PATH)) chmodSync(join(PATH, name), 0o755);
  const args = ["--import", `data:text/javascript,process.getuid=()=>${uid}`, `scripts/${script}.mjs`];
  const result = await launch(process.execPath, args, { env: { PATH, CI, CHROMIUM: "" } }).ended;
  const log = join(PATH, "log");
  return { ...result, calls: existsSync(log) ? readFileSync(log, "utf8").trim().split("\n") : [] };
}

test("with nothing missing, nothing is said or run", async () => {
  expect(await prepare(DEBIAN, { uid: 0, missing: [] })).toEqual({
    code: 0,
    stdout: "",
    stderr: "",
    calls: [],
  });
});

test("root installs what is missing in one call, also in CI", async () => {
  const { code, stdout, calls } = await prepare(DEBIAN, { uid: 0, CI: "true" });
  expect([code, calls]).toEqual([0, ["update", "socat chromium-headless-shell"]]);
  expect(stdout).toMatch(/socat +virtual serial cables/);
});

test("a release that lacks the best package gives the next one", async () => {
  const tools = { ...DEBIAN, "apt-cache": "printf '%s\\n' chromium socat" };
  const { code, calls } = await prepare(tools, { uid: 0, CI: "true" });
  expect([code, calls]).toEqual([0, ["update", "socat chromium"]]);
});

test("a package that cannot be installed does not hold up the others", async () => {
  const { stdout, calls } = await prepare({ ...DEBIAN, "apt-get": aptGet("socat") }, { uid: 0 });
  expect(calls).toEqual(["update", "socat chromium-headless-shell", "socat", "chromium-headless-shell"]);
  expect(stdout).toContain("The tests that need socat will be skipped");
});

test("if the best package cannot be installed, the next one is", async () => {
  const tools = { ...DEBIAN, "apt-get": aptGet("chromium-headless-shell") };
  const { code, calls } = await prepare(tools, { uid: 0, CI: "true" });
  expect([code, calls.slice(2)]).toEqual([0, ["socat", "chromium-headless-shell", "chromium"]]);
});

test("a user installs through sudo", async () => {
  const { code, stdout, calls } = await prepare({ ...DEBIAN, sudo: SUDO }, { missing: ["socat"] });
  expect([code, calls]).toEqual([0, ["sudo", "sudo", "update", "sudo", "socat"]]);
  expect(stdout).not.toContain("skipped");
});

test.each([
  ["without sudo", DEBIAN, 1000],
  ["when sudo refuses", { ...DEBIAN, sudo: "exit 1" }, 1000],
  ["without apt-get", {}, 0],
  ["when apt-get fails", { ...DEBIAN, "apt-get": "exit 100" }, 0],
])("%s, the run goes on and says how to get the programs, and fails in CI", async (_, tools, uid) => {
  const advice = expect.stringMatching(/socat, chromium.*apt-get install socat chromium-headless-shell/);
  expect(await prepare(tools, { uid })).toMatchObject({ code: 0, stdout: advice, calls: [] });
  expect(await prepare(tools, { uid, CI: "true" })).toMatchObject({ code: 1, stderr: advice, calls: [] });
});

test.each([
  ["nothing", [], 0, /^$/],
  ["build", [], 1, /build is broken.*the build or the linter failed/s],
  ["lint", [], 1, /lint is broken.*the build or the linter failed/s],
  ["nothing", ["socat"], 1, /needs socat.*programs are missing/s],
])(
  "with %s broken and %j missing, the step before the tests ends with %i",
  async (broken, missing, code, said) => {
    const npm = `echo "ran $2"; [ "$2" != ${broken} ] || { echo "$2 is broken" >&2; exit 2; }`;
    expect(await prepare({ npm }, { CI: "true", missing, script: "before-tests" })).toMatchObject({
      code,
      stdout: expect.stringContaining("ran build"),
      stderr: expect.stringMatching(said),
    });
  },
);
