import { spawn } from "node:child_process";
import { setTimeout as sleep } from "node:timers/promises";
import { TestRunner } from "vitest";
import { findProgram, howToGet, PROGRAMS } from "../../scripts/programs.mjs";

const START_TIMEOUT_MS = 20_000;

/**
 * The path of a program that scripts/programs.mjs lists. If it is not installed, the running test is skipped;
 * in CI it fails. Call this in a test or in `beforeEach`.
 */
export function requireProgram(name: string): string {
  if (!PROGRAMS[name]) throw new Error(`Add ${name} to scripts/programs.mjs, so that npm test installs it.`);
  const path = findProgram(name);
  if (path) return path;
  const reason = `They need ${name}. ${howToGet([name])}`;
  if (!process.env.CI) TestRunner.getCurrentTest()?.context.skip(reason);
  throw new Error(`These tests cannot run. ${reason}`);
}

/** Starts a listed program and waits until `isReady`. Returns the function that stops it. */
export async function startProgram(
  command: string,
  args: string[],
  isReady: () => boolean | Promise<boolean>,
): Promise<() => Promise<void>> {
  const child = spawn(requireProgram(command), args, { stdio: ["ignore", "ignore", "pipe"] });
  let output = "";
  let running = true;
  child.stderr.on("data", (text) => {
    output += text;
  });
  child.on("error", (error) => {
    output += error.message;
  });
  const ended = new Promise((resolve) => child.on("close", resolve)).then(() => {
    running = false;
  });
  const stop = async (): Promise<void> => {
    child.kill("SIGKILL");
    await ended;
  };

  const deadline = Date.now() + START_TIMEOUT_MS;
  while (!(await isReady())) {
    if (!running || Date.now() > deadline) {
      await stop();
      throw new Error(`${command} did not start: ${output}`);
    }
    await sleep(10);
  }
  return stop;
}
