// A change of program is told in the journal, but the backup that shows it is a file. No one commit holds both.
import type { ImageComparison } from "@kf2/highway";
import type { Ending, Journal, JournalEntry, NewEntry } from "../../core/journal/index.js";
import type { StationName } from "./archive/archive.js";
import { type Kept, previousOf } from "./archive/index-file.js";

const MAX_PARTS_NAMED = 10;

export function describeChange(
  { port, station }: StationName,
  id: string,
  comparison?: ImageComparison,
): string {
  const parts = (comparison?.differences ?? [])
    .filter(({ kind }) => kind === "program")
    .slice(0, MAX_PARTS_NAMED)
    .map(({ part, words }) => `${part}: ${words} ${words === 1 ? "word" : "words"}`);
  return (
    `The program has changed since the backup before ${id}${parts.length > 0 ? ` (${parts.join("; ")})` : ""}. ` +
    `Find out who changed it; \`kf2 diff ${port}/${station} ${id}\` shows where.`
  );
}

export function changeEntry(
  place: StationName,
  backup: string,
  previous: string | undefined,
  comparison?: ImageComparison,
): NewEntry & Ending {
  const detail = describeChange(place, backup, comparison);
  return { type: "program", ...place, outcome: "changed", programChanged: true, backup, previous, detail };
}

/**
 * Records the changes that a kill has kept out of the journal. Such a kill comes before the upload's end is
 * recorded, so only recent uploads with the outcome `unknown` need a look.
 */
export async function recordMissedChanges(
  journal: Pick<Journal, "list" | "appendEventually">,
  keptOf: (place: StationName) => Promise<readonly Kept[]>,
): Promise<void> {
  const { entries } = await journal.list({ types: ["transfer", "program"], newestFirst: true });
  const recorded = new Set(entries.map(({ port, station, backup }) => `${port}/${station}/${backup}`));
  for (const end of entries.toReversed()) {
    const start = entries.find(({ seq }) => seq === end.startSeq);
    if (!start || end.direction !== "upload" || end.outcome !== "unknown") continue;
    const place = { port: end.port, station: end.station as string };
    const backups = await keptOf(place);
    for (const backup of backups) {
      if (!backup.programChanged || !wasMadeBetween(backup, start, end)) continue;
      if (!recorded.has(`${place.port}/${place.station}/${backup.id}`))
        await journal.appendEventually(changeEntry(place, backup.id, previousOf(backups, backup)?.id));
    }
  }
}

function wasMadeBetween({ created }: Kept, start: JournalEntry, end: JournalEntry): boolean {
  return created >= start.timestamp && created <= end.timestamp;
}
