import type { Station } from "@kf2/highway";
import type { Logger } from "pino";
import type { ProblemKind } from "../../features/health/view.js";
import type { PlantPort } from "./plant-port.js";
import { linkView } from "./views.js";

const LOGGED_APART: readonly ProblemKind[] = ["transfer", "unreachable", "settings"];

/** Logs each change of a port or station once, however often it is retried or polled. */
export function logStateChanges(port: PlantPort, parent: Logger): void {
  const log = parent.child({ port: port.name });
  let lastLink = "";
  port.on("link", (line) => {
    const { state, code, detail } = linkView(line);
    if (state === "connecting" || code === "closed" || lastLink === `${state} ${code}`) return;
    lastLink = `${state} ${code}`;
    log[state === "down" ? "warn" : "info"](
      { state, code },
      detail ?? `The line is up: ${port.highway.transport.description}`,
    );
  });
  const lastStates = new Map<string, string>();
  port.on("station", ({ name: station, label, state, detail }) => {
    if (state === "unknown" || lastStates.get(station) === state) return;
    lastStates.set(station, state);
    if (state === "demoted") log.warn({ station, state }, detail);
    else log.info({ station, state }, `Station ${label} answers.`);
  });
  const lastLeftovers = new Map<string, string | undefined>();
  const logLeftover = (station: Station): void => {
    const { state, detail } = port.leftovers.of(station) ?? {};
    if (detail !== undefined && lastLeftovers.get(station.name) !== detail)
      log.warn({ station: station.name, state }, detail);
    lastLeftovers.set(station.name, detail);
  };
  for (const station of port.highway.stations) logLeftover(station);
  port.on("station", logLeftover);
  const lastProblems = new Map<string, string[]>();
  port.on("health", (station) => {
    const problems = port.health.problems(station).filter(({ kind }) => !LOGGED_APART.includes(kind));
    for (const { kind, detail } of problems) {
      if (!lastProblems.get(station.name)?.includes(detail))
        log.warn({ station: station.name, problem: kind }, detail);
    }
    lastProblems.set(
      station.name,
      problems.map(({ detail }) => detail),
    );
  });
  port.on("warning", (detail, station) => log.warn({ station: station?.name }, detail));
  port.on("error", (error) => log.error({ err: error }, "Unexpected error on this port; it keeps running."));
}
