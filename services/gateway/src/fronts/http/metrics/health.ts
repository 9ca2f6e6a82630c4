import type { Registry } from "prom-client";
import type { Target } from "../../../features/backups/backups.js";
import type { HealthView } from "../../../features/health/view.js";
import type { Context } from "../context.js";
import { addFigures, type Figure, type Labels, single } from "./collected.js";

const FLAGS = [
  ["kf2_station_faulted", "1 during a major fault.", "faulted"],
  ["kf2_station_battery_low", "1 while the processor's battery is low or missing.", "batteryLow"],
  ["kf2_station_forces", "1 while any I/O is forced.", "forces"],
] as const;

/** What is not known has no sample, so that a station that is lost does not look healthy. */
export function measureHealth(
  registry: Registry,
  { plant, health, backups }: Pick<Context, "plant" | "health" | "backups">,
): void {
  const stations = (): [Labels, Target][] =>
    plant.ports.flatMap((port) =>
      port.stations.map((station): [Labels, Target] => [
        { port: port.name, station: station.name },
        { port, station },
      ]),
    );
  const viewOf = ({ port, station }: Target): HealthView => health.of(port).view(station) ?? {};
  addFigures(registry, ["port", "station"], stations, [
    ...FLAGS.map(
      ([name, help, flag]): Figure<Target> => [name, help, [], (each) => single(viewOf(each)[flag])],
    ),
    [
      "kf2_station_mode",
      "1, with the processor's present mode.",
      ["mode"],
      (target) => {
        const { mode } = viewOf(target);
        return mode ? [[{ mode }, 1]] : [];
      },
    ],
    [
      "kf2_station_problem",
      "1 while the station's health lists a problem of this kind.",
      ["kind"],
      ({ port, station }) =>
        health
          .of(port)
          .problems(station)
          .map(({ kind }) => [{ kind }, 1]),
    ],
    [
      "kf2_backup_timestamp_seconds",
      "When the newest kept backup was made. Without a schedule, it is absent until the station's backups are first used.",
      [],
      (target) => {
        const created = backups.newestTime(target);
        return single(created && created / 1000);
      },
    ],
  ]);
}
