import { AS_TYPES, type As, type Dialect, kindOf, select, type ValueKind } from "@kf2/addressing";
import { suggest } from "../faults.js";

/** Kepware's numeric types. */
const NUMERIC_TYPES: Readonly<Record<string, { as: As; words: number }>> = {
  Short: { as: "int16", words: 1 },
  Word: { as: "uint16", words: 1 },
  Long: { as: "int32", words: 2 },
  DWord: { as: "uint32", words: 2 },
  Float: { as: "float", words: 2 },
  BCD: { as: "bcd", words: 1 },
  LBCD: { as: "bcd8", words: 2 },
};
const TYPE_NAMES = ["Default", "Boolean", "String", ...Object.keys(NUMERIC_TYPES)];

/** What RSLogix, IEC 61131 and other HMIs call the same types. */
const OTHER_NAMES = new Map(
  Object.entries({
    Default: ["analog"],
    Boolean: ["bool", "bit", "discrete", "digital"],
    String: ["ascii", "text"],
    Short: ["int", "integer"],
    Word: ["uint", "ushort"],
    Long: ["dint"],
    DWord: ["udint", "ulong"],
    Float: ["real", "single", "float32"],
  }).flatMap(([name, others]) => others.map((other) => [other, name] as const)),
);

/** These types convert nothing. They only require the address to be in a file of the type given here. */
const STRUCTURE_TYPES = new Map(
  Object.entries({ timer: "T", counter: "C", control: "R", pid: "PD", message: "MG" }),
);

const KIND_NAMES: Readonly<Record<ValueKind, string>> = {
  boolean: "a bit",
  integer: "an integer",
  float: "a float",
  string: "text",
  structure: "a whole structure",
};

/** Gives the `as` that reads an address as the data type named. Throws where the two do not fit. */
export function asForType(dialect: Dialect, address: string, typed: string): As | undefined {
  const bare = typed.replace(/\s*array$/i, "").toLowerCase();
  const letters = STRUCTURE_TYPES.get(bare);
  // A PLC-2 has no such files: there, timer and counter are ways to read a word.
  if (letters && !(dialect.family === "plc2" && (letters === "T" || letters === "C"))) {
    const native = select(dialect, address);
    if (native.area.fileType === letters) return undefined;
    throw new Error(`${native.address} is not a ${bare}. Correct the address, or use the type Default.`);
  }
  // This name says nothing of the size or the sign.
  if (bare === "integer" && kindOf(select(dialect, address)) === "integer") return undefined;
  const name = OTHER_NAMES.get(bare) ?? TYPE_NAMES.find((candidate) => candidate.toLowerCase() === bare);
  if (name === undefined) {
    const as = AS_TYPES.find((candidate) => candidate === bare);
    if (!as) throw new Error(`Data type "${typed}" is not supported. ${suggest(typed, TYPE_NAMES)}`);
    return as;
  }
  if (name === "Default") return undefined;

  const native = select(dialect, address);
  const kind = kindOf(native);
  if (kind === name.toLowerCase()) return undefined;
  const wanted = NUMERIC_TYPES[name];
  const { elementWords } = native.area;
  const isMember = elementWords > 2;
  // Half of a 32-bit element, or two members taken as one number, is never what was meant.
  const fits = wanted && (isMember ? wanted.words === 1 : wanted.words >= elementWords);
  if (kind !== "integer" || !fits || (elementWords === 2 && name === "Float")) {
    const size = kind === "integer" ? ` of ${elementWords === 2 ? 32 : 16} bits` : "";
    throw new Error(
      `${native.address} is ${KIND_NAMES[kind]}${size}, which cannot be read as ${name}. Correct the address, or use the type Default.`,
    );
  }
  // As a Word, a timer's preset would take 40000, which the processor sees as negative and faults on.
  return isMember && name === "Word" ? undefined : wanted.as;
}
