import type { PreparedWrite, WriteStep } from "@kf2/addressing";
import { LocalStation } from "../plant/local-station.js";
import type { WriteGroup, WriteTarget } from "./write-targets.js";

type WordsStep = WriteStep & { kind: "words" };

/** The gateway's own table has no packets. This bounds the entries that one of its commits holds. */
const MAX_LOCAL_WORDS = 128;

/** The one run of whole words that a write consists of, if it does. Bits and structures are never merged. */
function runOf({ area, steps: [step, ...others] }: PreparedWrite): WordsStep | undefined {
  return step?.kind === "words" && others.length === 0 && !area.anchored ? step : undefined;
}

function endOf({ start, data }: WordsStep): number {
  return start + data.length / 2;
}

/** Whether `next` starts where the group ends, and all of them fit one command. */
function continues(group: WriteGroup, next: WriteTarget): boolean {
  const [{ station, write }] = group;
  const [first, last, run] = [write, (group.at(-1) as WriteTarget).write, next.write].map(runOf);
  if (!first || !last || !run || next.station !== station || next.write.area.key !== write.area.key)
    return false;
  const room =
    station instanceof LocalStation ? MAX_LOCAL_WORDS : station.maxWriteWords(write.area, first.start);
  return run.start === endOf(last) && run.unitWords === first.unitWords && endOf(run) - first.start <= room;
}

/** Groups targets that are next to each other both in the list and in one file. It keeps their order, and fills no gap. */
export function mergeAdjacent(targets: readonly WriteTarget[]): WriteGroup[] {
  const groups: [WriteTarget, ...WriteTarget[]][] = [];
  for (const target of targets) {
    const group = groups.at(-1);
    if (group && continues(group, target)) group.push(target);
    else groups.push([target]);
  }
  return groups;
}

/** The write that carries a whole group. */
export function joined(group: WriteGroup): PreparedWrite {
  const [{ write }] = group;
  if (group.length === 1) return write;
  const runs = group.map((target) => runOf(target.write) as WordsStep);
  const elements = runs.reduce((sum, run) => sum + run.elements, 0);
  const data = Uint8Array.from(Buffer.concat(runs.map((run) => run.data)));
  return { ...write, elements, steps: [{ ...(runs[0] as WordsStep), data, elements }] };
}
