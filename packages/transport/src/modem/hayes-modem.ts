import type { LineConnection, OpenDevice } from "../connection.js";
import type { Sender } from "../sender.js";
import { REQUIRED_SETTINGS } from "./command-strings.js";
import { type ModemFaultCode, modemFault } from "./faults.js";
import type { ModemSettings } from "./settings.js";

/** Well above the 50 ms that modems need, by default, to notice DTR. */
const MIN_DTR_OFF_MS = 500;
/** Some modems say OK to a reset before they can listen again. */
const AFTER_INIT_MS = 250;
/** Settings this fresh are not sent again. Older ones may have been lost to a power cut. */
const FRESH_SETTINGS_MS = 1000;
const TEXT_KEPT = 1024;

// Results stand on a line of their own, so an echo of the command never matches. A stored profile may ask for
// digits (0 and 4) until the required settings have been sent.
const OK = /[\r\n](?:OK\r\n|0\r)/;
const ERROR = /[\r\n](?:ERROR\r\n|4\r)/;
const RING = /\nRING[ -~]*\r\n/;
const CONNECT = /[\r\n]CONNECT[ -~]*\r\n/;
const CALL_FAILURES: readonly [RegExp, ModemFaultCode][] = [
  [/[\r\n]BUSY\r/, "busy"],
  [/[\r\n]NO CARRIER\r/, "no-carrier"],
  [/[\r\n]NO DIAL ?TONE\r/, "no-dialtone"],
  [/[\r\n](?:NO ANSWER|VOICE)\r/, "no-answer"],
  [/[\r\n](?:DELAYED|BLACKLISTED)/, "number-blocked"],
  [/[\r\n]ERROR\r/, "modem-refused"],
];

/** The AT dialogue and DTR of one modem, for as long as the line to it is open. */
export class HayesModem {
  /** What the modem has said since the last command. */
  #text = "";
  #initialisedAt = Number.NEGATIVE_INFINITY;
  /** False for a modem that holds DSR on all the time (&S0), whose DSR says nothing about the call. */
  #dsrFollowsCall = false;

  constructor(
    private readonly connection: LineConnection,
    private readonly port: OpenDevice,
    private readonly sender: Sender,
    private readonly settings: ModemSettings,
  ) {}

  get ringing(): boolean {
    return RING.test(this.#text);
  }

  /** The result of the last `startCall`, once there is one. */
  get callResult(): "connected" | ModemFaultCode | undefined {
    if (CONNECT.test(this.#text)) return "connected";
    return CALL_FAILURES.find(([result]) => result.test(this.#text))?.[1];
  }

  hear(bytes: Uint8Array): void {
    this.#text = this.#text.slice(-TEXT_KEPT) + Buffer.from(bytes).toString("latin1");
  }

  async initialise(): Promise<void> {
    const { connection, settings } = this;
    if (performance.now() - this.#initialisedAt < FRESH_SETTINGS_MS) return;
    await this.#command(settings.init);
    await connection.sleep(AFTER_INIT_MS);
    await this.#command(REQUIRED_SETTINGS);
    if (!(await connection.until(() => !connection.inputs.dcd, settings.hangUpTimeoutMs))) {
      throw modemFault("modem-stuck");
    }
    this.#dsrFollowsCall = !connection.inputs.dsr;
    this.#initialisedAt = performance.now();
  }

  startCall(command: string): void {
    this.#initialisedAt = Number.NEGATIVE_INFINITY;
    this.#send(command);
  }

  /** As the KF2 does it: DTR stays off until the modem has cleared, but not for ever (KF2 manual 3-17). */
  async hangUp(): Promise<void> {
    const { connection, port } = this;
    const { hangUpTimeoutMs } = this.settings;
    const minimumMs = Math.min(MIN_DTR_OFF_MS, hangUpTimeoutMs);
    const cleared = (): boolean => !connection.inputs.dcd && !(this.#dsrFollowsCall && connection.inputs.dsr);
    await this.sender.discard();
    await port.setOutputs?.({ dtr: false });
    await connection.sleep(minimumMs);
    await connection.until(cleared, hangUpTimeoutMs - minimumMs);
    this.#text = "";
    await port.setOutputs?.({ dtr: true });
  }

  async #command(command: string): Promise<void> {
    const answered = (): boolean => OK.test(this.#text) || ERROR.test(this.#text);
    this.#send(command);
    if (!(await this.connection.until(answered, this.settings.commandTimeoutMs))) {
      // A modem that is still on line takes commands for data.
      throw this.connection.inputs.dcd ? modemFault("modem-stuck") : modemFault("modem-silent", command);
    }
    if (ERROR.test(this.#text)) throw modemFault("modem-refused", command);
  }

  #send(command: string): void {
    // What follows a command starts a line, even from a modem that sends no line break before its result.
    this.#text = "\n";
    this.sender.write(Buffer.from(`${command}\r`, "latin1"));
  }
}
