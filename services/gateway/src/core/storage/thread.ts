import { Worker } from "node:worker_threads";
import { within } from "../within.js";
import { closedStorage, StorageError, type Subject, slowDisk, unpack } from "./error.js";
import type { Call, Database, Message } from "./serve.js";

/** This many calls may wait for the worker. */
const MAX_BACKLOG = 20_000;
/** A disk that has kept one call waiting for this long has stalled, and is given no new work. */
const STALL_MS = 10_000;
const CLOSE_MS = 10_000;

type Method<Api, Name extends keyof Api> = Extract<Api[Name], (...args: never[]) => unknown>;
type Answer<Api, Name extends keyof Api> = Promise<Awaited<ReturnType<Method<Api, Name>>>>;

export interface ThreadOptions<Notice> {
  readonly subject: Subject;
  /** A module that calls `serve`. */
  readonly script: URL;
  /** What the worker opens its database with. */
  readonly settings: object;
  readonly onNotice?: ((notice: Notice) => void) | undefined;
  /** Called once when storing starts to fail, and with undefined when it works again. */
  readonly onFault?: ((fault: StorageError | undefined) => void) | undefined;
}

interface Waiting {
  readonly since: number;
  resolve(result: unknown): void;
  reject(error: unknown): void;
}

/** A database in a worker, so that the thread that runs the lines never waits for the disk. Calls keep their order. */
export class StorageThread<Api extends Database, Notice = never> {
  /** Why storing fails at present, if it does. */
  fault: StorageError | undefined;
  private readonly worker: Worker;
  private readonly exited: Promise<void>;
  /** Oldest first. */
  private readonly waiting = new Map<number, Waiting>();
  private lastId = 0;
  private diskFault: StorageError | undefined;
  private stall: StorageError | undefined;
  private stallTimer: NodeJS.Timeout | undefined;
  /** Why no call can be made any more. */
  private end: StorageError | undefined;

  constructor(private readonly options: ThreadOptions<Notice>) {
    const { script, settings, subject } = options;
    this.worker = new Worker(script, {
      workerData: settings,
      execArgv: [],
      resourceLimits: { maxYoungGenerationSizeMb: 4 },
    });
    this.worker.on("message", (message: Message<Notice>) => this.take(message));
    this.worker.on("error", (cause) => {
      const detail = `The ${subject} has stopped working: ${cause.message}. Restart the gateway.`;
      this.diskFault = this.end = new StorageError(subject, "unavailable", detail, { cause });
      this.reportFault();
    });
    this.exited = new Promise((resolve) => {
      this.worker.once("exit", () => {
        this.end ??= closedStorage(subject);
        for (const { reject } of this.waiting.values()) reject(this.end);
        this.waiting.clear();
        resolve();
      });
    });
  }

  /** Rejects with a StorageError, at once if the disk is too far behind. */
  call<Name extends keyof Api & string>(
    name: Name,
    ...args: Parameters<Method<Api, Name>>
  ): Answer<Api, Name> {
    if (this.stall || this.waiting.size >= MAX_BACKLOG) return Promise.reject(slowDisk(this.options.subject));
    return this.insist(name, ...args);
  }

  /** Unlike `call`, this waits for the disk however far behind that is. Use it only for what clients cannot cause at will. */
  insist<Name extends keyof Api & string>(
    name: Name,
    ...args: Parameters<Method<Api, Name>>
  ): Answer<Api, Name> {
    return this.post(name, args) as Answer<Api, Name>;
  }

  /** Records something that has already happened, so it is never refused. A failure shows in `fault`. */
  async tell<Name extends keyof Api & string>(
    name: Name,
    ...args: Parameters<Method<Api, Name>>
  ): Promise<void> {
    await this.post(name, args).catch((error: unknown) => {
      if (error instanceof StorageError) return;
      const { subject, onFault } = this.options;
      onFault?.(new StorageError(subject, "unavailable", `The ${subject} failed unexpectedly: ${error}`));
    });
  }

  /** Waits a bounded time for all that was asked to be stored. */
  async close(): Promise<void> {
    this.post("close", []).catch(() => undefined);
    this.end ??= closedStorage(this.options.subject);
    await within(CLOSE_MS, this.exited);
    clearTimeout(this.stallTimer);
    this.worker.unref();
  }

  private post(method: string, args: unknown[]): Promise<unknown> {
    return new Promise((resolve, reject) => {
      if (this.end) throw this.end;
      const call: Call = { id: ++this.lastId, method, args };
      this.worker.postMessage(call);
      this.waiting.set(call.id, { since: performance.now(), resolve, reject });
      if (!this.stallTimer) this.watch();
    });
  }

  private take(message: Message<Notice>): void {
    if (message.kind === "notice") {
      this.options.onNotice?.(message.notice);
    } else if (message.kind === "fault") {
      this.diskFault = message.fault && unpack(message.fault);
      this.reportFault();
    } else {
      const call = this.waiting.get(message.id);
      this.waiting.delete(message.id);
      if (this.stall) this.watch();
      if (message.kind === "result") call?.resolve(message.result);
      else call?.reject("subject" in message.error ? unpack(message.error) : message.error);
    }
  }

  /** Judges by the oldest call whether the disk has stalled, and looks again when it next could have. */
  private watch(): void {
    const [oldest] = this.waiting.values();
    const leftMs = oldest ? oldest.since + STALL_MS - performance.now() : undefined;
    const isStalled = leftMs !== undefined && leftMs <= 0;
    this.stall = isStalled ? slowDisk(this.options.subject) : undefined;
    clearTimeout(this.stallTimer);
    this.stallTimer = oldest && !isStalled ? setTimeout(() => this.watch(), leftMs).unref() : undefined;
    this.reportFault();
  }

  private reportFault(): void {
    const fault = this.diskFault ?? this.stall;
    const changed = fault?.code !== this.fault?.code;
    this.fault = fault;
    if (changed) this.options.onFault?.(fault);
  }
}
