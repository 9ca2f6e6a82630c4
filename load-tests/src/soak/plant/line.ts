import { formatStationNumber } from "@kf2/addressing";
import { decodeMessage, REPLY_BIT } from "@kf2/pccc-commands";
import { type Direction, type Execution, Simulator, type Station } from "@kf2/simulator";
import { Random } from "../../support/random.js";
import type { History } from "../history.js";
import { Controller } from "./controller.js";
import { effectsOf } from "./families.js";
import {
  isCommit,
  KF2_NUMBER,
  type LinePlan,
  MACHINE,
  SLOTS,
  type StationPlan,
  stationsOn,
} from "./layout.js";
import { serve, type Way } from "./transports.js";
import type { Values } from "./values.js";

/** Of the ports that do not keep the defaults. */
export const REQUEST_TIMEOUT_MS = 2000;
/** In ACK timeouts. A stall may outlast every ENQ, and a slow reply is still in time. */
const TIMES = { stall: 5, slowReply: 4, replyTimeout: 8, lateReply: 12 };
/** The module's, on a line with the defaults. Stalls and slow replies then outlast the timeouts that the gateway learns. */
const UNHURRIED_ACK_MS = 300;
const BAUD_RATES = { paced: 19_200, unpaced: 115_200 };
/** Each is drawn for every write to the line, in both directions. */
const LINE_FAULTS = { corrupt: 0.004, drop: 0.003, delay: 0.001, reorder: 0.02 };
/** With the defaults a lost byte costs 3 s, and at the full rates such a line would carry next to nothing. */
const DEFAULT_LINE_FAULTS = { corrupt: 0.001, drop: 0.0005, delay: 0.002, reorder: 0.01 };
const DISCONNECT_RATE = 0.0002;
/** Of write commands. */
const REFUSAL_RATE = 0.02;
/** Of the later packets of a long write, so that even a short run has partial ones. */
const LATER_REFUSAL_RATE = 0.2;
const LOST_ACK_RATE = 0.02;
/** Of the writes that turn a commit bit on. */
const LATE_REPLY_RATE = 0.15;
/** Of all commands: the station is off the highway for this one. */
const ABSENCE_RATE = 0.003;
const MOVE_MS = 500;
const NOISE = 0xaa;
const [DLE, SOH, ENQ] = [0x10, 0x01, 0x05];

export interface LineOptions {
  readonly seed: number;
  readonly operations: number;
  /** Of both ends. The other timeouts and the delays are multiples of it. */
  readonly ackTimeoutMs: number;
  readonly detectDuplicates: boolean;
}

/** The simulated end of one port: its stations and its faults. */
export class FaultyLine {
  readonly simulator: Simulator;
  readonly controllers: Controller[];
  /** The simulated module's. */
  readonly ackTimeoutMs: number;
  /** When its cable was pulled, while it is out. */
  deadSince: number | undefined;
  /** Commands that have reached a station. */
  commands = 0;
  private readonly random: Random;
  private readonly clock: NodeJS.Timeout;
  private way: Way | undefined;
  private isCalm = false;
  /** The direction whose next bytes are to be spoiled. */
  private ambush: Direction | undefined;
  private readonly faultsCounted = new Map<string, number>();

  constructor(
    readonly plan: LinePlan,
    options: LineOptions,
    private readonly history: History,
    values: Values,
  ) {
    const { name, duplex, hasDefaults } = plan;
    this.ackTimeoutMs = hasDefaults ? UNHURRIED_ACK_MS : options.ackTimeoutMs;
    this.random = new Random(options.seed, `line ${name}`);
    const refusesWrite = (isLaterPacket: boolean): boolean =>
      this.strikes(isLaterPacket ? LATER_REFUSAL_RATE : REFUSAL_RATE, "refusals by a station");
    this.controllers = stationsOn(plan).map(
      (station) => new Controller(station, history, values, this.random, refusesWrite),
    );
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
    this.clock = setInterval(() => {
      for (const controller of this.controllers) controller.move();
    }, MOVE_MS);
  }

