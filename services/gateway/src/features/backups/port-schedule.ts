import { hasTransfer, type Station } from "@kf2/highway";
import type { PlantPort } from "../../core/plant/plant-port.js";
import type { PortHealth } from "../health/port-health.js";
import { StationSchedule } from "./station-schedule.js";

export interface ScheduledWork {
  /** Resolves to the time up to which the schedule has been met. Never rejects. */
  coveredUntil(station: Station, schedule: string): Promise<number>;
  /** Resolves to why it failed, if it did. Never rejects. */
  backUp(station: Station): Promise<string | undefined>;
}

/** The scheduled backups of one port, which take turns on its line. It follows the port's config as it changes. */
export class PortSchedule {
  /** The entries are kept by station name. `timing` is missing until the disk has said when the last backup was made. */
  private readonly entries = new Map<string, { schedule: string; timing?: StationSchedule }>();
  private running: string | undefined;

  constructor(
    private readonly port: PlantPort,
    private readonly health: Pick<PortHealth, "setBackupProblem">,
    private readonly work: ScheduledWork,
  ) {
    port.on("station", ({ name, state }) => {
      if (state === "up" && name !== this.running) this.scheduleOf(name)?.hurry(Date.now());
    });
  }

  scheduleOf(station: string): StationSchedule | undefined {
    return this.entries.get(station)?.timing;
  }

  /** Starts the backup that has been due for longest, if the line has no other transfer. */
  tick(): void {
    this.followConfig();
    const { stations } = this.port;
    let next: { station: Station; timing: StationSchedule } | undefined;
    for (const station of stations) {
      const timing = this.scheduleOf(station.name);
      if (timing?.isDue(Date.now()) && (!next || timing.dueAt < next.timing.dueAt))
        next = { station, timing };
      this.health.setBackupProblem(station, timing?.problem);
    }
    if (next && this.running === undefined && !stations.some(hasTransfer))
      void this.run(next.station, next.timing);
  }

  private async run(station: Station, timing: StationSchedule): Promise<void> {
    this.running = station.name;
    const failure = await this.work.backUp(station);
    if (failure !== undefined) timing.failed(Date.now(), failure);
    this.running = undefined;
  }

  private followConfig(): void {
    const wanted = new Map(this.port.config.stations.map(({ name, backup }) => [name, backup?.schedule]));
    for (const [name, { schedule }] of this.entries)
      if (wanted.get(name) !== schedule) this.entries.delete(name);
    for (const station of this.port.stations) {
      const { name } = station;
      const schedule = wanted.get(name);
      if (schedule === undefined || this.entries.has(name)) continue;
      const entry: { schedule: string; timing?: StationSchedule } = { schedule };
      this.entries.set(name, entry);
      void this.work.coveredUntil(station, schedule).then((time) => {
        entry.timing = new StationSchedule(schedule, time, Date.now());
      });
    }
  }
}
