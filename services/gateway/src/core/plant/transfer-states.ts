import type { Aftermath, Port, Station, TransferRunOptions } from "@kf2/highway";
import type { StationStatus } from "@kf2/pccc-commands";
import type { Journal, Leftover } from "../journal/index.js";
import { Problem } from "../problem.js";
import { slowDisk } from "../storage/error.js";
import { within } from "../within.js";

/** How long a transfer waits for the disk, perhaps with the machine stopped, before it gives up. */
const STORE_MS = 15_000;

type Origin = Pick<Leftover, "direction" | "startSeq" | "mode" | "knownAs">;

/** The leftovers of all ports, also of those that are no longer in the config: by port name, then by station number. */
export type AllLeftovers = Map<string, Map<number, Leftover>>;

export function inheritedLeftovers({ inherited }: Journal): AllLeftovers {
  const all: AllLeftovers = new Map();
  for (const { port, number, leftover } of inherited.leftovers) {
    all.set(port, (all.get(port) ?? new Map()).set(number, leftover));
  }
  return all;
}

interface Owner {
  readonly name: string;
  readonly highway: Port;
  emit(event: "station", station: Station): void;
}

/** Which of a port's stations a transfer has left stopped or half-written. It is kept in the journal. */
export class Leftovers {
  private readonly byNumber: Map<number, Leftover>;

  constructor(
    private readonly journal: Journal,
    private readonly port: Owner,
    private readonly all: AllLeftovers,
  ) {
    this.byNumber = all.get(port.name) ?? new Map();
    all.set(port.name, this.byNumber);
  }

  of({ number }: Station): Leftover | undefined {
    return this.byNumber.get(number);
  }

  /** Takes over what is known of this port's stations under another port name: the port was renamed. */
  adopt(inUse: readonly Owner[]): void {
    for (const [port, others] of this.all) {
      const holder = inUse.find(({ name }) => name === port);
      for (const station of this.port.highway.stations) {
        const { number } = station;
        const leftover = others.get(number);
        if (!leftover || this.of(station) || !isOf(leftover, this.port, station)) continue;
        const held = holder?.highway.station(number);
        if (holder && held && isOf(leftover, holder, held)) continue;
        this.set(station, { ...leftover, knownAs: this.knownAs(station) });
        others.delete(number);
        this.journal.settleLeftover({ port, number }, undefined);
      }
    }
  }

  /** Throws if the station is half-written. `what` is something that could start it. */
  requireWhole(station: Station, what: string): void {
    if (this.of(station)?.state !== "half-written") return;
    throw new Problem(
      "half-written",
      `${what} could start station ${station.label}, which may hold an erased or half-written program. ` +
        "Restore a backup to it. If its program has been loaded in another way, clear the station's transfer state.",
    );
  }

  /** Throws if ending an upload that was left open could bring back another mode than the station's last known one. */
  requireSameMode(station: Station): void {
    const leftover = this.of(station);
    const mode = station.lastStatus?.status.mode;
    if (leftover?.direction !== "upload" || leftover.mode === mode || !mode?.startsWith("remote-")) return;
    throw new Problem(
      "station-not-ready",
      `An earlier upload of station ${station.label} was left open, and its mode has changed since. Ending that upload ` +
        "may change it back, so that is not done unattended. Run kf2 backup when the machine may start or stop.",
    );
  }

  /** The options that make a transfer store each change of its station before it happens. */
  track(station: Station, transfer: Origin): Pick<TransferRunOptions, "beforeChange" | "onEnd"> {
    const earlier = this.of(station);
    const origin = { ...transfer, knownAs: this.knownAs(station) };
    // An upload fixes nothing that a download has left, so that stays the thing to know.
    if (earlier?.direction === "download" && origin.direction === "upload") return {};
    const cutOff = `The gateway stopped during ${origin.direction === "upload" ? "an upload" : "a download"}.`;
    return {
      beforeChange: async (forecast) => {
        const leftover = leftoverOf({ ...forecast, message: `${cutOff} ${forecast.message}` }, origin);
        const storing = this.journal.expectLeftover(this.placeOf(station), leftover).then(() => true);
        if (!(await within(STORE_MS, storing))) throw slowDisk("journal");
      },
      onEnd: (aftermath) =>
        this.set(station, aftermath.stationState === "unchanged" ? earlier : leftoverOf(aftermath, origin)),
    };
  }

  /** Takes note that the station has carried out a command. */
  sent(station: Station, command: string): void {
    const leftover = this.of(station);
    if (!leftover?.releases.includes(command) || leftover.state === "half-written") return;
    const releases = leftover.releases.filter((name) => name !== command);
    this.set(station, releases.length > 0 ? { ...leftover, releases } : undefined);
  }

  /** Takes note of a status, which may show that someone has started the machine at its panel. */
  saw(station: Station, { mode, transferring }: Pick<StationStatus, "mode" | "transferring">): void {
    const leftover = this.of(station);
    if (!leftover?.showsInStatus || leftover.state === "half-written") return;
    if (!transferring && (mode === "run" || mode === "remote-run")) this.set(station, undefined);
  }

  /** Forgets the station's state on a person's word. Rejects if that cannot be stored. */
  async clear(station: Station): Promise<void> {
    await this.journal.expectLeftover(this.placeOf(station), undefined);
    this.byNumber.delete(station.number);
    this.port.emit("station", station);
  }

  private set(station: Station, leftover: Leftover | undefined): void {
    this.journal.settleLeftover(this.placeOf(station), leftover);
    if (leftover === this.of(station)) return;
    if (leftover) this.byNumber.set(station.number, leftover);
    else this.byNumber.delete(station.number);
    this.port.emit("station", station);
  }

  private knownAs({ name }: Station): Leftover["knownAs"] {
    const otherPorts = [...this.all.keys()].filter((port) => port !== this.port.name);
    return { name, line: this.port.highway.transport.description, otherPorts };
  }

  private placeOf({ number }: Station): { port: string; number: number } {
    return { port: this.port.name, number };
  }
}

/** Whether a station that has a leftover's number is the machine that it is about. */
function isOf({ knownAs }: Leftover, port: Owner, station: Station): boolean {
  if (knownAs?.line === port.highway.transport.description) return true;
  return knownAs?.name === station.name && !knownAs.otherPorts?.includes(port.name);
}

function leftoverOf(
  { stationState: state, message, ...holds }: Aftermath,
  origin: Origin,
): Leftover | undefined {
  if (state === "unchanged" || state === "restored") return undefined;
  return { state, detail: message, timestamp: new Date().toISOString(), ...holds, ...origin };
}
