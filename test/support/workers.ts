// Gateways that run inside a test's process get their workers from here.
import { EventEmitter } from "node:events";
import { syncBuiltinESMExports } from "node:module";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import threads, { MessageChannel, SHARE_ENV, type Worker } from "node:worker_threads";

/** Runs a worker's script anew for each job, with the job's port as its `parentPort`. */
const HOST = `
  const threads = require("node:worker_threads");
  require("node:v8").setFlagsFromString("--expose-gc");
  const collectGarbage = require("node:vm").runInNewContext("gc");
  const { parentPort } = threads;
  let jobs = 0;
  parentPort.on("message", ({ script, port, workerData }) => {
    Object.assign(threads, { parentPort: port, workerData });
    require("node:module").syncBuiltinESMExports();
    port.once("close", () => setImmediate(() => {
      // libsql lets go of a closed database only when its statements are collected.
      collectGarbage();
      setImmediate(() => parentPort.postMessage("done"));
    }));
    import(script + "?" + jobs++);
  });
`;

/** Starting a thread takes longer than most tests do, so one worker after another runs in the same thread. */
class ReusedWorker extends EventEmitter {
  /** By script, so that a thread has the libraries that it needs. */
  private static readonly idle = new Map<string, Worker[]>();
  private readonly port;

  constructor(RealWorker: typeof Worker, script: URL, { workerData, ...options }) {
    super();
    const idle = ReusedWorker.idle.get(script.href) ?? [];
    ReusedWorker.idle.set(script.href, idle);
    const thread = idle.pop() ?? new RealWorker(HOST, { ...options, eval: true, env: SHARE_ENV });
    const { port1, port2 } = new MessageChannel();
    this.port = port1.on("message", (message) => this.emit("message", message));
    const listeners = {
      error: (error) => this.emit("error", error),
      exit: () => this.emit("exit"),
      message: () => {
        for (const [event, listener] of Object.entries(listeners)) thread.off(event, listener);
        idle.push(thread);
        this.emit("exit");
      },
    };
    for (const [event, listener] of Object.entries(listeners)) thread.on(event, listener);
    thread.unref();
    thread.postMessage({ script: script.href, port: port2, workerData }, [port2]);
  }

  postMessage(message: unknown) {
    this.port.postMessage(message);
  }

  terminate() {
    this.port.close();
  }

  unref() {
    this.port.unref();
  }
}

/** Points the product's workers at their bundles in `folder`. It may be called again. */
export function useBundledWorkers(folder: string) {
  if (Object.hasOwn(threads.Worker, "isRedirected")) return;
  const RealWorker = threads.Worker;
  function RedirectedWorker(script, options) {
    const name = script instanceof URL && /\/([\w-]+\.worker)\.js$/.exec(script.pathname)?.[1];
    if (!name) return new RealWorker(script, options);
    return new ReusedWorker(RealWorker, pathToFileURL(join(folder, `${name}.mjs`)), options);
  }
  Object.assign(threads, { Worker: Object.assign(RedirectedWorker, { isRedirected: true }) });
  syncBuiltinESMExports();
}
