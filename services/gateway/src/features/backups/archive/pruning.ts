import type { Kept } from "./index-file.js";

/**
 * Which backups have to go so that `keep` are left. The list is oldest first, and so is the pruning, except that the
 * newest backup of each distinct program goes only when no other is left to go.
 */
export function surplusOf<Backup extends Pick<Kept, "fingerprint">>(
  backups: readonly Backup[],
  keep: number,
): Backup[] {
  const byProgram = new Map(
    backups.map((each) => [each.fingerprint.program + each.fingerprint.unknown, each]),
  );
  const newest = new Set(byProgram.values());
  const inOrderOfPruning = backups.toSorted((a, b) => Number(newest.has(a)) - Number(newest.has(b)));
  return inOrderOfPruning.slice(0, Math.max(0, backups.length - keep));
}
