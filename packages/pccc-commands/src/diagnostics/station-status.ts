import type { Family } from "@kf2/addressing";

export type Mode =
  | "run"
  | "remote-run"
  | "program"
  | "remote-program"
  | "test"
  | "remote-test"
  | "download"
  | "suspended"
  | "unknown";

export type Settings = Record<string, string | number | boolean>;

/** One controller on a PLC-4 loop. The manuals give neither the codes nor the scale of the pointers. */
export interface Plc4Controller {
  /** The controller's number, from 1 to 8. */
  controller: number;
  programId: number;
  processorId: number;
  programStart: number;
  memoryEnd: number;
  ioSize: number;
  errorCode: number;
  errorAddress: number;
  modeCode: number;
  endStatement: number;
  usedMemoryEnd: number;
}

/** A decoded Diagnostic Status reply. What a module does not report is left out. */
export interface StationStatus {
  /** The interface that answered: "1770-KF2", "1771-KA2", "PLC-5"... or "unknown". */
  module: string;
  /** The processor ("PLC-5/40"), or the module again if it has none. */
  model: string;
  family?: Family;
  /** Of the module; of the processor where they are one. */
  series?: string;
  revision?: string;
  mode?: Mode;
  /** Empty when all is well. */
  faults: string[];
  /** The module's option switches. */
  switches?: Settings;
  /** The rest of what this type of module reports. */
  details?: Settings;
  /** The address of the counters, for Diagnostic Read. */
  countersAddress?: number;
  /** A download or upload is under way (PLC, PLC-2, PLC-5), or a shutdown is in effect (PLC-3). */
  transferring?: boolean;
  /** PLC and PLC-2: the word where the data table ends and the program starts. */
  programStartWord?: number;
  /** Bytes on a 1774-PLC and an SLC, words on a PLC-3; the manuals give no unit for the PLC-5. */
  memorySize?: number;
  /** PLC-3: the physical address of the last word of an upload. */
  lastWord?: number;
  /** True if a PLC-5's memory is protected, so that it cannot be uploaded. */
  memoryProtected?: boolean;
  /** PLC-4: the active controllers. */
  controllers?: Plc4Controller[];
  /** The whole block, in hex. */
  raw: string;
}

/** What the decoder of one module type supplies. */
export type ModuleStatus = Omit<StationStatus, "raw" | "model" | "faults"> &
  Partial<Pick<StationStatus, "model" | "faults">>;
