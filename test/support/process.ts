import { spawn } from "node:child_process";
import { EventEmitter, once } from "node:events";
import { fileURLToPath } from "node:url";
import { onTestFinished } from "vitest";
import { PROGRAMS } from "../../scripts/programs.mjs";
import { requireProgram } from "./program.js";

export const CHECKOUT = fileURLToPath(new URL("../..", import.meta.url));

/** Neither the developer's KF2_URL nor the settings that `npm test` exports may reach a child. */
const USER_ENV = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) => !/^(KF2_|NODE_ENV$|OPENSSL_CONF$|npm_(package|lifecycle|config_local))/.test(name),
  ),
);

/** Node parses these certificates at every start. Only npm, which may be behind a proxy, leaves this machine. */
const { NODE_EXTRA_CA_CERTS: _, ...LOCAL_ENV } = USER_ENV;

/** Starts a program as a user would. Whatever is left of it is killed when the test ends. */
export function launch(command: string, args: string[], { env = {}, cwd = CHECKOUT } = {}) {
  const path = command in PROGRAMS ? requireProgram(command) : command;
  const inherited = command === "npm" ? USER_ENV : LOCAL_ENV;
  const child = spawn(path, args, { cwd, env: { ...inherited, ...env }, detached: true });
  const output = { stdout: "", stderr: "" };
  const news = new EventEmitter();
  for (const name of ["stdout", "stderr"] as const) {
    child[name].setEncoding("utf8").on("data", (text) => {
      output[name] += text;
      news.emit("news");
    });
  }
  let hasEnded = false;
  const ended = new Promise<typeof output & { code: number | string | null }>((resolve, reject) => {
    child.on("error", reject).on("close", (code, signal) => {
      hasEnded = true;
      news.emit("news");
      resolve({ code: code ?? signal, ...output });
    });
  });
  /** To its whole process group, as a terminal does. */
  const signalAll = (signal: NodeJS.Signals) => process.kill(-Number(child.pid), signal);
  onTestFinished(async () => {
    if (!hasEnded) signalAll("SIGKILL");
    await ended;
  });

  /** Waits for output on either stream, and returns the match. */
  async function prints(pattern: RegExp, timeout = 60_000) {
    const find = () => pattern.exec(output.stdout) ?? pattern.exec(output.stderr);
    const signal = AbortSignal.timeout(timeout);
    while (!find() && !hasEnded && !signal.aborted)
      await once(news, "news", { signal }).catch(() => undefined);
    const match = find();
    if (!match) throw new Error(`${command} did not print ${pattern}:\n${output.stdout}${output.stderr}`);
    return match;
  }

  function stop(signal: NodeJS.Signals = "SIGTERM") {
    child.kill(signal);
    return ended;
  }
  return { child, output, ended, prints, stop, signalAll };
}

/** Runs a program that has to succeed, and returns its stdout. */
export async function succeed(...call: Parameters<typeof launch>) {
  const { code, stdout, stderr } = await launch(...call).ended;
  if (code !== 0) throw new Error(`${call[0]} ${call[1].join(" ")} ended with ${code}:\n${stdout}${stderr}`);
  return stdout;
}
