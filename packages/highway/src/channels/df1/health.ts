import type { LineDiagnosis } from "@kf2/df1-link";
import type { Peer } from "../../channel/peer.js";

/** One failure may be a burst of noise. */
const FAILURES_OF_A_DEAD_LINE = 2;

/**
 * Judges whether anything at the far end of a line takes messages. The verdict outlasts the connection, since a
 * device or a serial server opens just as well with nothing attached.
 */
export class Health {
  /** Why the line is dead, while it is. */
  verdict: LineDiagnosis | undefined;
  private failures = 0;
  private readonly lastTried = new Map<number, Peer>();

  /** A half-duplex line is dead only when all its `slaves` are. */
  constructor(public slaves: readonly number[] | undefined) {}

  /** The stations by which to try a dead line; none while it lives. */
  get targets(): Peer[] {
    return this.verdict ? [...this.lastTried.values()] : [];
  }

  /** False for a slave that is not configured: a scan may look for one while all the others are dead. */
  concerns(peer: Peer): boolean {
    return this.slaves?.includes(peer.slave) ?? true;
  }

  /** The link gave up on a command. `isDeserted` means that no slave answers its polls either. */
  failed(peer: Peer, diagnosis: LineDiagnosis, isDeserted: boolean): void {
    if (!this.concerns(peer)) return;
    this.failures++;
    this.lastTried.set(peer.slave, peer);
    const allFailed = isDeserted || (this.slaves?.every((slave) => this.lastTried.has(slave)) ?? true);
    if (this.verdict || (allFailed && this.failures >= FAILURES_OF_A_DEAD_LINE)) this.verdict = diagnosis;
  }

  /** One command has shown that the line cannot be used. */
  condemn(peer: Peer, diagnosis: LineDiagnosis): void {
    this.lastTried.set(peer.slave, peer);
    this.verdict = diagnosis;
  }

  reset(): void {
    this.verdict = undefined;
    this.failures = 0;
    this.lastTried.clear();
  }
}
