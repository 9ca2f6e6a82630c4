// The command line and the console describe a recipe's journal entries in the same words.
import type { JournalEntry } from "./types/index.js";

/** Says how far a recipe came, or which recipe a write belongs to. Any other entry gives undefined. */
export function recipeSummary(entry: JournalEntry): string | undefined {
  const { type, step, startSeq } = entry;
  if (type === "recipe") return progressOf(entry);
  return step && `${step === "commit" ? "The commit" : "An item"} of the recipe in entry ${startSeq}.`;
}

function progressOf({ items, itemsWritten, verified, committed, accepted }: JournalEntry): string {
  const all = `${items} item${items === 1 ? "" : "s"}`;
  const facts = [
    itemsWritten === undefined ? all : `${itemsWritten} of ${all} written`,
    verified && "verified",
    committed === "unknown"
      ? "commit unknown"
      : committed === false
        ? "not committed"
        : committed && "committed",
    accepted === null ? "not seen to be accepted" : accepted && "accepted",
  ];
  return facts.filter(Boolean).join(", ");
}
