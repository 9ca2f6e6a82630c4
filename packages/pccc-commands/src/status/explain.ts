// biome-ignore-all lint/complexity/useSimpleNumberKeys: codes are in hex, as the manuals print them
import { hexCode } from "../bytes.js";
import { commandCode, EXTENDED_STS } from "../message.js";
import { type Entry, EXTENDED, EXTENDED_DH485, LOCAL, REMOTE, type StatusKind, UNKNOWN } from "./codes.js";

export interface StatusExplanation {
  /** As the manuals print it: `STS F0, EXT STS 06`. */
  label: string;
  /** `local`: our own module could not deliver. `remote`: the station refused or failed. */
  origin: "local" | "remote";
  kind: StatusKind;
  /** Whether this one packet was carried out. `maybe` includes "in part". */
  executed: "no" | "maybe";
  meaning: string;
  cure: string;
}

/** The PLC-4's CMD 0E is missing on purpose: its codes are its own, and their meanings are not known. */
const EXTENDED_BY_CMD: Record<number, typeof EXTENDED> = {
  0x0b: EXTENDED_DH485,
  0x0f: EXTENDED,
  0x1a: EXTENDED_DH485,
  0x1b: EXTENDED_DH485,
};

function lookUp(cmd: number, sts: number, extSts: number | undefined): Entry | undefined {
  if (sts !== EXTENDED_STS) return LOCAL[sts] ?? REMOTE[sts];
  return extSts === undefined ? undefined : EXTENDED_BY_CMD[commandCode(cmd)]?.[extSts];
}

/** Explains any STS but 00, known or not. `cmd` may be the command's CMD byte or the reply's. */
export function explainStatus(cmd: number, sts: number, extSts?: number): StatusExplanation {
  const [kind, executed, meaning, cure] = lookUp(cmd, sts, extSts) ?? UNKNOWN;
  const extension = sts === EXTENDED_STS && extSts !== undefined ? `, EXT STS ${hexCode(extSts)}` : "";
  const origin = sts < 0x10 ? "local" : "remote";
  return { label: `STS ${hexCode(sts)}${extension}`, origin, kind, executed, meaning, cure };
}