  /** Serves the line on loopback or a pty, and returns the gateway's configuration for its port. */
  async listen(): Promise<PortConfig> {
    const { transport, duplex, hasDefaults } = this.plan;
    const { ackTimeoutMs } = this;
    this.way = await serve(this.simulator, transport, hasDefaults ? BAUD_RATES.paced : BAUD_RATES.unpaced);
    const via = duplex === "half" ? formatStationNumber(KF2_NUMBER) : undefined;
    const stations = this.controllers.map(({ plan: { name, number, family, isSlave } }) => [
      name,
      { number: formatStationNumber(number), family, writable: ["*"], via: isSlave ? undefined : via },
    ]);
    const slots = SLOTS * stations.length;
    const link = { duplex, check: "crc" };
    const timeouts = {
      link: { ...link, ackTimeoutMs },
      replyTimeoutMs: TIMES.replyTimeout * ackTimeoutMs,
      requestTimeoutMs: REQUEST_TIMEOUT_MS,
    };
    return {
      transport: this.way.config,
      ...(hasDefaults ? { link } : timeouts),
      dataTable: { N7: slots, plc2: slots },
      stations: Object.fromEntries(stations),
    };
  }

  /** Ends the random faults, and stops the moving words. */
  calm(): void {
    this.isCalm = true;
    clearInterval(this.clock);
    this.simulator.setFaults({});
  }

  async close(): Promise<void> {
    this.calm();
    await this.simulator.close();
    await this.way?.close();
  }

  /** What a word holds at this moment. */
  peek({ number }: StationPlan, word: number): number | undefined {
    return this.controllerAt(number)?.peek(word)[0];
  }

  /** Brings the history's counts up to the simulator's. */
  countLineFaults(): void {
    for (const [fault, total] of Object.entries(this.simulator.faultsInjected)) {
      const news = total - (this.faultsCounted.get(fault) ?? 0);
      this.history.count(`line faults: ${fault}, ${this.plan.duplex}-duplex`, news);
      this.faultsCounted.set(fault, total);
    }
  }

  private controllerAt(number: number): Controller | undefined {
    return this.controllers.find(({ plan }) => plan.number === number);
  }

  /**
   * Chance seldom makes the gateway retransmit a write that has arrived. This does: the ACK is lost, the reply
   * is slow, and noise turns the answer to the ENQ into a NAK (KF2 manual 4-18).
   */
  private prepareFor(bytes: Uint8Array): void {
    const command = decodeMessage(bytes);
    const controller = this.controllerAt(command.dst);
    if (!controller || command.cmd & REPLY_BIT) return;
    const { plan, deadSince } = controller;
    const isAbsent =
      !plan.isSlave && (deadSince !== undefined || this.strikes(ABSENCE_RATE, "absences of a station"));
    const [effect] = effectsOf(command, plan.family);
    const commits = effect?.word === MACHINE.handshake.word && isCommit(effect.values[0] as number);
    const isLate = commits && this.strikes(LATE_REPLY_RATE, "late replies to a commit");
    const losesAck = effect !== undefined && this.strikes(LOST_ACK_RATE, "lost ACKs of writes");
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

  private record({ station, command, reply }: Execution): void {
    this.commands++;
    const controller = this.controllerAt(station);
    if (!controller || !reply || decodeMessage(reply).sts !== 0) return;
    controller.executed(decodeMessage(command));
    if (!this.isCalm) controller.move();
  }

  private strikes(rate: number, event: string): boolean {
    const hasStruck = !this.isCalm && this.random.chance(rate);
    if (hasStruck) this.history.count(event);
    return hasStruck;
  }
}

export interface PortConfig {
  readonly stations: Record<string, { writable?: string[] }>;
  [key: string]: unknown;
}
