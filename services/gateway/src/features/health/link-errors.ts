// Old cables always lose a packet now and then. Only errors that keep coming are a problem.
import type { PortStatus } from "@kf2/highway";
import type { CounterBlock } from "@kf2/pccc-commands";

const WINDOW_MS = 300_000;
const MIN_ERRORS = 10;
const MIN_SHARE = 0.01;
/** Timeouts and refusals for want of buffers are left out: a station that is off or busy causes them on a sound cable. */
const HIGHWAY_DAMAGE = /^(Noise on the highway|Two stations)/;

const SERIAL_ERRORS =
  "Packets keep being damaged on the serial line. Check its cable, shield and ground, and keep it away from power wiring.";

/** Watches the serial line, by the gateway's own counters. */
export class SerialErrors {
  private samples: { at: number; errors: number; packets: number }[] = [];

  /** Returns the problem, while there is one. */
  sample(counters: PortStatus["counters"]): string | undefined {
    const { badChecks, badSizes, abortedPackets, naksReceived, packetsSent, packetsReceived } = counters;
    const errors = badChecks + badSizes + abortedPackets + naksReceived;
    const last = { at: performance.now(), errors, packets: packetsSent + packetsReceived };
    this.samples = [...this.samples.filter(({ at }) => last.at - at <= WINDOW_MS), last];
    const [first = last] = this.samples;
    const threshold = Math.max(MIN_ERRORS, MIN_SHARE * (last.packets - first.packets));
    return last.errors - first.errors >= threshold ? SERIAL_ERRORS : undefined;
  }

  reset(): void {
    this.samples = [];
  }
}

/** Compares two readings of a station's own counters, and returns the problem if errors on the highway are rising. */
export function highwayErrors(before: CounterBlock | undefined, after: CounterBlock): string | undefined {
  if (!before || before.layout !== after.layout) return undefined;
  // A counter that fell has been reset or has wrapped, and nothing tells which.
  const rises = after.counters
    .map(({ value, cause = "" }, index) => ({
      cause,
      rise: value - (before.counters[index]?.value ?? value),
    }))
    .filter(({ cause, rise }) => rise > 0 && HIGHWAY_DAMAGE.test(cause))
    .sort((a, b) => b.rise - a.rise);
  if (rises.reduce((sum, { rise }) => sum + rise, 0) < MIN_ERRORS) return undefined;
  return `The station's error counters are rising. ${rises[0]?.cause}.`;
}
