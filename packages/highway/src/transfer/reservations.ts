import type { Station } from "../stations/station.js";
import { TransferError } from "./errors.js";

/** How long a closing port waits for a transfer to release what it took. */
const CLOSING_MS = 10_000;

const reservations = new WeakMap<Station, Reservation>();

/** Reserves a station for one transfer at a time. */
export class Reservation {
  /** This is aborted when the port is about to close. */
  readonly work = new AbortController();
  /** This is aborted when the closing port can wait no longer for the releases. */
  readonly releases = new AbortController();
  private run: Promise<unknown> | undefined;

  constructor(private readonly station: Station) {
    if (reservations.has(station)) {
      const detail = `Station ${station.label} already has a transfer. Wait for it to end, or cancel it.`;
      throw new TransferError("transfer-in-progress", detail);
    }
    reservations.set(station, this);
  }

  /** Runs the transfer, and then frees the station. */
  async use<Report>(transfer: () => Promise<Report>): Promise<Report> {
    if (this.run || reservations.get(this.station) !== this) {
      throw new TransferError("cancelled", "This transfer has already been run or given up. Plan a new one.");
    }
    const run = Promise.resolve()
      .then(transfer)
      .finally(() => reservations.delete(this.station));
    this.run = run;
    return run;
  }

  discard(): void {
    if (!this.run && reservations.get(this.station) === this) reservations.delete(this.station);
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
  return reservations.has(station);
}

/** Cancels the stations' transfers, and waits while they release what they took. Call it before the line closes. */
export async function endTransfers(stations: readonly Station[]): Promise<void> {
  await Promise.all(stations.map((station) => reservations.get(station)?.end()));
}
