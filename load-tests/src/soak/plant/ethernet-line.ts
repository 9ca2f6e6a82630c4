import { decodeMessage } from "@kf2/pccc-commands";
import { EthernetSimulator } from "@kf2/simulator";
import { effectsOf } from "./families.js";
import { FaultyLine, type PortConfig, TIMES } from "./line.js";
import { RECONNECT } from "./transports.js";

/** The first is drawn for a command on its way in, and the others for one that has arrived. */
export const ETHERNET_FAULTS = [
  "resets before a command",
  "resets before a reply",
  "lost replies",
  "stalls",
] as const;
/** Of each fault. Writes meet more of them, so that even a short run has some. */
const RATES = { read: 0.001, write: 0.015 };
const LATENCY_MS = 10;
const DHRIO = { slot: 3, channel: "A" } as const;

/** A controller on Ethernet, or a DH+ network behind a DHRIO. */
export class EthernetLine extends FaultyLine {
  private readonly target = {
    type: this.plan.ethernet === "csp" ? ("csp" as const) : ("ethernet-ip" as const),
    dhrio: this.plan.ethernet === "dhrio" ? DHRIO : undefined,
  };
  private readonly simulator = new EthernetSimulator({
    ...this.target,
    stations: this.controllers.map(({ station }) => station),
  });
  private stall: NodeJS.Timeout | undefined;
  /** The commands whose replies are to meet a fault, by transaction number. */
  private readonly doomed = new Map<number, (typeof ETHERNET_FAULTS)[number]>();

  async listen(): Promise<PortConfig> {
    const { simulator } = this;
    simulator.onExecute = (execution) => this.record(execution);
    simulator.interceptMessage = (bytes, direction) =>
      (direction === "from-host" ? this.passesCommand(bytes) : this.passesReply(bytes)) ? bytes : undefined;
    const { host, port } = await simulator.listen();
    return {
      transport: { ...this.target, host, port, reconnect: RECONNECT },
      window: this.plan.ethernet === "direct" ? 4 : undefined,
      ...this.timeouts,
      stations: this.stationsConfig(),
    };
  }

  /** TCP keeps what was sent while the cable is out, and delivers it afterward unless the socket has been reset. */
  override setDead(isDead: boolean): void {
    super.setDead(isDead);
    this.updateStall();
  }

  async close(): Promise<void> {
    this.calm();
    clearTimeout(this.stall);
    await this.simulator.close();
  }

  private passesCommand(bytes: Uint8Array): boolean {
    const command = decodeMessage(bytes);
    const controller = this.controllerAt(command.dst);
    if (!controller) return true;
    const isGone = this.isAbsent(controller);
    this.simulator.setStation(command.dst, {
      presence: isGone ? (this.target.dhrio ? "absent" : "silent") : "present",
      latencyMs: this.isReplyLate(controller, command) ? TIMES.lateReply * this.ackTimeoutMs : LATENCY_MS,
    });
    const kind = effectsOf(command, controller.plan.family).length > 0 ? "write" : "read";
    const fault = ETHERNET_FAULTS.find((each) => this.strikes(RATES[kind], `${each}, ${this.plan.name}`));
    this.doomed.delete(command.tns);
    if (!fault) return true;
    if (kind === "write") this.history.count(`${fault}, writes on Ethernet`);
    if (fault === "resets before a command") this.simulator.disconnect();
    else this.doomed.set(command.tns, fault);
    return fault !== "resets before a command";
  }

  private passesReply(bytes: Uint8Array): boolean {
    const { tns } = decodeMessage(bytes);
    const fault = this.doomed.get(tns);
    this.doomed.delete(tns);
    if (fault === "resets before a reply") this.simulator.disconnect();
    if (fault === "stalls" && !this.stall) {
      // Some end in time for the reply, and some do not.
      const stallMs = this.random.below(TIMES.lateReply * this.ackTimeoutMs);
      this.stall = setTimeout(() => {
        this.stall = undefined;
        this.updateStall();
      }, stallMs);
      this.updateStall();
    }
    return fault === undefined || fault === "stalls";
  }

  private updateStall(): void {
    this.simulator.setStalled(this.stall !== undefined || this.deadSince !== undefined);
  }
}
