import type { Station } from "@kf2/highway";
import type { Registry } from "prom-client";
import type { Plant } from "../../../core/plant/plant.js";
import type { PlantPort } from "../../../core/plant/plant-port.js";
import type { Backups } from "../../../features/backups/backups.js";
import { PROBLEM_KINDS } from "../../../features/health/view.js";
import { addCollected, type Sample } from "./collected.js";

const FLAGS = [
  ["kf2_station_faulted", "1 during a major fault.", "faulted"],
  ["kf2_station_battery_low", "1 while the processor's battery is low or missing.", "batteryLow"],
  ["kf2_station_forces", "1 while any I/O is forced.", "forces"],
] as const;

/** What is not known has no sample, so that a station that is lost does not look healthy. */
export function measureHealth(registry: Registry, plant: Plant, backups: Backups): void {
  const add = (
    name: string,
    help: string,
    labelNames: string[],
    read: (port: PlantPort, station: Station) => Sample[],
  ): void => {
    const samples = (): Sample[] =>
      plant.ports.flatMap((port) =>
        port.highway.stations.flatMap((station) =>
          read(port, station).map(
            ([labels, value]): Sample => [{ port: port.name, station: station.name, ...labels }, value],
          ),
        ),
      );
    addCollected(registry, { name, help, labelNames: ["port", "station", ...labelNames], samples });
  };
  const ifKnown = (value: number | boolean | undefined): Sample[] =>
    value === undefined ? [] : [[{}, value]];

  for (const [name, help, flag] of FLAGS) {
    add(name, help, [], ({ health }, station) => ifKnown(health.view(station)?.[flag]));
  }
  add("kf2_station_mode", "1, with the processor's present mode.", ["mode"], ({ health }, station) => {
    const mode = health.view(station)?.mode;
    return mode ? [[{ mode }, 1]] : [];
  });
  add(
    "kf2_station_problem",
    "1 while the station's health lists a problem of this kind.",
    ["kind"],
    ({ health }, station) => {
      const present = health.problems(station).map(({ kind }) => kind);
      return PROBLEM_KINDS.filter((kind) => present.includes(kind)).map((kind) => [{ kind }, 1]);
    },
  );
  add(
    "kf2_backup_timestamp_seconds",
    "When the newest kept backup was made. Without a schedule, it is absent until the station's backups are first used.",
    [],
    (port, station) => {
      const created = backups.newestTime({ port, station });
      return ifKnown(created && created / 1000);
    },
  );
}
