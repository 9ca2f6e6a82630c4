/** A DF1 sender gives up on a packet after about 35 s (DF1 manual 7-25, 7-27). */
const KEEP_MS = 60_000;
const MAX_KEPT = 1024;

/** A change that a client has asked for, and whose reply it has not acknowledged. */
export interface Unconfirmed<Result> {
  /** When its first copy arrived. Neither its deadline nor the time for which it is kept starts again with a later one. */
  readonly arrivedAt: number;
  readonly result: Promise<Result>;
}

/**
 * The DF1 link drops a packet that repeats the one before it, but its memory ends with the connection. Software
 * behind a virtual COM port does not know that it was reconnected, and sends its last packet again. So a change is
 * remembered, by its host and its bytes, until its client has acknowledged the reply.
 */
export class Retransmissions<Result> {
  /** These are in the order of their arrival. */
  private readonly unconfirmed = new Map<string, Unconfirmed<Result>>();

  find(identity: string): Unconfirmed<Result> | undefined {
    for (const [oldest, { arrivedAt }] of this.unconfirmed) {
      if (this.unconfirmed.size < MAX_KEPT && performance.now() - arrivedAt < KEEP_MS) break;
      this.unconfirmed.delete(oldest);
    }
    return this.unconfirmed.get(identity);
  }

  /** Returns the function that forgets the change. It does nothing once a later copy has taken this one's place. */
  keep(identity: string, change: Unconfirmed<Result>): () => void {
    this.unconfirmed.set(identity, change);
    return () => {
      if (this.unconfirmed.get(identity) === change) this.unconfirmed.delete(identity);
    };
  }
}
