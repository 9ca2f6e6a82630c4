import type { Inputs, LineConnection, OpenDevice } from "./connection.js";
import { downState, TransportError } from "./errors.js";
import type { LineSettings } from "./line-settings.js";
import type { Session } from "./reconnecting-transport.js";
import { Sender } from "./sender.js";
import type { LastCall, TransportListener } from "./transport.js";

/** A line with no dialing: up whenever the inputs named in `handshake` are on. */
export class DirectSession implements Session {
  #send: Session["write"] | undefined;

  constructor(private readonly settings: LineSettings) {}

  write(bytes: Uint8Array, lastCall?: LastCall): void {
    this.#send?.(bytes, lastCall);
  }

  async run(connection: LineConnection, port: OpenDevice, listener: TransportListener): Promise<never> {
    const { handshake, keying } = this.settings;
    const toStayUp = (["dsr", "dcd"] as const).filter((input) => handshake[input]);
    // A keyed modem gives CTS only in answer to RTS, and once up, CTS merely pauses the sending.
    const toComeUp = handshake.cts && !keying ? [...toStayUp, "cts" as const] : toStayUp;
    const firstOff = (inputs: readonly (keyof Inputs)[]): keyof Inputs | undefined =>
      inputs.find((input) => !connection.inputs[input]);

    const sender = new Sender(connection, port, this.settings);
    this.#send = (bytes, lastCall): void => sender.write(bytes, () => !firstOff(toStayUp), lastCall);
    connection.onData = listener.data;
    for (;;) {
      const missing = firstOff(toComeUp);
      if (missing) {
        listener.state(downState(this.#inputOff(missing)));
        await sender.discard();
        await connection.until(() => firstOff(toComeUp) !== missing);
      } else {
        listener.state({ status: "up" });
        await connection.until(() => firstOff(toStayUp) !== undefined);
      }
    }
  }

  #inputOff(input: keyof Inputs): TransportError {
    const signal = input.toUpperCase();
    return new TransportError(
      `no-${input}`,
      `${signal} is off on ${this.settings.name}. Check that the far end has power and that the cable carries ` +
        `${signal}, or set handshake.${input} to false.`,
    );
  }
}
