import type { Attachment, FarEnd } from "../line/far-end.js";
import { Timers } from "../timers.js";
import type { ControlledAttachment, ControlledFarEnd, ControlledHost, HostSignals } from "./control-lines.js";
import { applySettings, formatResult, type Profile, type Result, storedProfile } from "./profile.js";

export type DialResult = Exclude<Result, "OK" | "RING"> | "silence";

export interface ModemOptions {
  /** How the first calls turn out. Later ones connect. */
  results?: readonly DialResult[];
  /** Forces the echo of commands on or off. By default it follows the E command, and starts on. */
  echo?: boolean;
  /** The stored settings that ATZ brings back, such as "V0&C0". */
  profile?: string;
  /** From dialing or answering to the result. Default 20. */
  connectMs?: number;
  /** How far DSR and DCD trail the modem's words. Default 0. */
  signalLagMs?: number;
}

export interface ModemCall {
  /** The number as it was dialed. It is absent for a call that was answered. */
  number?: string;
  result: DialResult;
  endedBy?: "dtr" | "far-end";
}

const RING_EVERY_MS = 1000;
const RECORDS_KEPT = 1000;
const COMMAND_LINE_LENGTH = 255;

/** A Hayes modem, and the phone line to a far end that is attached for the length of each call. */
export class SimulatedModem implements ControlledFarEnd {
  /** How the coming calls will turn out; may be added to at any time. */
  readonly results: DialResult[];
  readonly calls: ModemCall[] = [];
  /** Every AT command line received. */
  readonly commands: string[] = [];
  readonly #stored: Profile;
  readonly #stray: string[] = [];
  readonly #lagTimers = new Timers();
  #profile: Profile;
  #mode: "command" | "dialing" | "online" = "command";
  #line = "";
  #host: ControlledHost | undefined;
  #hostSignals: HostSignals = { dtr: false, rts: false };
  #remote: Attachment | undefined;
  #carrier = false;
  #dialTimer: NodeJS.Timeout | undefined;
  #ringTimer: NodeJS.Timeout | undefined;

  constructor(
    private readonly farEnd: FarEnd,
    private readonly options: ModemOptions = {},
  ) {
    this.results = [...(options.results ?? [])];
    this.#stored = storedProfile(options.profile ?? "");
    this.#profile = this.#stored;
  }

  get offHook(): boolean {
    return this.#remote !== undefined || this.#mode === "dialing";
  }

