import { concat, fromLittleEndian, toHex, toLittleEndian } from "../bytes.js";
import { causeOf } from "./counter-causes.js";
import { COUNTER_LAYOUTS, type CounterField, type CounterLayoutName } from "./counter-layouts.js";
import type { StationStatus } from "./station-status.js";

export type Network = "dh" | "dh+";

/** `address` and `size` are the request of a Diagnostic Read. */
export interface CounterPlan {
  address: number;
  size: number;
  /** The layouts that the reply may have. Its length decides which it is. */
  layouts: CounterLayoutName[];
  /** What had to be taken for granted, to show with the counters. */
  assumption?: string;
  /** True if the layout may be the wrong one. No cause is then given for any counter. */
  guessed?: true;
}

export interface Counter extends Pick<CounterField, "name" | "width" | "kind"> {
  value: number;
  /** The likely cause, on a counter that points to trouble and is not 0. */
  cause?: string;
}

export interface CounterBlock {
  /** Absent, with no counters, when the block is not known. */
  layout?: CounterLayoutName;
  assumption?: string;
  /** True if the names may be wrong, so that nothing may be concluded from them. */
  guessed?: true;
  counters: Counter[];
  /** The whole block, in hex. */
  raw: string;
}

type Choice = CounterLayoutName[] | Record<Network, CounterLayoutName>;

const BY_MODULE: Record<string, Choice> = {
  "1770-KF2": { dh: "kf2-dh", "dh+": "kf2-dh+" },
  "1771-KA": ["1771-ka"],
  "1771-KA2": ["1771-ka"],
  "1771-KC/KD": ["1771-kc"],
  "1771-KE/KF": ["kf2-dh"],
  "1771-KG": ["1771-kg"],
  "1771-KGM": ["1771-kg"],
  "1774-KA": ["1771-ka"],
  // An older 1775-S5 reports itself as a 1775-KA, and only it can be on DH+.
  "1775-KA": { dh: "1775-ka", "dh+": "1775-s5" },
  "1775-S5/SR5": { dh: "1775-ka", "dh+": "1775-s5" },
  "1779-KP5": ["1779-kp5"],
  "1785-KA": { dh: "1785-ka-dh", "dh+": "1785-ka-dh+" },
  "1785-KA3": ["1785-ka3"],
  "1785-KE": ["kf2-dh+"],
  "PLC-5": ["plc5-enhanced", "plc5-classic"],
};

/** How much to show of a block whose length is not known. */
const UNKNOWN_BLOCK_BYTES = 64;

const SERIAL_GUESS =
  "The manuals disagree on where a 1775-KA keeps its serial counters, so these names may be wrong.";
const NAME_THE_NETWORK = "Set the port's `network` to see likely causes.";

function choiceFor({ module, model, series, details }: StationStatus): Choice {
  // Series A has no network switch.
  if (module === "1770-KF2" && series === "A") return ["kf2-dh"];
  if (module === "1775-KA" && details?.port === "serial") return ["1775-ka-serial"];
  if (module === "SLC" && details?.port === "DH+") return ["plc5-enhanced"];
  if (model === "PLC-5/250") return [];
  return BY_MODULE[module] ?? [];
}

/**
 * What to read for a station's counters, or undefined if its status does not say where they are.
 * Some modules serve either network without saying which: give `network` if you know it. Otherwise the counters are
 * named for `likely`, as a guess.
 */
export function planCounterRead(
  status: StationStatus,
  network?: Network,
  likely: Network = "dh",
): CounterPlan | undefined {
  const address = status.countersAddress;
  if (address === undefined) return undefined;
  const choice = choiceFor(status);
  const layouts = Array.isArray(choice) ? choice : [choice[network ?? likely]];
  const size = layouts[0] ? COUNTER_LAYOUTS[layouts[0]].bytes : UNKNOWN_BLOCK_BYTES;
  if (layouts[0] === "1775-ka-serial")
    return { address, size, layouts, assumption: SERIAL_GUESS, guessed: true };
  if (Array.isArray(choice)) return { address, size, layouts };
  const [taken, other] = (network ?? likely) === "dh+" ? ["DH+", "Data Highway"] : ["Data Highway", "DH+"];
  const assumption = `A ${status.module} does not report its network. The counters are named for ${taken}; on ${other} these names are wrong.`;
  if (network) return { address, size, layouts, assumption };
  return { address, size, layouts, assumption: `${assumption} ${NAME_THE_NETWORK}`, guessed: true };
}

/** Names the data of the Diagnostic Read that `plan` describes. */
export function decodeCounters(
  { layouts, assumption, guessed }: CounterPlan,
  data: Uint8Array,
): CounterBlock {
  const raw = toHex(data);
  const layout = layouts.find((name) => COUNTER_LAYOUTS[name].bytes === data.length);
  if (!layout) return { counters: [], raw };
  const { fields, highByteFirst } = COUNTER_LAYOUTS[layout];
  const counters = fields.map(({ name, offset, width, kind }): Counter => {
    const bytes = data.subarray(offset, offset + width);
    const value = fromLittleEndian(highByteFirst ? bytes.toReversed() : bytes);
    const cause = value > 0 && !guessed ? causeOf(name) : undefined;
    return { name, value, width, kind, ...(cause && { cause }) };
  });
  return { layout, ...(assumption && { assumption }), ...(guessed && { guessed }), counters, raw };
}

/** Builds a block as a module would: values wrap, those not given are 0, and other names are ignored. */
export function encodeCounters(
  layout: CounterLayoutName,
  values: Readonly<Record<string, number>>,
): Uint8Array {
  const { fields, highByteFirst } = COUNTER_LAYOUTS[layout];
  return concat(
    fields.map(({ name, width }) => {
      const bytes = toLittleEndian(values[name] ?? 0, width);
      return highByteFirst ? bytes.toReversed() : bytes;
    }),
  );
}
