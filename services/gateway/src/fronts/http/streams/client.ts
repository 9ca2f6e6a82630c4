import type { Writable } from "node:stream";

/** WebSocket close codes (RFC 6455, 7.4.1). */
export const CLOSE = { goingAway: 1001, policy: 1008, internalError: 1011, tryAgainLater: 1013 } as const;

/** How long a client has to take our closing message before its connection is cut. */
const CLOSE_MS = 1000;

/** A client of a stream. Nothing is queued for it. While it is not ready, each sender keeps only its own latest data. */
export abstract class StreamClient {
  private readonly closing = new AbortController();
  private readonly waiting = new Set<() => void>();

  constructor(private readonly connection: Writable) {
    connection.on("drain", () => this.runWaitingTasks());
    connection.once("close", () => this.closing.abort());
    if (connection.destroyed) this.closing.abort();
  }

  /** Aborts when nothing more is to be sent. */
  get signal(): AbortSignal {
    return this.closing.signal;
  }

  get isReady(): boolean {
    return !this.connection.writableNeedDrain;
  }

  /** Calls `task` now, or once the client has caught up. A task that already waits keeps its place. */
  whenReady(task: () => void): void {
    if (this.isReady) task();
    else this.waiting.add(task);
  }

  /** Withdraws a task that was given to `whenReady`. */
  cancel(task: () => void): void {
    this.waiting.delete(task);
  }

  onClose(task: () => void): void {
    if (this.signal.aborted) task();
    else this.signal.addEventListener("abort", task);
  }

  close(code: number, reason: string): void {
    if (this.signal.aborted) return;
    this.closing.abort();
    this.sendClose(code, reason);
    setTimeout(() => this.connection.destroy(), CLOSE_MS).unref();
  }

  abstract send(json: Buffer | string): void;

  /** Returns false if the client has shown no life since the last call. */
  abstract ping(): boolean;

  protected abstract sendClose(code: number, reason: string): void;

  private runWaitingTasks(): void {
    for (const task of this.waiting) {
      if (!this.isReady) return;
      this.waiting.delete(task);
      task();
    }
  }
}
