import type { Store } from "../../storage/store.js";
import type { Leftover, StationPlace } from "../entry.js";

const SINCE_VERSION = 2;

export function saveLeftover(
  store: Store,
  { port, number }: StationPlace,
  leftover: Leftover | undefined,
): void {
  if (leftover)
    store.run("INSERT OR REPLACE INTO leftovers VALUES (?, ?, ?)", port, number, JSON.stringify(leftover));
  else store.run("DELETE FROM leftovers WHERE port = ? AND number = ?", port, number);
}

export function loadLeftovers(store: Store): (StationPlace & { leftover: Leftover })[] {
  if (store.version < SINCE_VERSION) return [];
  const rows = store.all<StationPlace & { details: string }>("SELECT * FROM leftovers");
  return rows.map(({ port, number, details }) => ({ port, number, leftover: JSON.parse(details) }));
}
