/** Each rate is a probability from 0 to 1. Line faults are drawn for every write, in both directions. */
export interface FaultRates {
  /** One bit is flipped. */
  corrupt: number;
  /** The whole write is lost. */
  drop: number;
  /** The line stalls for up to `delayMs`; order is kept. */
  delay: number;
  /** A reply is held on the highway for up to `delayMs`, so that later ones overtake it. */
  reorder: number;
  /** The line is cut. */
  disconnect: number;
  delayMs: number;
}

type Fault = Exclude<keyof FaultRates, "delayMs">;

const NO_FAULTS: FaultRates = { corrupt: 0, drop: 0, delay: 0, reorder: 0, disconnect: 0, delayMs: 200 };

/** Seeded misfortune: the same seed and the same traffic give the same faults. */
export class LineFaults {
  readonly injected: Record<Fault, number> = { corrupt: 0, drop: 0, delay: 0, reorder: 0, disconnect: 0 };
  private rates = NO_FAULTS;

  constructor(private state: number) {}

  set(rates: Partial<FaultRates>): void {
    this.rates = { ...NO_FAULTS, ...rates };
  }

  strikes(fault: Fault): boolean {
    const struck = this.rates[fault] > 0 && this.random() < this.rates[fault];
    if (struck) this.injected[fault]++;
    return struck;
  }

  /** Returns the delay that this fault adds, which is usually none. */
  holdMs(fault: "delay" | "reorder"): number {
    return this.strikes(fault) ? this.random() * this.rates.delayMs : 0;
  }

  flipBit(bytes: Uint8Array): Uint8Array {
    const bit = this.below(8 * bytes.length);
    return bytes.map((byte, index) => (index === bit >> 3 ? byte ^ (1 << (bit & 7)) : byte));
  }

  /** What a UART at the wrong rate makes of some bytes. With the top bit set, none can pass for a DLE. */
  garble(length: number): Uint8Array {
    return Uint8Array.from({ length }, () => 0x80 | this.below(0x80));
  }

  private below(limit: number): number {
    return Math.floor(this.random() * limit);
  }

  /** Returns the next number of the Mulberry32 generator. */
  private random(): number {
    this.state = (this.state + 0x6d2b79f5) | 0;
    let mixed = Math.imul(this.state ^ (this.state >>> 15), this.state | 1);
    mixed ^= mixed + Math.imul(mixed ^ (mixed >>> 7), mixed | 61);
    return ((mixed ^ (mixed >>> 14)) >>> 0) / 2 ** 32;
  }
}
