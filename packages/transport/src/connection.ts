import { asTransportError, type TransportError } from "./errors.js";

export interface Inputs {
  dsr: boolean;
  cts: boolean;
  dcd: boolean;
}

export interface Outputs {
  dtr: boolean;
  rts: boolean;
}

/** An open serial device or serial server. */
export interface OpenDevice {
  /** The serial server has asked for a pause. */
  readonly suspended?: boolean;
  /** Resolves once the operating system has the bytes. */
  write(bytes: Uint8Array): Promise<void>;
  /** Absent where there are no control lines. */
  setOutputs?(change: Partial<Outputs>): Promise<void>;
  /** Brings the connection's `inputs` up to date. Absent where changes arrive by themselves. */
  refreshInputs?(): Promise<void>;
  /** Throws away what was written but is not yet on the wire. */
  discard?(): Promise<void>;
  /** Stops waiting for an answer to what was written. Absent where silence does not end the connection. */
  excuseSilence?(): void;
}

/**
 * One life of a line, from the attempt to open it until it fails or is closed. Every wait goes through `until`,
 * which throws once the connection has ended, so nothing that was waiting can act on a later connection.
 */
export class LineConnection {
  inputs: Inputs = { dsr: false, cts: false, dcd: false };
  /** The reason why the connection ended. */
  fault: TransportError | undefined;
  onData: (bytes: Uint8Array) => void = () => {};
  readonly #waiters = new Set<() => void>();
  readonly #cleanUps: (() => Promise<void> | void)[] = [];

  /** Ends the connection. The first cause is the one reported. */
  end(cause: unknown): TransportError {
    this.fault ??= asTransportError(cause);
    this.notify();
    return this.fault;
  }

  assertOpen(): void {
    if (this.fault) throw this.fault;
  }

  /** Runs work beside the caller; its failure ends the connection. */
  spawn(work: Promise<void> | undefined): void {
    work?.catch((error: unknown) => this.end(error));
  }

  receive(bytes: Uint8Array): void {
    if (!this.fault) this.onData(bytes);
  }

  setInputs(inputs: Inputs): void {
    this.inputs = inputs;
    this.notify();
  }

  /** Something that an `until` may be waiting for has changed. */
  notify(): void {
    for (const check of this.#waiters) check();
  }

  /** Resolves true once the condition holds, or false when the time is up. */
  until(condition: () => boolean, timeoutMs = Number.POSITIVE_INFINITY): Promise<boolean> {
    return new Promise<boolean>((resolve) => {
      const finish = (met: boolean): void => {
        clearTimeout(timer);
        this.#waiters.delete(check);
        resolve(met);
      };
      const check = (): void => {
        if (this.fault || condition()) finish(true);
      };
      const timer = Number.isFinite(timeoutMs)
        ? setTimeout(finish, Math.min(Math.max(0, Math.ceil(timeoutMs)), LONGEST_TIMER_MS), false)
        : undefined;
      this.#waiters.add(check);
      check();
    }).finally(() => this.assertOpen());
  }

  /** Waits for work as `until` waits for a condition. Its failure ends the connection. */
  within(work: Promise<unknown>, timeoutMs?: number): Promise<boolean> {
    let done = false;
    this.spawn(
      work.then(() => {
        done = true;
        this.notify();
      }),
    );
    return this.until(() => done, timeoutMs);
  }

  async sleep(ms: number): Promise<void> {
    if (ms > 0) await this.until(() => false, ms);
    this.assertOpen();
  }

  /** Registers a step of `release`. The last registered runs first. */
  onRelease(cleanUp: () => Promise<void> | void): void {
    this.#cleanUps.unshift(cleanUp);
  }

  async release(): Promise<void> {
    for (const cleanUp of this.#cleanUps.splice(0)) {
      try {
        await cleanUp();
      } catch {
        // A device that has gone refuses to be flushed, but must still be closed.
      }
    }
  }
}

/** Node fires a longer timer at once. */
const LONGEST_TIMER_MS = 2 ** 31 - 1;
