import type { Store } from "../../storage/store.js";
import type { StationPlace, TransferState } from "../entry.js";

/** The transfer states are in the table `leftovers`, which this version of the format added. */
const SINCE_VERSION = 2;

export function saveTransferState(
  store: Store,
  { port, number }: StationPlace,
  transferState: TransferState | undefined,
): void {
  if (transferState)
    store.run(
      "INSERT OR REPLACE INTO leftovers VALUES (?, ?, ?)",
      port,
      number,
      JSON.stringify(transferState),
    );
  else store.run("DELETE FROM leftovers WHERE port = ? AND number = ?", port, number);
}

export function loadTransferStates(store: Store): (StationPlace & { transferState: TransferState })[] {
  if (store.version < SINCE_VERSION) return [];
  const rows = store.all<StationPlace & { details: string }>("SELECT * FROM leftovers");
  return rows.map(({ port, number, details }) => ({ port, number, transferState: JSON.parse(details) }));
}
