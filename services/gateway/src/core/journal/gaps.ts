import type { JournalGap } from "./entry.js";
import { parseId } from "./ids.js";

export function gapRemoved(after: number, removedThrough: number): JournalGap {
  const detail = `Retention has removed entries ${after + 1} to ${removedThrough}. Raise journal.maxAgeDays or journal.maxSizeMb to keep more.`;
  return { type: "gap", after, resumesAfter: removedThrough, detail };
}

export function gapBeyond(after: number, lastSeq: number): JournalGap {
  const detail = `This journal ends at entry ${lastSeq}, before ${after}: that number is from another gateway, or dataDir was replaced.`;
  return { type: "gap", after, resumesAfter: lastSeq, detail };
}

export function gapUnknownId(id: string, resumesAfter: number): JournalGap {
  const detail =
    `This journal has no entry ${id}: retention has removed it, the journal was restored from a copy, or the id is from ` +
    `another gateway. What follows are the entries after ${resumesAfter}, which are all that it has from that time on.`;
  return { type: "gap", after: parseId(id).seq, resumesAfter, detail };
}
