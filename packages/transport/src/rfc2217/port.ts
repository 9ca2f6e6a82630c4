import { isDeepStrictEqual } from "node:util";
import type { Rfc2217Config } from "../config.js";
import type { LineConnection, OpenDevice, Outputs } from "../connection.js";
import type { LineSettings } from "../line-settings.js";
import { turnedAway } from "../ports/server-faults.js";
import { ServerSocket } from "../ports/server-socket.js";
import { SilenceTimer } from "../ports/silence-timer.js";
import { sendBlocked } from "../sender.js";
import {
  ASK_BAUD_RATE,
  ASK_INPUTS,
  COMMAND,
  type ComPortMessage,
  decodeInputs,
  decodeMessage,
  encodeMessages,
  framingMessages,
  NO_FLOW_CONTROL,
  outputMessages,
  PURGE_ALL,
  PURGE_UNSENT,
  REPORT_ALL_INPUTS,
} from "./com-port.js";
import { notBinary, notRfc2217, serverSilent, settingRefused } from "./faults.js";
import { TelnetOptions } from "./options.js";
import { escapeData, OPTION, TelnetDecoder, type TelnetEvent } from "./telnet.js";

/** Some servers look at their inputs only once a second, and say nothing while all are off. */
const FIRST_INPUTS_MS = 1200;
/** How long after sending data the server is asked for a sign of life. */
const HEARTBEAT_MS = 1000;

export async function openRfc2217(
  connection: LineConnection,
  settings: LineSettings,
  config: Rfc2217Config,
): Promise<OpenDevice> {
  const port = new Rfc2217Port(connection, settings, config);
  await port.open();
  return port;
}

class Rfc2217Port implements OpenDevice {
  suspended = false;
  readonly #socket: ServerSocket;
  readonly #silence: SilenceTimer;
  readonly #options = new TelnetOptions();
  /** The server's latest value for each command. */
  readonly #answers = new Map<number, readonly number[]>();
  #sentSinceHeartbeat = false;

  constructor(
    private readonly connection: LineConnection,
    private readonly settings: LineSettings,
    config: Rfc2217Config,
  ) {
    const { silenceTimeoutMs = 5000 } = config;
    this.#socket = new ServerSocket(connection, config, settings.name);
    this.#silence = new SilenceTimer(
      connection,
      silenceTimeoutMs,
      serverSilent(settings.name, silenceTimeoutMs),
    );
  }

  /** Data that arrives meanwhile, such as a banner, is dropped: the connection has no listener yet. */
  async open(): Promise<void> {
    const { connection, settings } = this;
    const decoder = new TelnetDecoder();
    await this.#socket.connect((bytes) => {
      this.#silence.heard();
      for (const event of decoder.decode(bytes)) this.#handle(event);
      connection.notify();
    });
    await this.#negotiate();
    connection.onRelease(() => {
      // Nothing old is left in the server, and a modem hangs up.
      const farewell = [PURGE_UNSENT, ...outputMessages({ dtr: false, rts: false })];
      connection.spawn(this.#socket.write(encodeMessages(farewell)));
    });
    await this.#configure();
    if (settings.watchesInputs) {
      await this.#command([REPORT_ALL_INPUTS, ASK_INPUTS]);
      await connection.until(() => this.#answers.has(COMMAND.modemState), FIRST_INPUTS_MS);
    }
    connection.spawn(this.#heartbeat());
  }

  write(bytes: Uint8Array): Promise<void> {
    this.#sentSinceHeartbeat = true;
    return this.#socket.write(escapeData(bytes));
  }

  /** Acknowledgments are not awaited: sredird gives wrong ones, and ser2net none if its device has no such line. */
  setOutputs(change: Partial<Outputs>): Promise<void> {
    return this.#command(outputMessages(change));
  }

  discard(): Promise<void> {
    return this.#command([PURGE_UNSENT]);
  }

  async #negotiate(): Promise<void> {
    const { name } = this.settings;
    const { timeoutMs } = this.#socket;
    const comPort = (): string | undefined => this.#options.state("will", OPTION.comPort);
    this.connection.spawn(this.#socket.write(this.#options.request()));
    await this.connection.until(() => comPort() !== "asked", timeoutMs);
    if (comPort() === "agreed") return;
    const evidence =
      comPort() === "refused"
        ? "it refused the option"
        : `it did not answer the offer within ${timeoutMs} ms`;
    throw turnedAway(name, this.#socket.greeting, false) ?? notRfc2217(name, evidence);
  }

  async #configure(): Promise<void> {
    const { name, keying } = this.settings;
    const framing = framingMessages(this.settings);
    // The framing goes last, so that its acknowledgments come after anything left over from an earlier client.
    await this.#command([
      NO_FLOW_CONTROL,
      PURGE_ALL,
      ...outputMessages({ dtr: true, rts: !keying }),
      ...framing,
    ]);
    const answered = (): boolean => framing.every(({ code }) => this.#answers.has(code));
    if (!(await this.connection.until(answered, this.#socket.timeoutMs))) {
      throw notRfc2217(name, "it accepted the option but did not acknowledge the serial settings");
    }
    const refused = framing.find(({ code, value }) => !isDeepStrictEqual(this.#answers.get(code), value));
    if (refused) throw settingRefused(name, refused.what);
    // Old servers pass all bytes without ever mentioning binary mode, so only a refusal counts.
    if ((["will", "do"] as const).some((side) => this.#options.state(side, OPTION.binary) === "refused")) {
      throw notBinary(name);
    }
  }

  async #heartbeat(): Promise<void> {
    for (;;) {
      await this.connection.sleep(HEARTBEAT_MS);
      if (!this.#sentSinceHeartbeat) continue;
      this.#sentSinceHeartbeat = false;
      this.#silence.expectAnswer();
      await this.#command([ASK_BAUD_RATE]);
    }
  }

  #handle(event: TelnetEvent): void {
    if (event.kind === "data") {
      this.connection.receive(event.bytes);
    } else if (event.kind === "negotiation") {
      const answer = this.#options.receive(event.verb, event.option);
      if (answer) this.connection.spawn(this.#socket.write(answer));
    } else {
      const message = decodeMessage(event.bytes);
      if (message) this.#handleMessage(message);
    }
  }

  #handleMessage({ code, value }: ComPortMessage): void {
    this.#answers.set(code, value);
    if (code === COMMAND.suspend || code === COMMAND.resume) this.suspended = code === COMMAND.suspend;
    if (code === COMMAND.modemState && value[0] !== undefined)
      this.connection.setInputs(decodeInputs(value[0]));
  }

  /** The server's flow control holds back commands too; the sender holds back the data. */
  async #command(messages: readonly ComPortMessage[]): Promise<void> {
    const { connection, settings } = this;
    if (this.suspended && !(await connection.until(() => !this.suspended, settings.sendTimeoutMs))) {
      throw sendBlocked(settings.name, `suspended the flow for ${settings.sendTimeoutMs} ms`);
    }
    await this.#socket.write(encodeMessages(messages));
  }
}
