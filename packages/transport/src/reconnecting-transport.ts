import { backOffMs } from "./back-off.js";
import { LineConnection, type OpenDevice } from "./connection.js";
import { downState, TransportError } from "./errors.js";
import type { LineSettings } from "./line-settings.js";
import type { CallControl, LastCall, Transport, TransportListener, TransportState } from "./transport.js";

/** What happens on a line while it is open: a direct connection, or calls through a modem. */
export interface Session {
  /** Runs until the connection ends, and then throws. */
  run(connection: LineConnection, port: OpenDevice, listener: TransportListener): Promise<never>;
  /** Called only while the state is up. */
  write(bytes: Uint8Array, lastCall?: LastCall): void;
  /** The line has failed, could not be opened, or was closed. */
  lineDown?(fault: TransportError): void;
  readonly call?: CallControl;
}

export type OpenPort = (connection: LineConnection) => Promise<OpenDevice>;

/** How one connection ended. */
interface Ending {
  fault: TransportError;
  /** It worked, so the back-off starts afresh. A line that opens and fails at once is still failing. */
  wasSound: boolean;
  /** A server closed it while nothing was going on, as servers with an inactivity timeout do. */
  wasIdle: boolean;
}

/** A connection that has lasted this long was not turned away, and one that was quiet this long was idle. */
const SETTLED_MS = 900;

/** Opens a port, runs a session on it, and starts again after a back-off whenever either fails. */
export class ReconnectingTransport implements Transport {
  readonly byteMs: number;
  readonly sendDelayMs: number;
  readonly call: CallControl | undefined;
  #state: TransportState;
  #listener: TransportListener | undefined;
  #connection = new LineConnection();
  #device: OpenDevice | undefined;
  #running: Promise<void> | undefined;
  #closed = false;
  #usedAt = 0;
  #reopening: TransportError | undefined;
  #endBackOff = (): void => {};

  constructor(
    readonly description: string,
    private readonly settings: LineSettings,
    private readonly open: OpenPort,
    private readonly session: Session,
  ) {
    this.byteMs = settings.byteMs;
    this.sendDelayMs = settings.keying ? settings.keying.leadMs + settings.keying.tailMs : 0;
    this.call = session.call;
    this.#state = { status: "connecting", detail: `Opening ${settings.name}.` };
  }

  get state(): TransportState {
    return this.#state;
  }

  start(listener: TransportListener): void {
    if (this.#running || this.#closed) throw new Error("A transport can be started only once.");
    this.#listener = listener;
    this.#running = this.#keepOpen();
  }

  write(bytes: Uint8Array, lastCall?: LastCall): void {
    if (this.#state.status !== "up") return;
    this.#usedAt = performance.now();
    this.session.write(bytes, lastCall);
  }

  reopen({ code, detail }: { code: string; detail: string }): void {
    if (this.call || this.#state.status !== "up") return;
    this.#reopening = new TransportError(code, detail);
    this.#connection.end(this.#reopening);
  }

  excuseSilence(): void {
    if (!this.call) this.#device?.excuseSilence?.();
  }

  async close(): Promise<void> {
    const closed = new TransportError("closed", `${this.settings.name} has been closed.`);
    this.#closed = true;
    this.#state = downState(closed);
    this.#connection.end(closed);
    this.session.lineDown?.(closed);
    this.#endBackOff();
    await this.#running;
  }

  async #keepOpen(): Promise<void> {
    const { reconnect, name } = this.settings;
    let failures = 0;
    while (!this.#closed) {
      const connection = new LineConnection();
      this.#connection = connection;
      const { fault, wasSound, wasIdle } = await this.#use(connection);
      failures = wasSound ? 1 : failures + 1;
      const retryInMs = wasIdle ? 0 : backOffMs(reconnect, failures);
      this.session.lineDown?.(fault);
      // The state stays down during the next attempt, which keeps the cause in view.
      this.#report(downState(fault, retryInMs));
      if (wasIdle) this.#report({ status: "connecting", detail: `Opening ${name} again.`, resumes: true });
      await connection.release();
      await this.#backOff(retryInMs);
    }
  }

  async #use(connection: LineConnection): Promise<Ending> {
    let openedAt = Number.POSITIVE_INFINITY;
    let hasHeard = false;
    try {
      const port = await this.open(connection);
      connection.assertOpen();
      this.#device = port;
      openedAt = performance.now();
      this.#usedAt = openedAt;
      return await this.session.run(connection, port, {
        state: (state) => this.#report(state),
        data: (bytes) => {
          if (this.#state.status !== "up") return;
          hasHeard = true;
          this.#usedAt = performance.now();
          this.#listener?.data(bytes);
        },
      });
    } catch (error) {
      const fault = connection.end(error);
      const now = performance.now();
      const isDropped = fault.code === "connection-lost" && this.#state.status === "up" && !this.call;
      const wasIdle = isDropped && now - this.#usedAt >= SETTLED_MS;
      const hasLasted = now - openedAt >= (hasHeard ? SETTLED_MS : this.settings.reconnect.maxDelayMs);
      return { fault, wasIdle, wasSound: wasIdle || hasLasted || fault === this.#reopening };
    }
  }

  #backOff(ms: number): Promise<void> {
    return new Promise((resolve) => {
      const timer = setTimeout(resolve, ms);
      this.#endBackOff = (): void => {
        clearTimeout(timer);
        resolve();
      };
      if (this.#closed) this.#endBackOff();
    });
  }

  #report(state: TransportState): void {
    if (this.#closed) return;
    this.#state = state;
    this.#listener?.state(state);
  }
}
