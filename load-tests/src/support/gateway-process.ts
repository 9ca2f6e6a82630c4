import { type ChildProcess, fork } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createInterface } from "node:readline";
import type { Readable } from "node:stream";
import { fileURLToPath } from "node:url";

export const PROGRAM =
  process.env.KF2_PROGRAM ?? fileURLToPath(new URL("../../../dist/kf2.js", import.meta.url));
const ANSWER_TIMEOUT_MS = 60_000;
const MAX_COMPLAINTS = 1000;

/**
 * Loaded into the gateway. It reports memory, CPU time and stalls on request, and ends a gateway whose parent has died.
 * It loads nothing and sets no V8 flag until it is asked, so that the gateway starts as it does for a user.
 */
const PROBE = `
  let delays, gc;
  process.on("message", async ({ collect, stalls }) => {
    if (stalls) {
      delays ??= (await import("node:perf_hooks")).monitorEventLoopDelay({ resolution: 1 });
      delays.enable();
      process.send(delays.max / 1e6);
      return delays.reset();
    }
    if (collect && !gc) {
      (await import("node:v8")).setFlagsFromString("--expose-gc");
      gc = (await import("node:vm")).runInNewContext("gc");
    }
    if (collect) gc();
    const { user, system } = process.cpuUsage();
    process.send({ ...process.memoryUsage(), cpuMs: (user + system) / 1000 });
  });
  process.on("disconnect", () => process.exit(1));
  process.channel.unref();
`;

/**
 * `kf2 serve` in a process of its own, on a free loopback port and with a temporary dataDir.
 * It runs dist/kf2.js, or the bundle that KF2_PROGRAM names.
 */
export class GatewayProcess {
  /** Such as http://127.0.0.1:41234. Every start has a new one; it is empty while no gateway listens. */
  url = "";
  /** What it logged as an error or wrote to stderr, and every exit that nobody asked for. */
  readonly complaints: string[] = [];
  /** Holds its config, and is its dataDir. */
  readonly folder = mkdtempSync(join(tmpdir(), "kf2-load-"));
  private readonly configPath = join(this.folder, "kf2.json");
  private child: ChildProcess | undefined;

  constructor(
    config: object,
    private readonly options: {
      readonly program?: string | undefined;
      readonly env?: NodeJS.ProcessEnv;
    } = {},
  ) {
    this.configure(config);
  }

  /** Writes its config file, for the next start or reload. It sets `log`, `dataDir` and where `http` listens. */
  configure(config: { readonly http?: object }): void {
    const http = { ...config.http, host: "127.0.0.1", port: 0 };
    const own = { http, log: { level: "info" }, dataDir: this.folder };
    writeFileSync(this.configPath, JSON.stringify({ ...config, ...own }));
  }

  /** Resolves once it listens. After `kill`, it starts again on the same dataDir. */
  async start(nodeFlags: readonly string[] = []): Promise<void> {
    const { program = PROGRAM, env } = this.options;
    if (!existsSync(program)) throw new Error(`${program} is missing. Run: npm run build`);
    const child = fork(program, ["serve", "--config", this.configPath], {
      execArgv: [...nodeFlags, "--import", `data:text/javascript,${encodeURIComponent(PROBE)}`],
      env: { ...process.env, ...env },
      silent: true,
    });
    this.child = child;
    eachLine(child.stderr, (line) => this.complain(line));
    const timer = setTimeout(() => child.kill("SIGKILL"), ANSWER_TIMEOUT_MS);
    this.url = await new Promise<string>((resolve, reject) => {
      eachLine(child.stdout, (line) => {
        const url = /listening at (http:[\d/.:]+)/i.exec(line)?.[1];
        if (url) resolve(url);
        if (/"level":"(error|fatal)"/.test(line)) this.complain(line);
      });
      child.on("close", (code, signal) => {
        if (this.child === child) {
          this.forget();
          this.complain(`The gateway ended by itself (${signal ?? code}).`);
        }
        reject(new Error(`The gateway did not start.\n${this.complaints.join("\n")}`));
      });
    }).finally(() => clearTimeout(timer));
  }

  /** `rss` is its resident memory. With `collect`, garbage goes first, so that `heapUsed` is what is live. */
  memory({ collect = false } = {}): Promise<NodeJS.MemoryUsage & { cpuMs: number }> {
    return this.ask({ collect });
  }

  /** The longest that its event loop stood still since the last call. The first call starts the watch. */
  longestStallMs(): Promise<number> {
    return this.ask({ stalls: true });
  }

  /** SIGKILL: it gets no chance to tidy up. */
  async kill(): Promise<void> {
    const { child } = this;
    this.forget();
    if (child?.kill("SIGKILL")) await once(child, "close");
  }

  /** SIGTERM. It complains unless it has ended cleanly within a minute. */
  async shutDown(): Promise<void> {
    const { child } = this;
    this.forget();
    if (!child?.kill("SIGTERM")) return;
    const timer = setTimeout(() => child.kill("SIGKILL"), ANSWER_TIMEOUT_MS);
    const [code, signal] = await once(child, "close");
    clearTimeout(timer);
    if (code !== 0) this.complain(`A shutdown ended with ${signal ?? code}.`);
  }

  /** Stops the process, as a paused virtual machine is stopped, or lets it go on. */
  setStopped(isStopped: boolean): void {
    this.child?.kill(isStopped ? "SIGSTOP" : "SIGCONT");
  }

  /** Kills it and removes its data. */
  async close(): Promise<void> {
    await this.kill();
    rmSync(this.folder, { recursive: true, force: true });
  }

  private async ask<Answer>(question: object): Promise<Answer> {
    if (!this.child) throw new Error(`The gateway is not running.\n${this.complaints.join("\n")}`);
    this.child.send(question);
    const expiry = new AbortController();
    const timer = setTimeout(() => expiry.abort(), ANSWER_TIMEOUT_MS);
    const [answer] = await once(this.child, "message", { signal: expiry.signal }).finally(() =>
      clearTimeout(timer),
    );
    return answer;
  }

  private forget(): void {
    this.child = undefined;
    this.url = "";
  }

  private complain(text: string): void {
    if (this.complaints.length < MAX_COMPLAINTS) this.complaints.push(text);
  }
}

function eachLine(input: Readable | null, listener: (line: string) => void): void {
  if (input) createInterface({ input }).on("line", listener);
}
