import type { Parity } from "../config.js";
import type { Inputs, LineConnection, OpenDevice, Outputs } from "../connection.js";
import type { LineSettings } from "../line-settings.js";
import { lacksControlLines, noControlLines, openFault, unplugged } from "./serial-faults.js";

/** The part of a serialport binding that is used. */
export interface SerialBinding {
  open(options: { path: string; baudRate: number; parity: Parity }): Promise<SerialDevice>;
}

interface SerialDevice {
  read(buffer: Buffer, offset: number, length: number): Promise<{ bytesRead: number }>;
  write(buffer: Buffer): Promise<void>;
  get(): Promise<Inputs>;
  set(flags: Outputs & { lowLatency: boolean }): Promise<void>;
  flush(): Promise<void>;
  close(): Promise<void>;
}

/** serialport has no event for a change of DSR, CTS or DCD. */
const INPUT_POLL_MS = 10;
/** A read from an unplugged device can spin for ever without failing, but asking for its inputs does fail. */
const PRESENCE_POLL_MS = 500;
const READ_BYTES = 1024;

export async function openSerial(
  connection: LineConnection,
  settings: LineSettings,
  binding?: SerialBinding,
): Promise<OpenDevice> {
  const { name: path, baudRate, parity } = settings;
  let device: SerialDevice;
  try {
    // Loaded on first use, so that a machine without the native addon can still use serial servers.
    const driver: SerialBinding = binding ?? (await import("serialport")).SerialPort.binding;
    device = await driver.open({ path, baudRate, parity });
  } catch (error) {
    throw openFault(path, error);
  }
  connection.onRelease(() => device.close());
  // Closing alone would first send whatever the driver still holds.
  connection.onRelease(() => device.flush());
  const port = new SerialLine(connection, device, settings);
  await port.start();
  return port;
}

class SerialLine implements OpenDevice {
  readonly #outputs: Outputs;
  /** Without it, a USB adapter holds each reply back for up to 16 ms. */
  #lowLatency = true;

  constructor(
    private readonly connection: LineConnection,
    private readonly device: SerialDevice,
    private readonly settings: LineSettings,
  ) {
    this.#outputs = { dtr: true, rts: !settings.keying };
  }

  async start(): Promise<void> {
    await this.device.set({ ...this.#outputs, lowLatency: true }).catch(() => {
      // Not every driver has the low-latency mode.
      this.#lowLatency = false;
      return this.setOutputs({});
    });
    await this.refreshInputs();
    this.connection.spawn(this.#readForEver());
    this.connection.spawn(this.#pollForEver());
  }

  write(bytes: Uint8Array): Promise<void> {
    return this.device.write(Buffer.from(bytes)).catch((error: unknown) => this.#gone(error));
  }

  discard(): Promise<void> {
    return this.device.flush().catch((error: unknown) => this.#gone(error));
  }

  setOutputs(change: Partial<Outputs>): Promise<void> {
    // Every flag is given each time: serialport resets those left out.
    const flags = { ...Object.assign(this.#outputs, change), lowLatency: this.#lowLatency };
    return this.device.set(flags).catch((error: unknown) => this.#controlFailed(error));
  }

  refreshInputs(): Promise<void> {
    return this.device.get().then(
      (inputs) => this.connection.setInputs(inputs),
      (error: unknown) => this.#controlFailed(error),
    );
  }

  async #readForEver(): Promise<void> {
    const buffer = Buffer.alloc(READ_BYTES);
    while (!this.connection.fault) {
      const { bytesRead } = await this.device
        .read(buffer, 0, READ_BYTES)
        .catch((error: unknown) => this.#gone(error));
      this.connection.receive(new Uint8Array(buffer.subarray(0, bytesRead)));
    }
  }

  async #pollForEver(): Promise<void> {
    for (;;) {
      await this.connection.sleep(this.settings.watchesInputs ? INPUT_POLL_MS : PRESENCE_POLL_MS);
      await this.refreshInputs();
    }
  }

  /** A device without control lines, such as a pty, will do as long as nothing needs them. */
  #controlFailed(error: unknown): void {
    if (!lacksControlLines(error)) this.#gone(error);
    if (this.settings.watchesInputs || this.settings.keying) throw noControlLines(this.settings.name);
  }

  #gone(error: unknown): never {
    throw unplugged(this.settings.name, error);
  }
}
