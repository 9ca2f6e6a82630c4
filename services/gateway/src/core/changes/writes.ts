import type { WriteResult } from "@kf2/highway";
import type { ArrivalTime } from "../arrival-clock.js";
import type { Names } from "../plant/plant.js";
import { type Outcome, type Problem, problemAt, problemOf } from "../problem.js";
import type { Caller } from "./caller.js";
import type { Changes } from "./changes.js";
import type { Lock } from "./locks.js";
import { joined, mergeAdjacent } from "./merge.js";
import { permitWrite, type WriteGroup, type WriteTarget, writeSetOf } from "./write-targets.js";

export interface WriteReport {
  readonly tag: string | undefined;
  readonly address: string;
  readonly outcome: Outcome;
  /** How many of the values are certainly written. */
  readonly elements: number;
  readonly problem?: Problem;
}

export interface BatchReport {
  readonly outcome: Outcome;
  readonly reports: WriteReport[];
}

export interface BatchOptions {
  /** Adjacent targets share a command. */
  readonly merge?: boolean | undefined;
  /** The lock of the longer request that the batch is a step of. */
  readonly lock?: Lock;
  /** Further members for the journal entry of each write. */
  readonly trail?: object;
}

/** Carries out write requests. */
export class Writes {
  constructor(
    private readonly names: Names,
    private readonly changes: Changes,
    private readonly arrivalTime: ArrivalTime,
  ) {}

  /** Writes in order, and stops at the first failure. No other request writes these addresses meanwhile. */
  async writeAll(
    targets: readonly WriteTarget[],
    caller: Caller,
    options: BatchOptions = {},
  ): Promise<BatchReport> {
    const groups = options.merge ? mergeAdjacent(targets) : targets.map((target): WriteGroup => [target]);
    const lock = options.lock ?? this.changes.lock(writeSetOf(targets), caller, groups.length === 1);
    const reports: WriteReport[] = [];
    let { arrivedAt } = caller;
    try {
      for (const group of groups) {
        const isFirst = reports.length === 0;
        reports.push(...(await this.writeGroup(group, { ...caller, arrivedAt }, { ...options, lock })));
        const { outcome } = reports.at(-1) as WriteReport;
        if (outcome !== "written") {
          const rest = targets.slice(reports.length).map(unsent);
          return {
            outcome: isFirst || outcome === "unknown" ? outcome : "partial",
            reports: reports.concat(rest),
          };
        }
        // A batch is given time for as long as it makes progress. A reply that lay waiting is not new progress.
        arrivedAt = this.arrivalTime();
      }
      return { outcome: "written", reports };
    } finally {
      if (!options.lock) lock.release();
    }
  }

  private async writeGroup(
    group: WriteGroup,
    caller: Caller,
    { lock, trail }: BatchOptions,
  ): Promise<WriteReport[]> {
    const [{ port, station }] = group;
    try {
      return await this.changes.perform<WriteReport[]>(
        {
          role: "write",
          timeoutMs: port.requestTimeoutMs,
          entries: group.map(({ entry }) => ({ ...entry, ...trail })),
          permit: () => {
            for (const target of group) permitWrite(this.names, target);
          },
          async send(sendBy) {
            const result = await station.write(joined(group), sendBy);
            return group.map((target) => reportOf(target, result, nameOf(group)));
          },
          endingOf(reports, index) {
            const { outcome, elements, problem } = reports[index] as WriteReport;
            return { outcome, elements, error: problem?.view };
          },
        },
        caller,
        lock,
      );
    } catch (error) {
      const problem = problemOf(error);
      return group.map((target) => ({
        ...unsent(target),
        outcome: problem.facts.outcome ?? "not-sent",
        problem,
      }));
    }
  }
}

export function unsent({ tag, write }: WriteTarget): WriteReport {
  return { tag: tag?.name, address: write.address, outcome: "not-sent", elements: 0 };
}

/** A station does not say which word of a command it objects to. */
function nameOf([first, ...others]: WriteGroup): string {
  const last = others.at(-1);
  return last ? `The merged write of ${first.write.address} to ${last.write.address}` : first.write.address;
}

/** Targets that share a command share its outcome. `subject` is what an error calls that command. */
function reportOf(target: WriteTarget, result: WriteResult, subject: string): WriteReport {
  const elements = Math.min(result.written, target.write.elements);
  const report = { ...unsent(target), outcome: result.outcome, elements };
  return "error" in result ? { ...report, problem: problemAt(subject, result.error) } : report;
}
