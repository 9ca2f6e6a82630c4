import type { WriteResult } from "@kf2/highway";
import type { Tag } from "../../config/index.js";
import type { ArrivalTime } from "../arrival-clock.js";
import { LocalStation } from "../plant/local-station.js";
import type { Names } from "../plant/plant.js";
import { type Outcome, Problem, problemAt, problemOf } from "../problem.js";
import { isSameData } from "../tags/values.js";
import type { Caller } from "./caller.js";
import type { Changes } from "./changes.js";
import { joined, mergeAdjacent } from "./merge.js";
import type { WriteGroup, WriteTarget } from "./write-targets.js";

export interface WriteReport {
  readonly tag: string | undefined;
  readonly address: string;
  readonly outcome: Outcome;
  /** How many of the values are certainly written. */
  readonly elements: number;
  readonly problem?: Problem;
}

/** Carries out write requests. */
export class Writes {
  constructor(
    private readonly names: Names,
    private readonly changes: Changes,
    private readonly arrivalTime: ArrivalTime,
  ) {}

  /** Writes in order, and stops at the first failure. With `merge`, adjacent targets share a command. */
  async writeAll(
    targets: readonly WriteTarget[],
    caller: Caller,
    { merge = false }: { readonly merge?: boolean | undefined } = {},
  ): Promise<{ outcome: Outcome; reports: WriteReport[] }> {
    const reports: WriteReport[] = [];
    let { arrivedAt } = caller;
    for (const group of merge ? mergeAdjacent(targets) : targets.map((target): WriteGroup => [target])) {
      const isFirst = reports.length === 0;
      reports.push(...(await this.writeGroup(group, { ...caller, arrivedAt })));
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
  }

  private async writeGroup(group: WriteGroup, caller: Caller): Promise<WriteReport[]> {
    const [{ port, station }] = group;
    const { names } = this;
    const write = joined(group);
    try {
      return await this.changes.perform<WriteReport[]>(
        {
          role: "write",
          timeoutMs: port.requestTimeoutMs,
          entries: group.map(({ entry }) => entry),
          permit() {
            port.requireCurrent(station);
            if (!(station instanceof LocalStation)) station.permitWrite(write);
            for (const { tag } of group) if (tag) requireUnmoved(names, tag);
          },
          async send(sendBy) {
            const result = await station.write(write, sendBy);
            return group.map((target) => reportOf(target, result, nameOf(group)));
          },
          endingOf(reports, index) {
            const { outcome, elements, problem } = reports[index] as WriteReport;
            return { outcome, elements, error: problem?.view };
          },
        },
        caller,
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

/** A value that was worked out for a tag is not sent once a reload has given the tag another meaning. */
function requireUnmoved({ tags }: Names, tag: Tag): void {
  const now = tags.get(tag.name);
  if (now && !now.readOnly && isSameData(now, tag)) return;
  const detail = `Tag ${tag.name} has been changed or removed in the configuration. Check it, and send the request again.`;
  throw new Problem("not-allowed", detail);
}

function unsent({ tag, write }: WriteTarget): WriteReport {
  return { tag: tag?.name, address: write.address, outcome: "not-sent", elements: 0 };
}

/** A station does not say which word of a command it objects to. */
function nameOf([first, ...others]: WriteGroup): string {
  const last = others.at(-1);
  return last ? `The merged write of ${first.write.address} to ${last.write.address}` : first.write.address;
}

/** Targets that share a command share its fate. `subject` is what an error calls that command. */
function reportOf(target: WriteTarget, result: WriteResult, subject: string): WriteReport {
  const elements = Math.min(result.written, target.write.elements);
  const report = { ...unsent(target), outcome: result.outcome, elements };
  return "error" in result ? { ...report, problem: problemAt(subject, result.error) } : report;
}
