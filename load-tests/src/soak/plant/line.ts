import { formatStationNumber } from "@kf2/addressing";
import { decodeMessage, type Message } from "@kf2/pccc-commands";
import type { Execution } from "@kf2/simulator";
import { Random } from "../../support/random.js";
import type { History } from "../history.js";
import { Controller } from "./controller.js";
import { effectsOf } from "./families.js";
import { isCommit, type LinePlan, MACHINE, type StationPlan, stationsOn } from "./layout.js";
import type { Values } from "./values.js";

/** Of the ports that do not keep the defaults. */
export const REQUEST_TIMEOUT_MS = 2000;
/** In ACK timeouts. A stall may outlast every ENQ, and a slow reply is still in time. */
export const TIMES = { stall: 5, slowReply: 4, replyTimeout: 8, lateReply: 12 };
/** The module's, on a line with the defaults. Stalls and slow replies then outlast the timeouts that the gateway learns. */
const UNHURRIED_ACK_MS = 300;
/** Of write commands. */
const REFUSAL_RATE = 0.02;
/** Of the later packets of a long write, so that even a short run has partial ones. */
const LATER_REFUSAL_RATE = 0.2;
/** Of the writes that turn a commit bit on. */
const LATE_REPLY_RATE = 0.15;
/** Of all commands: the station is off the highway for this one. */
const ABSENCE_RATE = 0.003;
const MOVE_MS = 500;

export interface LineOptions {
  readonly seed: number;
  readonly operations: number;
  /** Of both ends. The other timeouts and the delays are multiples of it. */
  readonly ackTimeoutMs: number;
  readonly detectDuplicates: boolean;
}

/** The simulated end of one port: its stations and its faults. */
export abstract class FaultyLine {
  readonly controllers: Controller[];
  /** The simulated module's. */
  readonly ackTimeoutMs: number;
  /** When its cable was pulled, while it is out. */
  deadSince: number | undefined;
  /** Commands that have reached a station. */
  commands = 0;
  protected readonly random: Random;
  private readonly clock: NodeJS.Timeout;
  private isCalm = false;

  constructor(
    readonly plan: LinePlan,
    options: LineOptions,
    protected readonly history: History,
    values: Values,
  ) {
    this.ackTimeoutMs = plan.hasDefaults ? UNHURRIED_ACK_MS : options.ackTimeoutMs;
    this.random = new Random(options.seed, `line ${plan.name}`);
    const refusesWrite = (isLaterPacket: boolean): boolean =>
      this.strikes(isLaterPacket ? LATER_REFUSAL_RATE : REFUSAL_RATE, "refusals by a station");
    this.controllers = stationsOn(plan).map(
      (station) => new Controller(station, history, values, this.random, refusesWrite),
    );
    this.clock = setInterval(() => {
      for (const controller of this.controllers) controller.move();
    }, MOVE_MS);
  }

  /** Serves the line on loopback or a pty, and returns the gateway's configuration for its port. */
  abstract listen(): Promise<PortConfig>;

  abstract close(): Promise<void>;

  /** Pulls its cable, or puts it back. */
  setDead(isDead: boolean): void {
    this.deadSince = isDead ? performance.now() : undefined;
  }

  /** Ends the random faults, and stops the moving words. */
  calm(): void {
    this.isCalm = true;
    clearInterval(this.clock);
  }

  /** What a word holds at this moment. */
  peek({ number }: StationPlan, word: number): number | undefined {
    return this.controllerAt(number)?.peek(word)[0];
  }

  /** For a port that does not keep the defaults. */
  protected get timeouts(): object {
    return { replyTimeoutMs: TIMES.replyTimeout * this.ackTimeoutMs, requestTimeoutMs: REQUEST_TIMEOUT_MS };
  }

  /** `via` is the KF2 that the stations are behind, apart from those that are slaves themselves. */
  protected stationsConfig(via?: string): PortConfig["stations"] {
    return Object.fromEntries(
      this.controllers.map(({ plan: { name, number, family, isSlave } }) => [
        name,
        { number: formatStationNumber(number), family, writable: ["*"], via: isSlave ? undefined : via },
      ]),
    );
  }

  protected controllerAt(number: number): Controller | undefined {
    return this.controllers.find(({ plan }) => plan.number === number);
  }

  /** Whether it is off the highway for the command that has just come. */
  protected isAbsent({ deadSince }: Controller): boolean {
    return deadSince !== undefined || this.strikes(ABSENCE_RATE, "absences of a station");
  }

  protected isReplyLate({ plan }: Controller, command: Message): boolean {
    const [effect] = effectsOf(command, plan.family);
    const commits = effect?.word === MACHINE.handshake.word && isCommit(effect.values[0] as number);
    return commits && this.strikes(LATE_REPLY_RATE, "late replies to a commit");
  }

  protected record({ station, command, reply }: Execution): void {
    this.commands++;
    const controller = this.controllerAt(station);
    if (!controller || !reply || decodeMessage(reply).sts !== 0) return;
    controller.executed(decodeMessage(command));
    if (!this.isCalm) controller.move();
  }

  protected strikes(rate: number, event: string): boolean {
    const hasStruck = !this.isCalm && this.random.chance(rate);
    if (hasStruck) this.history.count(event);
    return hasStruck;
  }
}

export interface PortConfig {
  readonly stations: Record<string, { writable?: string[] }>;
  [key: string]: unknown;
}
