import {
  AddressError,
  type AddressField,
  decodeLogicalAddress,
  type Family,
  type Location,
  type LogicalAddress,
  locateLogical,
} from "@kf2/addressing";
import type { Directory, Place } from "../directory.js";
import { type Reason, refuse } from "../refusal.js";
import { holdsFloats } from "./context.js";

export interface Resolved extends Place {
  readonly depth: Location["depth"];
}

const DOLLAR = 0x24;
const LEVEL_5 = 0x10;
const LEVELS = { plc3: { fewest: 4, most: 6 }, plc5: { fewest: 2, most: 4 } } as const;
/** The largest area, context and section of a PLC-3 address (1770-6.5.16 8-8). */
const PLC3_LEVEL_LIMITS = [63, 15, 15];

/**
 * Whose address a word command carries. The last level is always sent, so the mask gives the depth: a PLC-5 has
 * four levels, and a PLC-3 needs six to reach a word. Only a PLC-3 has symbols. An ASCII address that
 * both could send, such as $N7:0, means the same to both.
 */
export function addressFamily(table: Family | undefined, [mask = 0, next]: Uint8Array): "plc3" | "plc5" {
  if (table !== undefined) return table === "plc3" ? "plc3" : "plc5";
  return mask >= LEVEL_5 || (mask === 0 && next !== DOLLAR) ? "plc3" : "plc5";
}

/** Turns an AddressError into a refusal. */
export function orRefuse<T>(reason: Reason, work: () => T): T {
  try {
    return work();
  } catch (error) {
    if (error instanceof AddressError) refuse(reason, error.message);
    throw error;
  }
}

function checkLevels(family: "plc3" | "plc5", levels: readonly (number | undefined)[]): void {
  if (family === "plc3" && PLC3_LEVEL_LIMITS.some((limit, index) => (levels[index] ?? 0) > limit)) {
    refuse("illegalField", "the area, context or section is out of range");
  }
  if (levels.length < LEVELS[family].fewest) refuse("tooFewLevels", "the address stops before a file");
  if (levels.length > LEVELS[family].most) {
    refuse(family === "plc3" ? "nothingThere" : "tooManyLevels", "the address goes on past a word");
  }
}

function resolveSymbol(directory: Directory, name: string, wordOffset: number | undefined): Resolved {
  const location = directory.symbol(name);
  if ((location.depth === "file") !== (wordOffset !== undefined)) {
    refuse("nothingThere", `@${name} names a ${location.depth}`);
  }
  const place = directory.locate(location);
  return { ...place, word: place.word + (wordOffset ?? 0), depth: location.depth };
}

/** The manual gives a PLC-5's default file as both 0 and 1. The EPICS AbDf1 driver leaves it out to mean 0. */
function withFile(address: LogicalAddress): LogicalAddress {
  if (address.form !== "binary") return address;
  const [table, file = 0, ...place] = address.levels;
  return { form: "binary", levels: [table, file, ...place] };
}

function resolveAddress(directory: Directory, family: "plc3" | "plc5", address: LogicalAddress): Resolved {
  if (address.form === "symbol") return resolveSymbol(directory, address.name, address.wordOffset);
  if (address.form === "binary") checkLevels(family, address.levels);
  const location = orRefuse("nothingThere", () =>
    locateLogical(family, family === "plc5" ? withFile(address) : address),
  );
  return { ...directory.locate(location), depth: location.depth };
}

/** The place that a PLC-3 or PLC-5 address names. Only a PLC-3 has file commands. */
export function resolve(directory: Directory, bytes: Uint8Array, field: AddressField = "word"): Resolved {
  const table = directory.options.family;
  const family = field === "file" ? "plc3" : addressFamily(table, bytes);
  const { address } = orRefuse("badSymbol", () => decodeLogicalAddress(bytes, 0, field));
  const place = resolveAddress(directory, family, address);
  if (family === "plc5") return place;
  // 1770-6.5.16 8-8: an address must end where its command expects, at a word that exists.
  const endsRight = place.depth === field || (address.form === "symbol" && field === "word");
  if (!endsRight || place.word >= place.end) refuse("nothingThere", `the address does not name a ${field}`);
  if (table !== "plc3" && holdsFloats(place)) {
    refuse("wrongType", "no manual gives the format of PLC-3 floats, so they cannot be converted");
  }
  return place;
}
