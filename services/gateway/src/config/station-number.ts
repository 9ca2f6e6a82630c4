import { parseStationNumber } from "@kf2/addressing";

/** The name of a port's own station. */
export const LOCAL_STATION = "local";

/** Reads text as an octal station number. Gives undefined if it is none, as when it is a name. */
export function asStationNumber(typed: string | number | undefined): number | undefined {
  try {
    return typed === undefined ? undefined : parseStationNumber(typed);
  } catch {
    return undefined;
  }
}
