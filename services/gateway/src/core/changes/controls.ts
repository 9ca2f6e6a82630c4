// The changes that have a route of their own, beside writes, named commands and transfers.
import { type RequestedMode, resetCounters, setMode } from "@kf2/highway";
import type { PlantPort } from "../plant/plant-port.js";
import { Problem, problemOf } from "../problem.js";
import type { Change } from "./changes.js";

/** The commands by which a transfer ends a stop, and which a change to run or test mode stands in for. */
const MODE_COMMANDS = ["setProcessorMode", "setRunMode"];

export function modeChange(
  port: PlantPort,
  stationId: string,
  value: RequestedMode,
): Change<{ mode: string; warnings: string[] }> {
  const station = port.controller(stationId);
  const starts = !value.endsWith("program");
  return {
    role: "program",
    timeoutMs: port.requestTimeoutMs,
    entries: [{ type: "mode", port: port.name, station: station.name, value }],
    permit() {
      port.requireProgrammable(station, "A mode change");
      if (starts) port.transferStates.requireWhole(station, "This mode change");
    },
    async send({ signal, deadline }) {
      const warnings: string[] = [];
      const mode = await setMode(station, value, {
        signal,
        deadline,
        onWarning: (detail) => warnings.push(detail),
      });
      if (starts) for (const command of MODE_COMMANDS) port.transferStates.noteCommand(station, command);
      return { mode, warnings };
    },
  };
}

export function counterReset(port: PlantPort, stationId: string): Change<object> {
  const station = port.station(stationId);
  return {
    role: "program",
    timeoutMs: port.requestTimeoutMs,
    entries: [
      { type: "command", port: port.name, station: station.name, command: "diagnosticCountersReset" },
    ],
    permit: () => port.requireProgrammable(station, "Resetting the counters"),
    async send({ signal, deadline }) {
      await resetCounters(await port.countingNode(station), { signal, deadline });
      return {};
    },
  };
}

/** Clears a station's transfer state, once a person has confirmed that its program is sound. It sends nothing, and starts nothing. */
export function transferOverride(
  port: PlantPort,
  stationId: string,
  confirm: string | undefined,
): Change<object> {
  const station = port.controller(stationId);
  const value = port.transferStates.of(station)?.state;
  return {
    role: "program",
    timeoutMs: port.requestTimeoutMs,
    entries: [
      { type: "command", port: port.name, station: station.name, command: "clearTransferState", value },
    ],
    permit() {
      port.requireProgrammable(station, "Clearing the transfer state");
      if (confirm === station.name) return;
      const detail = `This lets station ${station.label} be started, whatever program it holds. To go ahead, set \`confirm\` to "${station.name}".`;
      throw new Problem("confirm-required", detail);
    },
    async send() {
      await port.transferStates.clear(station).catch((error: unknown) => {
        throw problemOf(error).with({ outcome: "unknown" });
      });
      return {};
    },
  };
}
