// Builds and lints while the tests' programs are installed, because neither needs the other.
import { exec, spawn } from "node:child_process";
import { once } from "node:events";

// Its output is held back, so that it cannot bury a prompt for a password.
const checking = new Promise((resolve) => {
  exec("npm run build && npm run lint", { maxBuffer: 64 * 2 ** 20 }, (error, stdout, stderr) =>
    resolve({ error, stdout, stderr }),
  );
});

const [status] = await once(
  spawn(process.execPath, ["scripts/install-programs.mjs"], { stdio: "inherit" }),
  "exit",
);
console.log("Building and linting. The first time, this also fetches the dependencies.");
const { error, stdout, stderr } = await checking;
process.stdout.write(stdout);
process.stderr.write(stderr);
if (error) console.error("No test was run, because the build or the linter failed. The cause is above.");
if (status !== 0) console.error("No test was run, because programs are missing. They are named at the top.");
if (error || status !== 0) process.exitCode = 1;
