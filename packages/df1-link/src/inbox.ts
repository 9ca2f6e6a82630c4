import type { LinkCounters } from "./counters.js";
import type { LinkSettings } from "./options.js";

/** Packs the SRC, CMD and TNS by which a duplicate is recognized (KF2 manual 4-10). */
function duplicateKey(message: Uint8Array): number {
  const [, src = 0, cmd = 0, , tnsLow = 0, tnsHigh = 0] = message;
  return src | (cmd << 8) | (tnsLow << 16) | (tnsHigh << 24);
}

/** Passes one peer's messages to a sink, once each. */
export class Inbox<Context extends unknown[] = []> {
  private lastKey: number | undefined;

  constructor(
    private readonly parts: { settings: LinkSettings; counters: LinkCounters },
    private readonly sink: (message: Uint8Array, ...context: Context) => boolean,
  ) {}

  /** True if the message deserves an ACK. */
  accept(message: Uint8Array, ...context: Context): boolean {
    const { settings, counters } = this.parts;
    const key = duplicateKey(message);
    if (settings.detectDuplicates && key === this.lastKey) {
      counters.duplicates++;
      return true;
    }
    if (!this.sink(message, ...context)) {
      counters.sinkFull++;
      return false;
    }
    // Only now, or the retry of a refused message would pass for a duplicate (DF1 manual 3-10).
    this.lastKey = key;
    counters.messagesDelivered++;
    return true;
  }
}
