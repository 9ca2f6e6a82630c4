// What a processor's status file tells beyond its Diagnostic Status. The PLC-5's words are from 5000-6.4.4, pages
// 7 to 11, and the SLC's from 1747-RM001G, appendix B.
import type { StationStatus } from "@kf2/pccc-commands";
import { HighwayError } from "../errors.js";
import type { Station } from "../stations/station.js";

/** A field is left out if the processor does not keep it. */
export interface StatusFile {
  readonly batteryLow?: boolean;
  readonly forcesPresent?: boolean;
  /** This is present during a major fault. The code is written as the processor's manual lists it. */
  readonly fault?: { readonly code: string; readonly file?: number; readonly rung?: number } | undefined;
  /** The program's checksum. Until it `isComplete`, the processor may still be working it out. */
  readonly checksum?: { readonly value: number; readonly isComplete: boolean };
}

/** These models have no battery, or do not report it. */
const WITHOUT_BATTERY_BIT = /^(SLC 500|SLC 5\/01|MicroLogix 1[02]00)$/;
/** The status file of a classic PLC-5 ends before the checksum. */
const CLASSIC_PLC5 = /^(PLC-5\/(10|12|15|25)|6008-LTV)$/;

/**
 * Reads in the background, and neither dials a modem nor keeps a call up. Resolves to undefined if the layout of
 * the processor's status file is not known. Rejects with HighwayError.
 */
export async function readStatusFile(
  station: Station,
  { family, model }: StationStatus,
): Promise<StatusFile | undefined> {
  if (family !== station.family) return undefined;
  if (family === "slc") return readSlc(station, model);
  return family === "plc5" && model !== "PLC-5/250" ? readPlc5(station, model) : undefined;
}

interface Words {
  word(number: number): number;
  bit(number: number, bit: number): boolean;
}

async function readWords(station: Station, first: number, last: number): Promise<Words> {
  const data = Buffer.from(await station.glance(`S:${first}`, last - first + 1));
  const word = (number: number): number => data.readUInt16LE(2 * (number - first));
  return { word, bit: (number, bit) => ((word(number) >> bit) & 1) === 1 };
}

async function readPlc5(station: Station, model: string): Promise<StatusFile> {
  const { word, bit } = await readWords(station, 1, 14);
  const sum = CLASSIC_PLC5.test(model) ? undefined : await readWords(station, 57, 57).catch(ifRefused);
  return {
    batteryLow: bit(10, 0),
    forcesPresent: bit(1, 9),
    ...(word(11) !== 0 && { fault: { code: String(word(12)), file: word(13), rung: word(14) } }),
    ...(sum && { checksum: { value: sum.word(57), isComplete: bit(1, 13) } }),
  };
}

async function readSlc(station: Station, model: string): Promise<StatusFile> {
  const { word, bit } = await readWords(station, 1, 6);
  const code = `${word(6).toString(16).toUpperCase().padStart(4, "0")} hex`;
  return {
    ...(!WITHOUT_BATTERY_BIT.test(model) && { batteryLow: bit(5, 11) }),
    forcesPresent: bit(1, 6),
    ...(bit(1, 13) && { fault: { code } }),
  };
}

function ifRefused(error: unknown): undefined {
  if (error instanceof HighwayError && error.code === "plc-error") return undefined;
  throw error;
}
