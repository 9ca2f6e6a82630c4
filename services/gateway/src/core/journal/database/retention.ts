import type { Retention } from "../../../config/index.js";
import type { Store } from "../../storage/store.js";

/** One commit removes this many rows, which is few enough not to hold up writes. */
export const PRUNE_BATCH = 1000;
/** What an entry takes beside its details: the other columns and four index rows. */
const ROW_OVERHEAD_BYTES = 130;
const DAY_MS = 86_400_000;

/** Removes one batch of the oldest entries that are past the limits. True if more may be due. */
export async function pruneEntries(
  store: Store,
  { maxAgeDays, maxSizeMb }: Retention,
  runningMs: number,
): Promise<boolean> {
  const oldest = store.all<{ seq: number; time: number; bytes: number }>(
    `SELECT seq, running_ms AS time, octet_length(details) AS bytes FROM entries
     WHERE seq < coalesce((SELECT min(seq) FROM unfinished), 1e18) ORDER BY seq LIMIT ?`,
    PRUNE_BATCH,
  );
  const cutoff = runningMs - maxAgeDays * DAY_MS;
  let excess = usedBytes(store) - maxSizeMb * 2 ** 20;
  let removed = 0;
  for (const { time, bytes } of oldest) {
    if (time >= cutoff && excess <= 0) break;
    excess -= bytes + ROW_OVERHEAD_BYTES;
    removed++;
  }
  const last = oldest[removed - 1];
  if (last) await store.commit(() => store.run("DELETE FROM entries WHERE seq <= ?", last.seq));
  return removed === PRUNE_BATCH;
}

function usedBytes(store: Store): number {
  const usage = store.get<{ bytes: number | null }>(
    `SELECT detail_bytes + ? * ((SELECT max(seq) FROM entries) - (SELECT min(seq) FROM entries) + 1) AS bytes
     FROM usage`,
    ROW_OVERHEAD_BYTES,
  );
  return usage?.bytes ?? 0;
}
