import { Timers } from "../timers.js";
import { Uart } from "./uart.js";

/** Writes beyond this many in flight are lost. */
const MAX_IN_FLIGHT = 4096;
/** Timer lateness beyond this is real load on the machine, and is left to show. */
const MAX_LATENESS_MS = 5;
/** A write this soon after a delivery is taken to be its answer. */
const ANSWER_MS = 20;

/** One direction of the line: a delay that keeps order, then the baud rate. */
export class Wire {
  private readonly timers = new Timers();
  private readonly inFlight: { bytes: Uint8Array; at: number }[] = [];
  private readonly uart: Uart | undefined;
  private lastDelivery: { at: number; lateMs: number } | undefined;

  constructor(
    options: { byteMs: number; embedsResponses: boolean },
    private readonly deliver: (bytes: Uint8Array) => void,
  ) {
    const onChunk = (bytes: Uint8Array, dueAt: number): void => {
      const at = performance.now();
      this.lastDelivery = { at, lateMs: Math.min(at - dueAt, MAX_LATENESS_MS) };
      deliver(bytes);
    };
    this.uart = options.byteMs > 0 ? new Uart(options, onChunk) : undefined;
  }

  /** The first bit reaches the other end at `at`, unless earlier bytes are in the way. */
  write(bytes: Uint8Array, at: number): void {
    if (this.uart && this.inFlight.length === 0 && at <= performance.now()) this.uart.write(bytes, at);
    else if (this.inFlight.length < MAX_IN_FLIGHT && this.inFlight.push({ bytes, at }) === 1) this.schedule();
  }

  /**
   * By how much our own timer held up the delivery that is now being answered. The answer is backdated by
   * as much; otherwise every turn of the line would lose a millisecond that a real one does not.
   */
  takeLatenessMs(): number {
    const { lastDelivery } = this;
    this.lastDelivery = undefined;
    return lastDelivery && performance.now() - lastDelivery.at < ANSWER_MS ? lastDelivery.lateMs : 0;
  }

  stop(): void {
    this.timers.clear();
    this.inFlight.length = 0;
    this.uart?.stop();
  }

  private schedule(): void {
    const [head] = this.inFlight;
    if (!head) return;
    this.timers.after(head.at - performance.now(), () => {
      this.inFlight.shift();
      this.schedule();
      if (this.uart) this.uart.write(head.bytes, head.at);
      else this.deliver(head.bytes);
    });
  }
}
