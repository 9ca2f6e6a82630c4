import { hasTransfer, type Station } from "@kf2/highway";
import type { PlantPort } from "../../core/plant/plant-port.js";
import { Duty } from "./station-schedule.js";

export interface TimetableWork {
  /** Resolves to the time up to which the schedule has been met. Never rejects. */
  coveredUntil(station: Station, schedule: string): Promise<number>;
  /** Resolves to why it failed, if it did. Never rejects. */
  backUp(station: Station): Promise<string | undefined>;
}

/** The scheduled backups of one port, which take turns on its line. It follows the port's config as it changes. */
export class Timetable {
  /** By station name. A duty is missing while the disk is asked about it. */
  private readonly entries = new Map<string, { schedule: string; duty?: Duty }>();
  private running: string | undefined;

  constructor(
    private readonly port: PlantPort,
    private readonly work: TimetableWork,
  ) {
    port.on("station", ({ name, state }) => {
      if (state === "up" && name !== this.running) this.dutyOf(name)?.hurry(Date.now());
    });
  }

  dutyOf(station: string): Duty | undefined {
    return this.entries.get(station)?.duty;
  }

  /** Starts the backup that has been due for longest, if the line has no other transfer. */
  tick(): void {
    this.followConfig();
    const { stations } = this.port.highway;
    let next: { station: Station; duty: Duty } | undefined;
    for (const station of stations) {
      const duty = this.dutyOf(station.name);
      if (duty?.isDue(Date.now()) && (!next || duty.dueAt < next.duty.dueAt)) next = { station, duty };
      this.port.health.setBackupTrouble(station, duty?.trouble);
    }
    if (next && this.running === undefined && !stations.some(hasTransfer))
      void this.run(next.station, next.duty);
  }

  private async run(station: Station, duty: Duty): Promise<void> {
    this.running = station.name;
    const failure = await this.work.backUp(station);
    if (failure !== undefined) duty.failed(Date.now(), failure);
    this.running = undefined;
  }

  private followConfig(): void {
    const wanted = new Map(this.port.config.stations.map(({ name, backup }) => [name, backup?.schedule]));
    for (const [name, { schedule }] of this.entries)
      if (wanted.get(name) !== schedule) this.entries.delete(name);
    for (const station of this.port.highway.stations) {
      const { name } = station;
      const schedule = wanted.get(name);
      if (schedule === undefined || this.entries.has(name)) continue;
      const entry: { schedule: string; duty?: Duty } = { schedule };
      this.entries.set(name, entry);
      void this.work.coveredUntil(station, schedule).then((time) => {
        entry.duty = new Duty(schedule, time, Date.now());
      });
    }
  }
}
