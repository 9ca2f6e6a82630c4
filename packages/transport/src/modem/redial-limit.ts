import { backOffMs } from "../back-off.js";
import { TransportError } from "../errors.js";
import type { ModemSettings } from "./settings.js";

/**
 * Spaces out and caps the calls that go wrong. Connecting does not wipe the record, or a call that connects and
 * drops again and again would run up a bill; failures leave it only by growing old.
 */
export class RedialLimit {
  /** When each recent failure happened, oldest first. */
  #failures: number[] = [];
  #bar: { until: number; reason: TransportError } | undefined;
  #lastFault: TransportError | undefined;

  /** The failures that `earlier` has counted still count, under the new settings. */
  constructor(
    private readonly settings: ModemSettings["redial"],
    earlier?: RedialLimit,
  ) {
    if (!earlier) return;
    const fault = earlier.#lastFault;
    if (fault) for (const at of earlier.#failures) this.failed(fault, at);
  }

  /** Why no call may be placed now, and for how long. */
  barred(now: number): { reason: TransportError; forMs: number } | undefined {
    const bar = this.#bar;
    return bar && bar.until > now ? { reason: bar.reason, forMs: Math.ceil(bar.until - now) } : undefined;
  }

  failed(fault: TransportError, now: number): void {
    const { maxAttempts, periodMs } = this.settings;
    this.#lastFault = fault;
    this.#failures = [...this.#failures.filter((at) => now - at < periodMs), now].slice(-maxAttempts);
    const [oldest = now] = this.#failures;
    const until = now + backOffMs(this.settings, this.#failures.length);
    if (this.#failures.length < maxAttempts) {
      this.#bar = { until, reason: fault };
      return;
    }
    const reason = new TransportError(
      "redial-limit",
      `Dialing is paused after ${maxAttempts} failed or dropped calls, to limit the phone bill. Dial by hand once ` +
        `the fault is fixed. The last one: ${fault.message}`,
    );
    this.#bar = { until: Math.max(until, oldest + periodMs), reason };
  }

  clear(): void {
    this.#failures = [];
    this.#bar = undefined;
  }
}
