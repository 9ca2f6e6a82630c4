import { Station } from "../stations/station.js";
import { TransferError, type TransferStationState } from "./errors.js";

/** How long a closing port waits for a transfer to release what it took. */
const CLOSING_MS = 10_000;

class Transfers {
  reservation: Reservation | undefined;
  /** How the last download ended. The status of a 1774-PLC or PLC-4 does not show that it is stopped or half-written. */
  lastDownload: TransferStationState | undefined;
}

export function transfersOf(station: Station): Transfers {
  return Station.stateOf(station, Transfers);
}

/** Reserves a station for one transfer at a time. */
export class Reservation {
  /** This is aborted when the port is about to close. */
  readonly work = new AbortController();
  /** This is aborted when the closing port can wait no longer for the releases. */
  readonly releases = new AbortController();
  private run: Promise<unknown> | undefined;
  private readonly transfers: Transfers;

  constructor(station: Station) {
    this.transfers = transfersOf(station);
    if (this.transfers.reservation) {
      const detail = `Station ${station.label} already has a transfer. Wait for it to end, or cancel it.`;
      throw new TransferError("transfer-in-progress", detail);
    }
    this.transfers.reservation = this;
  }

  /** Runs the transfer, and then frees the station. */
  async use<Report>(transfer: () => Promise<Report>): Promise<Report> {
    if (this.run || this.transfers.reservation !== this) {
      throw new TransferError("cancelled", "This transfer has already been run or given up. Plan a new one.");
    }
    const run = Promise.resolve()
      .then(transfer)
      .finally(() => {
        this.transfers.reservation = undefined;
      });
    this.run = run;
    return run;
  }

  discard(): void {
    if (!this.run && this.transfers.reservation === this) this.transfers.reservation = undefined;
  }

  async end(): Promise<void> {
    this.discard();
    this.work.abort();
    const timer = setTimeout(() => this.releases.abort(), CLOSING_MS);
    await Promise.allSettled([this.run]);
    clearTimeout(timer);
  }
}

/** Whether an upload or download is planned or running. A mode change would interfere with it. */
export function hasTransfer(station: Station): boolean {
  return transfersOf(station).reservation !== undefined;
}

/** Cancels the stations' transfers, and waits while they release what they took. Call it before the line closes. */
export async function endTransfers(stations: readonly Station[]): Promise<void> {
  await Promise.all(stations.map((station) => transfersOf(station).reservation?.end()));
}
