import type { Relayed } from "../client.js";

/** A DF1 sender gives up on a packet after about 35 s (DF1 manual 7-25, 7-27). */
const KEEP_MS = 60_000;
const MAX_KEPT = 1024;

/**
 * The link drops a packet that repeats the one before it, but its memory ends with the connection. Software
 * behind a virtual COM port does not know that it was reconnected, and sends its last packet again. So a
 * command is remembered, by its host and its bytes, until its client has acknowledged the reply.
 */
export class Retransmissions {
  private readonly unconfirmed = new Map<string, { relayed: Promise<Relayed>; since: number }>();

  /** Call `confirm` once the reply has been acknowledged. */
  once(identity: string, relay: () => Promise<Relayed>): { relayed: Promise<Relayed>; confirm(): void } {
    this.forgetOld();
    const earlier = this.unconfirmed.get(identity);
    const relayed = earlier
      ? earlier.relayed.then((first) => (first.mayHaveChanged ? first : relay()))
      : relay();
    const record = { relayed, since: performance.now() };
    this.unconfirmed.delete(identity);
    this.unconfirmed.set(identity, record);
    const confirm = (): void => {
      if (this.unconfirmed.get(identity) === record) this.unconfirmed.delete(identity);
    };
    // What changed nothing may simply be done again.
    void relayed.then(({ mayHaveChanged }) => mayHaveChanged || confirm());
    return { relayed, confirm };
  }

  private forgetOld(): void {
    for (const [identity, { since }] of this.unconfirmed) {
      if (this.unconfirmed.size < MAX_KEPT && performance.now() - since < KEEP_MS) return;
      this.unconfirmed.delete(identity);
    }
  }
}
