import { encodeMessage, type Message } from "@kf2/pccc-commands";
import type { LineFaults } from "../line/faults.js";
import type { SimulatedStation } from "../station.js";

export interface StationCondition {
  /**
   * "absent": the KF2 answers STS 02 for it; a KF2 or slave that is absent says nothing at all.
   * "silent": it takes commands but neither executes nor answers them.
   */
  presence: "present" | "absent" | "silent";
  latencyMs: number;
}

/** One command that reached a station, which may still have refused it: see the reply's STS. */
export interface Execution {
  station: number;
  command: Uint8Array;
  reply: Uint8Array | undefined;
}

/** What comes of a command, and when. */
export interface Answer {
  reply: Uint8Array | undefined;
  afterMs: number;
}

const MAX_RECORDED = 1000;

/** The condition of every station, and the record of what they did. */
export class SimulatedPlant {
  readonly executions: Execution[] = [];
  private readonly conditions = new Map<number, StationCondition>();

  constructor(
    private readonly latencyMs: number,
    private readonly faults: LineFaults,
    private readonly onExecute: (execution: Execution) => void,
  ) {}

  condition(station: number): StationCondition {
    return this.conditions.get(station) ?? { presence: "present", latencyMs: this.latencyMs };
  }

  setCondition(station: number, changes: Partial<StationCondition>): void {
    this.conditions.set(station, { ...this.condition(station), ...changes });
  }

  /** The command takes effect at once; only its reply is late. */
  execute(station: SimulatedStation, message: Message): Answer {
    const { presence, latencyMs } = this.condition(station.number);
    if (presence !== "present") return { reply: undefined, afterMs: latencyMs };
    const command = encodeMessage(message);
    const execution = { station: station.number, command, reply: station.execute(command) };
    if (this.executions.push(execution) > MAX_RECORDED) this.executions.shift();
    this.onExecute(execution);
    return { reply: execution.reply, afterMs: latencyMs + this.faults.holdMs("reorder") };
  }
}
