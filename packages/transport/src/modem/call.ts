import type { LineConnection } from "../connection.js";
import type { Sender } from "../sender.js";
import type { LastCall } from "../transport.js";
import type { CallPlan } from "./call-plan.js";
import type { ModemFaultCode } from "./faults.js";
import { HangUpFilter } from "./hang-up-filter.js";
import type { HayesModem } from "./hayes-modem.js";
import type { ModemSettings } from "./settings.js";

export interface CallParts {
  connection: LineConnection;
  modem: HayesModem;
  sender: Sender;
  plan: CallPlan;
  settings: ModemSettings;
  byteMs: number;
  data(bytes: Uint8Array): void;
}

/** One call, from the command that starts it to the moment it should be hung up. */
export class Call {
  readonly #filter: HangUpFilter;
  #open = false;
  #modemHungUp = false;

  constructor(private readonly parts: CallParts) {
    const { connection, byteMs, data } = parts;
    this.#filter = new HangUpFilter(byteMs, {
      data: (bytes) => {
        // Without a carrier, what the modem passes on is noise.
        if (this.#open && connection.inputs.dcd) data(bytes);
      },
      hungUp: () => {
        this.#modemHungUp = true;
        connection.notify();
      },
    });
  }

  hear(bytes: Uint8Array): void {
    this.#filter.push(bytes);
  }

  /** Bytes are dropped, as by a noisy line, whenever the modem might be in command mode. */
  write(bytes: Uint8Array, lastCall?: LastCall): void {
    const { sender, connection } = this.parts;
    const online = (): boolean => this.#open && connection.inputs.dcd && !this.#filter.suspectsHangUp;
    if (online()) sender.write(bytes, online, lastCall);
  }

  /** Resolves with what went wrong, or with nothing if the call was ended on purpose. */
  async run(command: string, onOpen: () => void): Promise<ModemFaultCode | undefined> {
    const { plan } = this.parts;
    try {
      const failure = await this.#connect(command);
      if (plan.hangUpWanted) return undefined;
      if (failure) return failure;
      this.#filter.dropHeld();
      this.#open = true;
      onOpen();
      return await this.#superviseCarrier();
    } finally {
      this.#open = false;
      this.#filter.stop();
    }
  }

  /** The link opens once the modem has finished saying CONNECT and DCD is on, in either order. */
  async #connect(command: string): Promise<ModemFaultCode | undefined> {
    const { modem, settings, connection } = this.parts;
    modem.startCall(command);
    await this.#until(() => modem.callResult !== undefined, settings.dialTimeoutMs);
    const result = modem.callResult ?? "dial-timeout";
    if (result !== "connected") return result;
    await this.#until(() => connection.inputs.dcd, settings.carrierTimeoutMs);
    if (this.#modemHungUp) return "carrier-lost";
    return connection.inputs.dcd ? undefined : "no-dcd";
  }

  /** The KF2's rule: each loss of DCD starts the timer, and the call goes on if DCD is back in time (KF2 manual 3-17). */
  async #superviseCarrier(): Promise<ModemFaultCode | undefined> {
    const { connection, sender, plan, settings } = this.parts;
    while (!plan.hangUpWanted && plan.idleInMs > 0) {
      if (this.#modemHungUp) return "carrier-lost";
      if (connection.inputs.dcd) {
        await this.#until(() => !connection.inputs.dcd, plan.idleInMs);
      } else {
        connection.spawn(sender.discard());
        if (!(await this.#until(() => connection.inputs.dcd, settings.carrierTimeoutMs)))
          return "carrier-lost";
      }
    }
    return undefined;
  }

  /** Waits for a condition. The wait also ends when either side hangs up. */
  #until(condition: () => boolean, timeoutMs: number): Promise<boolean> {
    const { connection, plan } = this.parts;
    return connection.until(() => condition() || plan.hangUpWanted || this.#modemHungUp, timeoutMs);
  }
}
