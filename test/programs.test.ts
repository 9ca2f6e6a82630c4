// Runs a copy of the scripts that get the tests' programs, on a path where apt-get, dpkg-deb and sudo are stand-ins.
import { chmodSync, cpSync, existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join, relative } from "node:path";
import { expect, test } from "vitest";
import { environmentOf, PROGRAMS } from "../scripts/programs.mjs";
import { folderWith } from "./support/folder.js";
import { CHECKOUT, launch, succeed } from "./support/process.js";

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

/** It logs each call in full. The package prometheus needs a library, and an upgrade of the user's own nginx. */
const WITH_A_SERVER = {
  ...DEBIAN,
  "apt-get": `
    echo "$@" >> "$PATH/log"
    case $1 in
      --simulate) printf '%s\\n' "Inst libmetrics (1.0)" "Inst nginx [1.0] (1.1)" "Inst prometheus (2.0)" ;;
      download) shift; for name; do : > "$name.deb"; done ;;
    esac`,
  "dpkg-deb": `
    [ "$1" = --extract ] || exit 2
    /bin/mkdir -p "$3/usr/bin" "$3/usr/lib"
    case $2 in
      libmetrics.deb)
        echo "library" > "$3/usr/lib/libmetrics.so.1"
        echo "plug-in" > "$3/usr/lib/libgensio_serialdev.so" ;;
      prometheus.deb)
        printf '%s\\n' '#!/bin/sh' 'echo "$1"; /bin/cat "$LD_LIBRARY_PATH/libmetrics.so.1" "$GENSIO_LIBRARY_PATH/libgensio_serialdev.so"' > "$3/usr/bin/promtool"
        /bin/chmod +x "$3/usr/bin/promtool" ;;
    esac`,
};
const UNPACKING = ["--simulate --no-install-recommends install prometheus", "download prometheus libmetrics"];

function copyOfScripts() {
  const checkout = join(folderWith({}), "a user's clone");
  cpSync(join(CHECKOUT, "scripts"), join(checkout, "scripts"), { recursive: true });
  return checkout;
}

function pathWith(scripts: string[][]) {
  const PATH = folderWith(Object.fromEntries(scripts.map(([name, text]) => [name, `#!/bin/sh\n${text}\n`])));
  for (const name of readdirSync(PATH)) chmodSync(join(PATH, name), 0o755);
  return PATH;
}

async function prepare(
  tools: Record<string, string>,
  { uid = 1000, CI = "", missing = MISSING, cwd = copyOfScripts() } = {},
) {
  const present = Object.keys(PROGRAMS).filter((name) => !missing.includes(name));
  for (const name of present.filter((name) => PROGRAMS[name].conda)) {
    const { conda, files = [name] } = PROGRAMS[name];
    const bin = join(cwd, relative(CHECKOUT, environmentOf(conda).bin));
    mkdirSync(bin, { recursive: true });
    writeFileSync(join(bin, files[0]), "", { mode: 0o755 });
  }
  const PATH = pathWith([...present.map((name) => [name, ""]), ...Object.entries(tools)]);
  const args = ["--import", `data:text/javascript,process.getuid=()=>${uid}`, "scripts/install-programs.mjs"];
  const result = await launch(process.execPath, args, { cwd, env: { PATH, CI, CHROMIUM: "" } }).ended;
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

test("a server is unpacked and never installed, runs with its libraries, and is fetched only once", async () => {
  const settings = { uid: 0, CI: "true", missing: ["promtool"], cwd: copyOfScripts() };
  const { code, calls } = await prepare(WITH_A_SERVER, settings);
  expect([code, calls]).toEqual([0, [expect.stringMatching(/ update$/), ...UNPACKING]]);
  const promtool = join(settings.cwd, "node_modules/.cache/kf2-servers/prometheus/launchers/promtool");
  expect(await succeed(promtool, ["two words"])).toBe("two words\nlibrary\nplug-in\n");
  expect(await prepare(WITH_A_SERVER, settings)).toMatchObject({ code: 0, stdout: "", calls: [] });
});

test("a server needs no root, and an interrupted run is made again in full", async () => {
  const settings = { CI: "true", missing: ["promtool"], cwd: copyOfScripts() };
  const killing = `${WITH_A_SERVER["dpkg-deb"]}\n[ "$2" != prometheus.deb ] || kill -KILL $PPID`;
  expect(await prepare({ ...WITH_A_SERVER, "dpkg-deb": killing }, settings)).toMatchObject({
    code: "SIGKILL",
  });
  expect(await prepare(WITH_A_SERVER, settings)).toMatchObject({ code: 0, calls: UNPACKING });
});

test("a conda-forge program is fetched once, and again if that failed, and needs micromamba in CI", async () => {
  const settings = { missing: ["asyncua"], cwd: copyOfScripts() };
  const advice = expect.stringMatching(/asyncua.*put micromamba on the path/s);
  expect(await prepare(DEBIAN, { ...settings, uid: 0 })).toMatchObject({
    code: 0,
    stdout: advice,
    calls: [],
  });
  expect(await prepare({}, { ...settings, CI: "true" })).toMatchObject({ code: 1, stderr: advice });

  const micromamba = 'echo "$@" >> "$PATH/log"; /bin/mkdir -p "$5/bin"; /bin/cp "$PATH/git" "$5/bin/uaread"';
  const inCi = (script) => prepare({ micromamba: script }, { ...settings, CI: "true" });
  expect(await inCi(`${micromamba}; exit 1`)).toMatchObject({ code: 1 });
  expect(await inCi(micromamba)).toMatchObject({
    code: 0,
    calls: [expect.stringMatching(/node_modules.\.cache.* --override-channels -c conda-forge asyncua=/)],
  });
  expect(await inCi(micromamba)).toMatchObject({ code: 0, stdout: "", calls: [] });
});

test("the packages that are known to bring a service are all marked as servers", () => {
  const hasService = (name) =>
    /^(nginx|mosquitto$|ser2net|prometheus|postgresql(-\d+)?$|.*-server)/.test(name);
  const rows = Object.entries(PROGRAMS).filter(([, { debian = [] }]) => debian.some(hasService));
  expect(rows.length).toBeGreaterThan(3);
  expect(rows.filter(([, { isServer }]) => !isServer)).toEqual([]);
});

test("an install removes none of the user's packages, and restarts none of their services", async () => {
  const tools = { ...DEBIAN, "apt-get": 'echo "$NEEDRESTART_SUSPEND $*" >> "$PATH/log"' };
  const { calls } = await prepare(tools, { uid: 0, missing: ["socat"] });
  expect(calls.at(-1)).toMatch(/^1 .* install .*--no-remove .*socat$/);
});

test.each([
  ["nothing", 0],
  ["run build", 2],
  ["run lint", 2],
  ["scripts/install-programs.mjs", 2],
])("with %s broken, npm test ends with %i, and runs the tests only if all is well", async (broken, code) => {
  const { scripts } = JSON.parse(readFileSync(join(CHECKOUT, "package.json"), "utf8"));
  const step = `[ "$*" != "${broken}" ] || exit 2`;
  const PATH = pathWith(Object.entries({ npm: step, node: step, vitest: "echo tested" }));
  const ended = await launch("/bin/sh", ["-c", scripts.test], { env: { PATH } }).ended;
  expect([ended.code, ended.stdout]).toEqual([code, code === 0 ? "tested\n" : ""]);
});
