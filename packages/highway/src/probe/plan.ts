import { formatStationNumber } from "@kf2/addressing";
import { stationRange } from "../discovery/scan.js";
import type { Framing, ProbeOptions } from "./options.js";

/** The likeliest rate comes first. A KF2 stops at 9600 (KF2 manual 3-8), and its sister modules go on to 19200. */
const BAUD_RATES = [9600, 19_200, 2400, 1200, 4800, 600, 300, 110];
/** A KF2 has no odd parity (KF2 manual 3-17). */
const PARITIES = ["none", "even"] as const;
const LIKELY_SLAVES = [0o10, 0o11, 0o1];
/** Below this rate, polling every number takes so long that it is done only on request. */
export const SLOWEST_SWEPT_RATE = 1200;

/** The numbers to poll at one setting of the line. A full-duplex module takes any poll for an ENQ. */
export interface Attempt {
  readonly framing: Framing;
  readonly numbers: readonly number[];
  readonly detail: string;
}

export function describeFraming({ baudRate, parity }: Framing): string {
  return `${baudRate} bit/s, ${parity === "none" ? "no" : parity} parity`;
}

function framingsOf({ baudRates = BAUD_RATES, parity }: ProbeOptions): Framing[] {
  if (baudRates.length === 0 || !baudRates.every((rate) => Number.isInteger(rate) && rate > 0)) {
    throw new RangeError("baudRates must hold at least one rate, and only whole numbers above 0.");
  }
  const parities = parity ? [parity] : PARITIES;
  return baudRates.flatMap((baudRate) => parities.map((parity) => ({ baudRate, parity })));
}

/** The order of the search: a few polls at every setting, before the long sweeps for a half-duplex slave. */
export class Plan {
  readonly total: number;
  private readonly quickPolls: Attempt[];
  private readonly sweeps: Attempt[];
  private readonly lastTries: Attempt[] = [];
  private readonly garbled = new Set<Framing>();
  private readonly likeliest: Framing | undefined;
  private quickPollsDone = 0;

  constructor(options: ProbeOptions, canSetFraming: boolean) {
    const range = stationRange(options);
    const numbers = [...new Set([...LIKELY_SLAVES.filter((number) => range.includes(number)), ...range])];
    const framings = framingsOf(options).slice(0, canSetFraming ? undefined : 1);
    const name = (framing: Framing): string => (canSetFraming ? describeFraming(framing) : "raw TCP");
    const slaves = [range.at(0), range.at(-1)].map((number) => formatStationNumber(number ?? 0)).join(" to ");
    const first = numbers.slice(0, LIKELY_SLAVES.length);
    const rest = options.duplex === "full" ? [] : numbers.slice(first.length);
    const sweepsAll = options.duplex === "half" || options.baudRates !== undefined;
    this.quickPolls = framings.map((framing) => ({ framing, numbers: first, detail: name(framing) }));
    this.sweeps = framings
      .filter(({ baudRate }) => rest.length > 0 && (sweepsAll || baudRate >= SLOWEST_SWEPT_RATE))
      .map((framing) => ({ framing, numbers: rest, detail: `${name(framing)}, slaves ${slaves}` }));
    this.likeliest = framings[0];
    // A slave gets only one poll at each setting, and noise or a new connection may lose that one.
    for (const framing of options.duplex === "full" ? [] : framings.slice(0, 1))
      this.lastTries.push({ framing, numbers, detail: `${name(framing)}, once more` });
    this.total = this.quickPolls.length + this.sweeps.length + this.lastTries.length;
  }

  get done(): number {
    return this.total - this.quickPolls.length - this.sweeps.length - this.lastTries.length;
  }

  /** Garbage nearly always means a wrong setting, but it may be noise. So such a setting is swept last. */
  heardGarbage(framing: Framing): void {
    this.garbled.add(framing);
  }

  next(): Attempt | undefined {
    const index = this.sweeps.findIndex(({ framing }) => !this.garbled.has(framing));
    // A slave at the usual setting is likelier than a module at an unusual rate.
    const goesEarly =
      this.quickPollsDone >= PARITIES.length && this.sweeps[index]?.framing === this.likeliest;
    if (goesEarly || this.quickPolls.length === 0)
      return this.sweeps.splice(Math.max(index, 0), 1)[0] ?? this.lastTries.shift();
    this.quickPollsDone++;
    return this.quickPolls.shift();
  }
}
