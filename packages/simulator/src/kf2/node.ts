import { LinkDriver, type LinkLimits, type Outgoing } from "@kf2/df1-link";
import { decodeMessage, type Message, REPLY_BIT } from "@kf2/pccc-commands";
import type { Interceptor } from "../line/cable.js";
import { byteMsOf, type SimulatorSettings } from "../options.js";
import { Timers } from "../timers.js";
import type { Answer, SimulatedPlant } from "./plant.js";
import { StationCommands } from "./station-commands.js";

export interface NodeParts {
  settings: SimulatorSettings;
  plant: SimulatedPlant;
  intercept: Interceptor;
  write(bytes: Uint8Array): void;
}

interface Queued extends Outgoing {
  settled(failure?: string): void;
}

/** DF1 manual 7-25. */
const DEFAULT_ENQ_LIMIT = 10;

/** A device on the serial line: its link, its few buffers, and its queue of messages for the host. */
export abstract class LineNode {
  readonly link: LinkDriver<Queued>;
  readonly commands = new StationCommands((command, settled) => this.send(command, settled));
  private readonly timers = new Timers();
  private readonly queue: Queued[] = [];
  private buffersInUse = 0;

  constructor(
    readonly number: number,
    protected readonly parts: NodeParts,
  ) {
    const { settings } = parts;
    const limits: LinkLimits = {
      ...settings.limits,
      enqLimit: settings.limits.enqLimit ?? DEFAULT_ENQ_LIMIT,
    };
    this.link = new LinkDriver<Queued>(
      {
        role: settings.duplex === "full" ? "full" : "slave",
        station: number,
        check: settings.check,
        byteMs: byteMsOf(settings),
        detectDuplicates: settings.detectDuplicates,
        ...limits,
      },
      {
        next: () => this.queue.shift(),
        acknowledged: (queued) => queued.settled(),
        failed: (queued, reason) => queued.settled(reason),
        received: (message) => this.onMessage(message),
      },
      parts.write,
    );
    this.link.open();
  }

  /** Whether that station's messages pass through this node. */
  abstract serves(station: number): boolean;

  /** The DST by which its stations know the host. */
  abstract readonly hostNumber: number;

  protected abstract answer(command: Message): Answer;

  /** It goes deaf and forgets what it held; `link.open()` brings it back. */
  powerOff(): void {
    this.link.close();
    this.timers.clear();
    for (const queued of this.queue.splice(0)) queued.settled("reset");
    this.commands.abandon();
    this.buffersInUse = 0;
  }

  private onMessage(received: Uint8Array): boolean {
    const isReply = (decodeMessage(received).cmd & REPLY_BIT) !== 0;
    if (!isReply && this.buffersInUse >= this.parts.settings.buffers) return false;
    const bytes = this.parts.intercept(received, "from-host");
    if (bytes && isReply) this.commands.onReply(decodeMessage(bytes));
    else if (bytes) this.onCommand(decodeMessage(bytes));
    return true;
  }

  private onCommand(command: Message): void {
    const { reply, afterMs } = this.answer(command);
    const freeBuffer = (): void => {
      this.buffersInUse = Math.max(this.buffersInUse - 1, 0);
    };
    this.buffersInUse++;
    this.timers.after(afterMs, () => (reply ? this.send(reply, freeBuffer) : freeBuffer()));
  }

  private send(outbound: Uint8Array, settled: Queued["settled"]): void {
    const message = this.parts.intercept(outbound, "to-host");
    if (!message) {
      settled();
      return;
    }
    this.queue.push({ message, settled });
    this.link.wake();
  }
}
