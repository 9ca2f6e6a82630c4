// Installing a server's package would start its service and enable it at boot, and might replace or reconfigure a
// server that the user has. So the package is only unpacked, inside the checkout, and none of its scripts is run.
import { execFileSync } from "node:child_process";
import { mkdirSync, readdirSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { launchersOf } from "./programs.mjs";

const run = (command, args, cwd) =>
  execFileSync(command, args, { cwd, encoding: "utf8", stdio: "pipe", maxBuffer: 64 * 2 ** 20 });
const quoted = (text) => `'${text.replaceAll("'", "'\\''")}'`;

/** Lists a package and those of its dependencies that this machine lacks. */
function packagesNeededFor(name) {
  const plan = run("apt-get", ["--simulate", "--no-install-recommends", "install", name]);
  // An upgrade has its old version in brackets after the name. The installed version is used instead.
  return [...plan.matchAll(/^Inst (\S+) \(/gm)].map(([, needed]) => needed);
}

/** The variables that tell a program where its libraries are, and the files that each of them finds. */
const LIBRARY_PATHS = {
  LD_LIBRARY_PATH: /^lib.*\.so/,
  // ser2net loads its serial and Telnet drivers as plug-ins.
  GENSIO_LIBRARY_PATH: /^libgensio_serialdev\.so$/,
};

function environmentFor(files) {
  const lines = Object.entries(LIBRARY_PATHS).map(([variable, pattern]) => {
    const folders = new Set(files.filter((file) => pattern.test(basename(file))).map(dirname));
    return folders.size > 0 ? `export ${variable}=${quoted([...folders].join(":"))}\n` : "";
  });
  return lines.join("");
}

/** Writes a script for each unpacked program, which runs it with the libraries that were unpacked beside it. */
function writeLaunchers(unpacked, launchers) {
  const files = readdirSync(unpacked, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map((entry) => join(entry.parentPath, entry.name));
  const environment = environmentFor(files);
  mkdirSync(launchers);
  for (const file of files.filter((each) => /^s?bin$/.test(basename(dirname(each))))) {
    const script = `#!/bin/sh\n${environment}exec ${quoted(file)} "$@"\n`;
    writeFileSync(join(launchers, basename(file)), script, { mode: 0o755 });
  }
}

/** Makes the programs of a Debian package available to `findProgram`, and returns whether that worked. */
export function unpackServer(name) {
  const launchers = launchersOf(name);
  const folder = dirname(launchers);
  const [downloads, unpacked, draft] = ["downloads", "files", "draft"].map((part) => join(folder, part));
  console.log(`Unpacking ${name} into ${folder}. It is not installed, so no service starts.`);
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(downloads, { recursive: true });
  try {
    run("apt-get", ["download", ...new Set([name, ...packagesNeededFor(name)])], downloads);
    for (const file of readdirSync(downloads)) run("dpkg-deb", ["--extract", file, unpacked], downloads);
    writeLaunchers(unpacked, draft);
    // This comes last, so that the next run starts again after an interrupted one.
    renameSync(draft, launchers);
    return true;
  } catch (error) {
    console.error(error.message);
    return false;
  } finally {
    rmSync(downloads, { recursive: true, force: true });
  }
}
