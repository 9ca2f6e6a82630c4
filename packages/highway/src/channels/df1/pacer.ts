/** A command that awaits its reply, as the pacer sees it. */
export interface Awaited {
  readonly sentAt: number;
  /** The expected length of the reply on the line. */
  readonly replyWireBytes: number;
}

/** Covers late timers, and a KF2 that is a little slower than at its best. */
const MARGIN_MS = 25;
/** A pause between two replies may be this much longer than the line's own turnaround without being a loss. */
const JITTER_MS = 2;
/** Added to the lead after a loss, so that the next reply is early and not merely on time. */
const RECOVERY_MS = 12;
/** The most that one late reply adds to the lead. It doubles while replies keep being late, so one stall adds little. */
const FIRST_STEP_MS = 30;
/** So many replies in time make the next late one a first again. */
const REPLIES_TO_CALM = 12;
/** Lets one slow ACK be forgotten over a few dozen replies. */
const UNREST_DECAY = 0.98;
/** The next stall may be longer than the longest that was seen. */
const UNREST_FACTOR = 1.5;
/** Each reply shortens the lead by this share of its own time on the line. The line loses about as much. */
const SHORTENING = 0.002;
/** The shortening grows by its first size after every so many replies in a row that came in time. */
const REPLIES_TO_QUICKEN = 32;
/** Replies that must have followed each other no faster than the baud rate allows, before the rate is believed. */
const REPLIES_TO_TRUST = 3;
/** Shorter replies say too little about the rate. */
const TELLING_BYTES = 32;
/** A reply that seems to overlap the one before by this share shows that the line is faster than configured. */
const OVERLAP_SHARE = 0.25;

/**
 * Says when to send the next routine command in full-duplex. Replies that were asked for early queue in the KF2,
 * where a write's reply has to wait behind them. So a command goes only one `lead` before the line would run dry:
 * the time from sending a command to the start of its reply.
 *
 * That time cannot be seen while replies queue. The pacer therefore keeps shortening the lead until a reply is
 * late, and then lengthens it by as much.
 *
 * A busy computer or network makes replies late too, and no lead helps against that. It delays the link's ACKs just
 * as much, while a slow station does not. So lateness within the unrest of the ACKs is not held against the lead,
 * and commands merely go that much earlier.
 */
export class Pacer {
  private leadMs = 0;
  /** The shortest delay ever seen. The lead never goes below it, so a steady station is never late. */
  private quickestMs = Number.POSITIVE_INFINITY;
  /** The least pause between replies: the KF2 sends the next only when it has our ACK. */
  private turnaroundMs = Number.POSITIVE_INFINITY;
  /** By how much recent ACKs have been slower than the quickest. */
  private unrestMs = 0;
  private stepMs = FIRST_STEP_MS;
  private repliesInTime = 0;
  private trust = 0;
  private last = { endedAt: Number.NEGATIVE_INFINITY, bytesReceived: 0 };

  constructor(private readonly byteMs: number) {}

  /** The link has had its ACK for a packet of this length. */
  acknowledged({ sentAt }: Awaited, wireBytes: number, followsReply: boolean): void {
    const afterMs = Math.max(0, performance.now() - sentAt - wireBytes * this.byteMs);
    this.turnaroundMs = Math.min(this.turnaroundMs, afterMs);
    // A KF2 without embedded responses holds its ACK until its own packet has ended.
    if (!followsReply) this.unrestMs = Math.max(afterMs - this.turnaroundMs, this.unrestMs * UNREST_DECAY);
  }

  /** `bytesReceived` is the link's total. */
  replied({ sentAt }: Awaited, wireBytes: number, bytesReceived: number): void {
    const { last, byteMs } = this;
    const now = performance.now();
    const replyMs = wireBytes * byteMs;
    const delayMs = now - replyMs - sentAt;
    const pauseMs = now - last.endedAt - (bytesReceived - last.bytesReceived) * byteMs;
    this.last = { endedAt: now, bytesReceived };
    if (wireBytes >= TELLING_BYTES && sentAt < last.endedAt) {
      this.trust = pauseMs < -OVERLAP_SHARE * replyMs ? 0 : this.trust + 1;
    }
    this.quickestMs = Math.min(this.quickestMs, Math.max(0, delayMs));
    const lateMs = pauseMs - this.turnaroundMs - JITTER_MS - UNREST_FACTOR * this.unrestMs;
    // After a long pause the line was merely idle, and the delay is what counts.
    const shortfallMs = Math.min(lateMs, delayMs - this.leadMs - this.unrestMs);
    if (shortfallMs > 0) {
      if (this.repliesInTime >= REPLIES_TO_CALM) this.stepMs = FIRST_STEP_MS;
      this.leadMs += Math.min(shortfallMs + RECOVERY_MS, this.stepMs);
      this.stepMs = Math.min(2 * this.stepMs, this.leadMs);
      this.repliesInTime = 0;
    } else {
      this.leadMs -= SHORTENING * replyMs * (1 + this.repliesInTime++ / REPLIES_TO_QUICKEN);
    }
    this.leadMs = Math.max(this.leadMs, this.quickestMs + MARGIN_MS);
  }

  /** A reply has come that teaches nothing. */
  passedOver(bytesReceived: number): void {
    this.last = { endedAt: performance.now(), bytesReceived };
  }

  /** How long the next routine command can wait, given the replies that are expected, oldest first. */
  slackMs(expected: readonly Awaited[]): number {
    if (this.trust < REPLIES_TO_TRUST) return 0;
    const dryAt = expected.reduce(
      (freeAt, { sentAt, replyWireBytes }) =>
        Math.max(freeAt, sentAt + this.quickestMs) + replyWireBytes * this.byteMs,
      this.last.endedAt,
    );
    return dryAt - this.leadMs - this.unrestMs - performance.now();
  }
}
