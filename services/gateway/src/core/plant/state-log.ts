import type { Station } from "@kf2/highway";
import type { Logger } from "pino";
import type { PlantPort } from "./plant-port.js";
import { linkView } from "./views.js";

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
      detail ?? `The line is up: ${port.transport.description}`,
    );
  });
  const lastStates = new Map<string, string>();
  port.on("station", ({ name: station, label, state, detail }) => {
    if (state === "unknown" || lastStates.get(station) === state) return;
    lastStates.set(station, state);
    if (state === "demoted") log.warn({ station, state }, detail);
    else log.info({ station, state }, `Station ${label} answers.`);
  });
  const lastTransferStates = new Map<string, string | undefined>();
  const logTransferState = (station: Station): void => {
    const { state, detail } = port.transferStates.of(station) ?? {};
    if (detail !== undefined && lastTransferStates.get(station.name) !== detail)
      log.warn({ station: station.name, state }, detail);
    lastTransferStates.set(station.name, detail);
  };
  for (const station of port.stations) logTransferState(station);
  port.on("station", logTransferState);
  port.on("warning", (detail, station) => log.warn({ station: station?.name }, detail));
  port.on("error", (error) => log.error({ err: error }, "Unexpected error on this port; it keeps running."));
}
