import type { LineConnection, OpenDevice } from "../connection.js";
import { asTransportError, type TransportError } from "../errors.js";
import type { LineSettings } from "../line-settings.js";
import type { Session } from "../reconnecting-transport.js";
import { Sender } from "../sender.js";
import type { CallControl, LastCall, TransportListener, TransportState } from "../transport.js";
import { Call, type CallParts } from "./call.js";
import { CallPlan } from "./call-plan.js";
import { modemFault } from "./faults.js";
import { HayesModem } from "./hayes-modem.js";
import type { ModemSettings } from "./settings.js";

type Report = TransportListener["state"];

/** A modem on a line: waits for a reason to call, carries the call, hangs up, and waits again. */
export class ModemSession implements Session {
  readonly call: CallControl;
  readonly #plan: CallPlan;
  #current: Call | undefined;

  constructor(
    private readonly line: LineSettings,
    private readonly settings: ModemSettings,
    replaced?: CallControl,
  ) {
    this.#plan = new CallPlan(settings, replaced);
    this.call = this.#plan;
  }

  write(bytes: Uint8Array, lastCall?: LastCall): void {
    this.#current?.write(bytes, lastCall);
  }

  lineDown(fault: TransportError): void {
    this.#plan.lineDown(fault);
  }

  async run(
    connection: LineConnection,
    port: OpenDevice,
    { data, state: report }: TransportListener,
  ): Promise<never> {
    const { line, settings } = this;
    const plan = this.#plan;
    const sender = new Sender(connection, port, line);
    const modem = new HayesModem(connection, port, sender, settings);
    const parts = { connection, modem, sender, plan, settings, byteMs: line.byteMs, data };
    plan.onChange = (): void => connection.notify();
    connection.onData = (bytes): void => {
      modem.hear(bytes);
      this.#current?.hear(bytes);
      connection.notify();
    };

    // A call may be left over from before the line was opened.
    await modem.hangUp();
    await modem.initialise();
    plan.modemReady();
    for (;;) {
      const command = await this.#awaitReasonToCall(parts, report);
      plan.calling();
      report({ status: "connecting", detail: command === "ATA" ? "Answering." : "Dialing." });
      await modem.initialise();
      await this.#carry(parts, command, report);
      report(plan.reasonToWait()?.state ?? { status: "connecting", detail: "Hanging up before dialing." });
      await modem.hangUp();
      if (connection.inputs.dcd) throw modemFault("modem-stuck");
      plan.onHook();
    }
  }

  /** Returns the command that starts the call. */
  async #awaitReasonToCall({ connection, modem, plan }: CallParts, report: Report): Promise<string> {
    const { mode, dialCommand } = this.settings;
    const mustAnswer = (): boolean => mode === "answer" && modem.ringing;
    for (;;) {
      const wait = plan.reasonToWait();
      if (!wait && dialCommand) return dialCommand;
      if (mustAnswer()) return "ATA";
      if (wait) report(wait.state);
      const changed = (): boolean => kindOf(plan.reasonToWait()?.state) !== kindOf(wait?.state);
      await connection.until(() => mustAnswer() || changed(), wait?.forMs);
    }
  }

  async #carry(parts: CallParts, command: string, report: Report): Promise<void> {
    const { plan } = parts;
    if (plan.hangUpWanted) return;
    this.#current = new Call(parts);
    try {
      const failure = await this.#current.run(command, () => {
        plan.connected();
        report({ status: "up" });
      });
      plan.ended(failure && modemFault(failure));
    } catch (error) {
      // A call lost with its line costs as much as any other.
      plan.ended(asTransportError(error));
      throw error;
    } finally {
      this.#current = undefined;
    }
  }
}

function kindOf(state: TransportState | undefined): string | undefined {
  return state?.status === "down" ? state.code : state?.status;
}