  /** Whatever arrived while off line that was no AT command. A careful host leaves this empty. */
  get strayBytes(): Uint8Array {
    return new Uint8Array(Buffer.from(this.#stray.join("") + this.#line, "latin1"));
  }

  attach(host: ControlledHost): ControlledAttachment {
    this.#host = host;
    host.signals({ dsr: false, cts: false, dcd: false });
    this.#reportSignals();
    return {
      write: (bytes) => this.#receive(bytes),
      signals: (signals) => this.#setHostSignals(signals),
      detach: () => {
        if (this.#host !== host) return;
        this.#host = undefined;
        this.#setHostSignals({ dtr: false, rts: false });
        this.#stopRinging();
        this.#lagTimers.clear();
      },
    };
  }

  /** DCD falls and nothing gets through, but the call is kept. */
  loseCarrier(): void {
    this.#carrier = false;
    this.#reportSignals();
  }

  restoreCarrier(): void {
    this.#carrier = this.#remote !== undefined;
    this.#reportSignals();
  }

  /** The far end hangs up. */
  hangUp(): void {
    this.#endCall("far-end");
  }

  /** The far end calls, and the phone rings until it is answered. */
  ring(): void {
    if (this.offHook) return;
    this.#stopRinging();
    this.#ringTimer = setInterval(() => this.#say("RING"), RING_EVERY_MS).unref();
    this.#say("RING");
  }

  #receive(bytes: Uint8Array): void {
    const text = Buffer.from(bytes).toString("latin1");
    if (this.#mode !== "online") {
      for (const character of text) this.#type(character);
    } else if (this.#isEscape(text)) {
      this.#mode = "command";
      this.#say("OK");
    } else if (this.#carrier) {
      this.#remote?.write(bytes);
    }
  }

  /** A write of nothing but the three escape characters stands for them with their guard times. */
  #isEscape(text: string): boolean {
    const { S2 = 0 } = this.#profile;
    return S2 < 128 && text === String.fromCharCode(S2).repeat(3);
  }

  #type(character: string): void {
    if (this.#mode === "dialing") {
      record(this.#stray, character);
      return;
    }
    if (this.options.echo ?? this.#profile.E) this.#host?.data(Buffer.from(character, "latin1"));
    this.#line = this.#line.slice(-COMMAND_LINE_LENGTH) + character;
    if (character !== "\r") return;
    const [, stray = "", command] = /^(.*?)(?:(AT[ -~]*)\r)?$/s.exec(this.#line) ?? [];
    this.#line = "";
    if (stray) record(this.#stray, stray);
    if (command) this.#execute(command);
  }

  #execute(command: string): void {
    record(this.commands, command);
    if (command.startsWith("ATD")) {
      this.#startCall({
        number: command.replace(/^ATD[TP]?/, ""),
        result: this.results.shift() ?? "CONNECT",
      });
    } else if (command === "ATA") {
      this.#startCall({ result: this.#ringTimer ? (this.results.shift() ?? "CONNECT") : "NO CARRIER" });
    } else {
      const profile = applySettings(this.#profile, command.slice(2), this.#stored);
      this.#profile = profile ?? this.#profile;
      this.#say(profile ? "OK" : "ERROR");
      this.#reportSignals();
    }
  }

  #startCall(call: ModemCall): void {
    const { result } = call;
    record(this.calls, call);
    this.#stopRinging();
    this.#mode = "dialing";
    if (result === "silence") return;
    this.#dialTimer = setTimeout(() => {
      this.#mode = result === "CONNECT" ? "online" : "command";
      this.#say(result);
      if (result === "CONNECT") this.#connect();
    }, this.options.connectMs ?? 20);
  }

  #stopRinging(): void {
    clearInterval(this.#ringTimer);
    this.#ringTimer = undefined;
  }

  #connect(): void {
    this.#remote = this.farEnd.attach({
      data: (bytes) => {
        if (this.#mode === "online" && this.#carrier) this.#host?.data(bytes);
      },
      drop: () => this.hangUp(),
    });
    this.restoreCarrier();
  }

  #endCall(endedBy: ModemCall["endedBy"]): void {
    if (!this.offHook) return;
    Object.assign(this.calls.at(-1) ?? {}, { endedBy });
    clearTimeout(this.#dialTimer);
    this.#remote?.detach();
    this.#remote = undefined;
    this.#mode = "command";
    this.#say("NO CARRIER");
    this.loseCarrier();
  }

  #setHostSignals(signals: HostSignals): void {
    this.#hostSignals = signals;
    if (!signals.dtr && this.#profile["&D"]) this.#endCall("dtr");
    this.#reportSignals();
  }

  #reportSignals(): void {
    const signals = {
      dcd: this.#carrier || !this.#profile["&C"],
      dsr: this.#remote !== undefined || !this.#profile["&S"],
      cts: this.#hostSignals.rts,
    };
    const report = (): void => this.#host?.signals(signals);
    if (this.options.signalLagMs) this.#lagTimers.after(this.options.signalLagMs, report);
    else report();
  }

  #say(result: Result): void {
    const text = formatResult(this.#profile, result);
    if (text) this.#host?.data(Buffer.from(text, "latin1"));
  }
}

function record<T>(list: T[], entry: T): void {
  if (list.push(entry) > RECORDS_KEPT) list.shift();
}
