import { formatStationNumber } from "@kf2/addressing";
import { decodeMessage, REPLY_BIT } from "@kf2/pccc-commands";
import { type Direction, Simulator, type Station } from "@kf2/simulator";
import type { History } from "../history.js";
import { effectsOf } from "./families.js";
import { KF2_NUMBER, type LinePlan, SLOTS } from "./layout.js";
import { FaultyLine, type LineOptions, type PortConfig, TIMES } from "./line.js";
import { serve, type Way } from "./transports.js";
import type { Values } from "./values.js";

const BAUD_RATES = { paced: 19_200, unpaced: 115_200 };
/** Each is drawn for every write to the line, in both directions. */
const LINE_FAULTS = { corrupt: 0.004, drop: 0.003, delay: 0.001, reorder: 0.02 };
/** With the defaults a lost byte costs 3 s, and at the full rates such a line would carry next to nothing. */
const DEFAULT_LINE_FAULTS = { corrupt: 0.001, drop: 0.0005, delay: 0.002, reorder: 0.01 };
const DISCONNECT_RATE = 0.0002;
/** Of write commands. */
const LOST_ACK_RATE = 0.02;
const NOISE = 0xaa;
const [DLE, SOH, ENQ] = [0x10, 0x01, 0x05];

/** A KF2 or a half-duplex line of slaves, on a serial line. */
export class Df1Line extends FaultyLine {
  readonly simulator: Simulator;
  private way: Way | undefined;
  /** The direction whose next bytes are to be spoiled. */
  private ambush: Direction | undefined;
  private readonly faultsCounted = new Map<string, number>();

  constructor(plan: LinePlan, options: LineOptions, history: History, values: Values) {
    super(plan, options, history, values);
    const { duplex, hasDefaults } = plan;
    const stations = (areSlaves: boolean): Station[] =>
      this.controllers.filter(({ plan }) => plan.isSlave === areSlaves).map(({ station }) => station);
    this.simulator = new Simulator({
      station: KF2_NUMBER,
      stations: stations(false),
      slaves: stations(true),
      duplex,
      check: "crc",
      baudRate: hasDefaults ? BAUD_RATES.paced : 0,
      // A master polls without pause, which on an instant line would take a whole core.
      lineDelayMs: duplex === "half" ? 1 : 0,
      absentDelayMs: 5,
      // A real KF2 keeps asking for long enough to meet the successor of a killed gateway.
      limits: { ackTimeoutMs: this.ackTimeoutMs, enqLimit: 255 },
      faults: {
        ...(hasDefaults ? DEFAULT_LINE_FAULTS : LINE_FAULTS),
        delayMs: TIMES.stall * this.ackTimeoutMs,
        // Cuts are slow to mend and so rare, but even a short run needs a few.
        disconnect: Math.max(DISCONNECT_RATE, 1 / options.operations),
      },
      seed: this.random.below(2 ** 31),
      detectDuplicates: options.detectDuplicates,
    });
    this.simulator.onExecute = (execution) => this.record(execution);
    this.simulator.interceptBytes = (bytes, direction) => this.spoil(bytes, direction);
    this.simulator.interceptMessage = (bytes, direction) => {
      if (direction === "from-host") this.prepareFor(bytes);
      return bytes;
    };
  }

  async listen(): Promise<PortConfig> {
    const { transport, duplex, hasDefaults } = this.plan;
    const { ackTimeoutMs } = this;
    this.way = await serve(this.simulator, transport, hasDefaults ? BAUD_RATES.paced : BAUD_RATES.unpaced);
    const via = duplex === "half" ? formatStationNumber(KF2_NUMBER) : undefined;
    const slots = SLOTS * this.controllers.length;
    const link = { duplex, check: "crc" };
    return {
      transport: this.way.config,
      ...(hasDefaults ? { link } : { link: { ...link, ackTimeoutMs }, ...this.timeouts }),
      dataTable: { N7: slots, plc2: slots },
      stations: this.stationsConfig(via),
    };
  }

  override calm(): void {
    super.calm();
    this.simulator.setFaults({});
  }

  async close(): Promise<void> {
    this.calm();
    await this.simulator.close();
    await this.way?.close();
  }

  /** Brings the history's counts up to the simulator's. */
  countLineFaults(): void {
    for (const [fault, total] of Object.entries(this.simulator.faultsInjected)) {
      const news = total - (this.faultsCounted.get(fault) ?? 0);
      this.history.count(`line faults: ${fault}, ${this.plan.duplex}-duplex`, news);
      this.faultsCounted.set(fault, total);
    }
  }

  /**
   * Chance seldom makes the gateway retransmit a write that has arrived. This does: the ACK is lost, the reply
   * is slow, and noise turns the answer to the ENQ into a NAK (KF2 manual 4-18).
   */
  private prepareFor(bytes: Uint8Array): void {
    const command = decodeMessage(bytes);
    const controller = this.controllerAt(command.dst);
    if (!controller || command.cmd & REPLY_BIT) return;
    const { plan } = controller;
    const isAbsent = !plan.isSlave && this.isAbsent(controller);
    const isLate = this.isReplyLate(controller, command);
    const losesAck =
      effectsOf(command, plan.family).length > 0 && this.strikes(LOST_ACK_RATE, "lost ACKs of writes");
    if (losesAck) this.ambush = "to-host";
    this.simulator.setStation(plan.number, {
      presence: isAbsent ? "absent" : "present",
      latencyMs: (isLate ? TIMES.lateReply : losesAck ? TIMES.slowReply : 0) * this.ackTimeoutMs,
    });
  }

  private spoil(bytes: Uint8Array, direction: Direction): Uint8Array | undefined {
    if (this.deadSince !== undefined || (direction === "from-host" && this.isForDeadSlave(bytes)))
      return undefined;
    if (direction !== this.ambush) return bytes;
    this.ambush = direction === "to-host" ? "from-host" : undefined;
    return direction === "to-host" ? undefined : Uint8Array.of(NOISE, ...bytes);
  }

  /** Such a slave is out of radio range. It keeps its power, and so its memory of the last packet. */
  private isForDeadSlave(bytes: Uint8Array): boolean {
    return this.controllers.some(
      ({ plan, deadSince }) =>
        plan.isSlave &&
        deadSince !== undefined &&
        [SOH, ENQ].some((code) => Buffer.from(bytes).includes(Buffer.from([DLE, code, plan.number]))),
    );
  }
}
