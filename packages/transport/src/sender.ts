import type { LineConnection, OpenDevice } from "./connection.js";
import { TransportError } from "./errors.js";
import type { LineSettings } from "./line-settings.js";
import type { LastCall } from "./transport.js";

const MAX_WAITING_BYTES = 16_384;

interface Chunk {
  bytes: Uint8Array;
  /** The latest time at which it may be handed to the port. */
  deadline: number;
  mayGo: () => boolean;
  lastCall: LastCall | undefined;
}

/** Puts bytes on a port in order and on time, or not at all. Does the waiting for CTS and the RTS keying. */
export class Sender {
  #queue: Chunk[] = [];
  #sending = false;
  /** When the last byte handed over will have left the port. */
  #lineFreeAt = 0;

  constructor(
    private readonly connection: LineConnection,
    private readonly port: OpenDevice,
    private readonly settings: LineSettings,
  ) {}

  /** `mayGo` is asked at the last moment, with fresh inputs; the bytes are dropped if it says no. */
  write(bytes: Uint8Array, mayGo: () => boolean = (): boolean => true, lastCall?: LastCall): void {
    if (this.connection.fault || bytes.length === 0) return;
    if (this.#queue.reduce((sum, chunk) => sum + chunk.bytes.length, bytes.length) > MAX_WAITING_BYTES) {
      this.connection.end(
        sendBlocked(this.settings.name, `has more than ${MAX_WAITING_BYTES} bytes waiting`),
      );
      return;
    }
    const { sendTimeoutMs, keying } = this.settings;
    const deadline = performance.now() + sendTimeoutMs + (keying?.leadMs ?? 0);
    this.#queue.push({ bytes: Uint8Array.from(bytes), deadline, mayGo, lastCall });
    if (this.#sending) this.connection.notify();
    else this.connection.spawn(this.#sendAll());
  }

  /** Throws away everything that is not yet on the wire. */
  async discard(): Promise<void> {
    this.#queue = [];
    this.#lineFreeAt = 0;
    this.connection.notify();
    await this.port.discard?.();
  }

  async #sendAll(): Promise<void> {
    const { keying } = this.settings;
    this.#sending = true;
    while (this.#queue.length > 0) {
      await (keying ? this.#sendKeyed(keying) : this.#sendQueue());
    }
    this.#sending = false;
  }

  async #sendKeyed({ leadMs, tailMs }: NonNullable<LineSettings["keying"]>): Promise<void> {
    await this.port.setOutputs?.({ rts: true });
    await this.connection.sleep(leadMs);
    // Bytes that come before RTS has dropped join the same transmission.
    do {
      await this.#sendQueue();
    } while (
      await this.connection.until(() => this.#queue.length > 0, this.#lineFreeAt + tailMs - performance.now())
    );
    await this.port.setOutputs?.({ rts: false });
  }

  async #sendQueue(): Promise<void> {
    for (let chunk = this.#queue[0]; chunk; chunk = this.#queue[0]) {
      if (this.settings.watchesInputs || this.port.suspended) await this.#awaitClearToSend(chunk);
      this.connection.assertOpen();
      if (this.#queue[0] !== chunk) continue;
      this.#queue.shift();
      if (chunk.mayGo()) await this.#handOver(chunk);
    }
  }

  async #awaitClearToSend(chunk: Chunk): Promise<void> {
    const { connection, port, settings } = this;
    const clear = (): boolean => !port.suspended && (connection.inputs.cts || !settings.handshake.cts);
    await port.refreshInputs?.();
    const settled = (): boolean => clear() || this.#queue[0] !== chunk;
    if (await connection.until(settled, chunk.deadline - performance.now())) return;
    if (port.suspended) throw sendBlocked(settings.name, "suspended the flow for too long");
    throw new TransportError(
      "no-cts",
      `CTS on ${settings.name} stayed off for ${settings.sendTimeoutMs} ms, so the waiting bytes were discarded. ` +
        "Check the modem's power and the RTS and CTS wires, or set handshake.cts to false.",
    );
  }

  async #handOver(chunk: Chunk): Promise<void> {
    const bytes = chunk.lastCall?.() ?? chunk.bytes;
    if (bytes.length === 0) return;
    const { sendTimeoutMs, byteMs } = this.settings;
    const leftMs = chunk.deadline - performance.now();
    if (leftMs < 0 || !(await this.connection.within(this.port.write(bytes), leftMs))) {
      throw sendBlocked(this.settings.name, `took no data for ${sendTimeoutMs} ms`);
    }
    // Worked out rather than asked for: USB adapters and serial servers cannot tell when their last bit has left.
    this.#lineFreeAt = Math.max(this.#lineFreeAt, performance.now()) + bytes.length * byteMs;
  }
}

export function sendBlocked(name: string, symptom: string): TransportError {
  return new TransportError(
    "send-blocked",
    `${name} ${symptom}, so the waiting bytes were discarded rather than sent late. ` +
      "Turn flow control off in the adapter or serial server, and check the network.",
  );
}
