import type { LineConnection } from "../connection.js";
import type { TransportError } from "../errors.js";

/**
 * Ends a connection that stays silent when an answer is due. During a network outage TCP keeps unacknowledged
 * bytes for many minutes and delivers them when the network returns; keep-alive does not run meanwhile.
 */
export class SilenceTimer {
  #timer: NodeJS.Timeout | undefined;
  #heardAt = Number.NEGATIVE_INFINITY;

  constructor(
    private readonly connection: LineConnection,
    private readonly timeoutMs: number,
    private readonly fault: TransportError,
  ) {
    connection.onRelease(() => clearTimeout(this.#timer));
  }

  get quietMs(): number {
    return performance.now() - this.#heardAt;
  }

  heard(): void {
    this.#heardAt = performance.now();
    this.excuse();
  }

  excuse(): void {
    clearTimeout(this.#timer);
    this.#timer = undefined;
  }

  /** `sendingMs` is how long the question itself takes on the line. */
  expectAnswer(sendingMs = 0): void {
    if (this.timeoutMs === 0) return;
    this.#timer ??= setTimeout(() => this.connection.end(this.fault), sendingMs + this.timeoutMs);
  }
}
