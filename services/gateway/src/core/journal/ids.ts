/**
 * An entry's permanent id. A journal that is restored from a copy gives its later seqs again, but never at the same
 * times. The id is made from columns that every format has, so old entries have one too.
 */
export function idOf({ seq, time }: { readonly seq: number; readonly time: number }): string {
  return `${seq}-${time.toString(36)}`;
}

/** Text that is not one of our ids counts as from before the first entry. */
export function parseId(id: string): { seq: number; time: number } {
  const [, seq = "0", time = "0"] = /^(\d{1,15})-([\da-z]{1,10})$/.exec(id) ?? [];
  return { seq: Number(seq), time: Number.parseInt(time, 36) };
}
