// Turns what a processor has said of itself into facts, and into problems that say what to do.
import type { StatusFile } from "@kf2/highway";
import type { StationStatus } from "@kf2/pccc-commands";
import type { HealthView, ProblemKind } from "./view.js";

type Facts = Omit<HealthView, "problems" | "timestamp">;

export function factsOf(status: StationStatus, file: StatusFile | undefined): Facts {
  const { model, mode, family, faults, details = {} } = status;
  // The status of a later MicroLogix gives only its identity, and a bare module has no processor to report on.
  const tellsFaults = family === "slc" ? "majorErrorCode" in details : family !== undefined;
  return {
    model,
    mode: mode === "unknown" ? undefined : mode,
    faulted: tellsFaults ? faults.length > 0 : file && file.fault !== undefined,
    batteryLow: file?.batteryLow,
    forces: typeof details.forcesPresent === "boolean" ? details.forcesPresent : file?.forcesPresent,
  };
}

export function problemsOf(
  status: StationStatus,
  file: StatusFile | undefined,
): Partial<Record<ProblemKind, string | undefined>> {
  const { faulted, batteryLow, forces } = factsOf(status, file);
  return {
    fault: faulted ? describeFault(status, file?.fault) : undefined,
    battery: batteryLow
      ? "The battery is low or missing, so a loss of power may erase the program. Make a backup, and replace the battery with the power on."
      : undefined,
    forces: forces ? describeForces(status.details?.forcesActive) : undefined,
  };
}

function describeFault({ family, faults }: StationStatus, fault: StatusFile["fault"]): string {
  if (family === "plc" || family === "plc2") {
    return `${faults.join(". ")}. Check the processor's fault lights, its cable to the module, and the module's PROG light.`;
  }
  const said = faults.join(". ") || "The processor has a major fault";
  const place = fault?.file === undefined ? "" : `, in program file ${fault.file} at rung ${fault.rung}`;
  const code = fault && !said.includes(fault.code) ? `. The fault code is ${fault.code}${place}` : "";
  return `${said}${code}. Look the fault up in the processor's manual, fix its cause, and clear it with programming software.`;
}

function describeForces(areEnabled: unknown): string {
  const state =
    areEnabled === undefined
      ? "Forces are installed."
      : areEnabled
        ? "Forces are installed and enabled, so some I/O does not follow the machine or the program."
        : "Forces are installed, and will take effect when someone enables them.";
  return `${state} Find out why, and remove them with programming software when that is safe.`;
}
