import type { Station } from "@kf2/highway";
import type { Registry } from "prom-client";
import type { PlantPort } from "../../../core/plant/plant-port.js";
import { PROBLEM_KINDS } from "../../../features/health/view.js";
import type { Context } from "../context.js";
import { addCollected, type Sample } from "./collected.js";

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
  const add = (
    name: string,
    help: string,
    labelNames: string[],
    read: (port: PlantPort, station: Station) => Sample[],
  ): void => {
    const samples = (): Sample[] =>
      plant.ports.flatMap((port) =>
        port.stations.flatMap((station) =>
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
    add(name, help, [], (port, station) => ifKnown(health.of(port).view(station)?.[flag]));
  }
  add("kf2_station_mode", "1, with the processor's present mode.", ["mode"], (port, station) => {
    const mode = health.of(port).view(station)?.mode;
    return mode ? [[{ mode }, 1]] : [];
  });
  add(
    "kf2_station_problem",
    "1 while the station's health lists a problem of this kind.",
    ["kind"],
    (port, station) => {
      const present = health
        .of(port)
        .problems(station)
        .map(({ kind }) => kind);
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
