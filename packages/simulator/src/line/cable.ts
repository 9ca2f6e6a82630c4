import { byteMsOf, type SimulatorSettings } from "../options.js";
import type { Host } from "./far-end.js";
import type { LineFaults } from "./faults.js";
import { Wire } from "./wire.js";

export type Direction = "from-host" | "to-host";

/** Sees bytes on their way, and returns them, others in their place, or undefined to lose them. */
export type Interceptor = (bytes: Uint8Array, direction: Direction) => Uint8Array | undefined;

interface CableParts {
  settings: SimulatorSettings;
  faults: LineFaults;
  intercept: Interceptor;
  /** Hands bytes to the modules on the line. */
  deliver(bytes: Uint8Array): void;
  cut(): void;
}

/** What a host at the wrong rate hears for each thing it says: as much as one response. */
const GARBLED_ANSWER_BYTES = 2;

/** The line to one attached host. What is on it when it is unplugged is lost. */
export class Cable {
  private readonly wires: Record<Direction, Wire>;
  private plugged = true;

  constructor(
    readonly host: Host,
    private readonly parts: CableParts,
  ) {
    const { settings } = parts;
    const byteMs = byteMsOf(settings);
    const embedsResponses = settings.embeddedResponses && settings.duplex === "full";
    this.wires = {
      "from-host": new Wire({ byteMs, embedsResponses: false }, parts.deliver),
      "to-host": new Wire({ byteMs, embedsResponses }, (bytes) => host.data(bytes)),
    };
  }

  send(direction: Direction, written: Uint8Array): void {
    const { faults, settings } = this.parts;
    if (!this.plugged) return;
    let bytes = this.parts.intercept(written, direction);
    if (faults.strikes("disconnect")) this.parts.cut();
    if (!bytes || !this.plugged || faults.strikes("drop")) return;
    if (faults.strikes("corrupt")) bytes = faults.flipBit(bytes);
    if (this.isMismatched()) {
      bytes = faults.garble(bytes.length);
      if (direction === "from-host") this.send("to-host", faults.garble(GARBLED_ANSWER_BYTES));
    }
    if (settings.echoes && direction === "from-host") this.wires["to-host"].write(bytes, performance.now());
    const readyAt =
      performance.now() - this.wires[direction === "to-host" ? "from-host" : "to-host"].takeLatenessMs();
    this.wires[direction].write(bytes, readyAt + settings.lineDelayMs + faults.holdMs("delay"));
  }

  unplug(): void {
    this.plugged = false;
    for (const wire of Object.values(this.wires)) wire.stop();
  }

  private isMismatched(): boolean {
    const theirs = this.host.settings;
    const { baudRate, parity } = this.parts.settings;
    // An unpaced line suits every rate.
    return (
      theirs !== undefined && (theirs.parity !== parity || (baudRate > 0 && theirs.baudRate !== baudRate))
    );
  }
}
