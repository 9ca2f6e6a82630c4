/** A command that awaits its reply, as the pacer sees it. */
export interface Awaited {
  readonly sentAt: number;
  /** The expected length of the reply on the line. */
  readonly replyWireBytes: number;
}

/** This margin covers late timers, and a KF2 that is a little slower than at its best. */
const MARGIN_MS = 25;
/** A pause between two replies may be this much longer than the line's own turnaround without being a loss. */
const JITTER_MS = 2;
/** This is added to the lead after a late reply, so that the next reply is early and not merely on time. */
const RECOVERY_MS = 12;
/** The most that one late reply adds to the lead. It doubles while replies keep being late, so one stall adds little. */
const FIRST_STEP_MS = 30;
/** After this many replies in time, the step for a late reply goes back to its first size. */
const REPLIES_TO_RESET_STEP = 12;
/** The jitter shrinks by this factor at each ACK, so one slow ACK is forgotten after a few dozen replies. */
const ACK_JITTER_DECAY = 0.98;
/** The jitter is given this margin, because the next stall may be longer than the longest that was seen. */
const ACK_JITTER_FACTOR = 1.5;
/** Each reply shortens the lead by this share of its own time on the line. The line loses about as much. */
const SHORTENING = 0.002;
/** The shortening grows by its first size after every so many replies in a row that came in time. */
const REPLIES_TO_QUICKEN = 32;
/** Pacing starts once this many replies have followed each other no faster than the configured baud rate allows. */
const REPLIES_TO_TRUST = 3;
/** A reply that is shorter than this says too little about the baud rate. */
const MEASURABLE_BYTES = 32;
/** A reply that seems to overlap the one before by this share shows that the line is faster than configured. */
const OVERLAP_SHARE = 0.25;

/**
 * Says when to send the next routine command in full-duplex. Replies that are asked for early queue in the KF2, where a
 * write's reply has to wait behind them. So a command is sent only one "lead" before the line would go idle. The lead
 * is the time from sending a command to the start of its reply. That time cannot be measured while replies queue, so
 * the pacer keeps shortening the lead until a reply is late, and then lengthens it by as much. A busy computer or
 * network also makes replies late, and no lead helps against that. It delays the link's ACKs just as much, which a slow
 * station does not. So lateness within the jitter of the ACKs does not lengthen the lead; commands are just sent that
 * much earlier.
 */
export class Pacer {
  private leadMs = 0;
  /** The shortest delay ever seen. The lead never goes below it, so a steady station is never late. */
  private quickestMs = Number.POSITIVE_INFINITY;
  /** The shortest pause seen between replies. The KF2 sends the next reply only when it has our ACK. */
  private turnaroundMs = Number.POSITIVE_INFINITY;
  /** By how much recent ACKs have been slower than the quickest. */
  private ackJitterMs = 0;
  private stepMs = FIRST_STEP_MS;
  private repliesInTime = 0;
  private repliesAtBaudRate = 0;
  private last = { endedAt: Number.NEGATIVE_INFINITY, bytesReceived: 0 };

  constructor(private readonly byteMs: number) {}

  /** Notes that the link has had the ACK for a packet of `wireBytes`. */
  acknowledged({ sentAt }: Awaited, wireBytes: number, followsReply: boolean): void {
    const afterMs = Math.max(0, performance.now() - sentAt - wireBytes * this.byteMs);
    this.turnaroundMs = Math.min(this.turnaroundMs, afterMs);
    // A KF2 without embedded responses holds its ACK until its own packet has ended.
    if (!followsReply)
      this.ackJitterMs = Math.max(afterMs - this.turnaroundMs, this.ackJitterMs * ACK_JITTER_DECAY);
  }

  /** Adjusts the lead after a reply of `wireBytes`. `bytesReceived` is the link's total so far. */
  replied({ sentAt }: Awaited, wireBytes: number, bytesReceived: number): void {
    const { last, byteMs } = this;
    const now = performance.now();
    const replyMs = wireBytes * byteMs;
    const delayMs = now - replyMs - sentAt;
    const pauseMs = now - last.endedAt - (bytesReceived - last.bytesReceived) * byteMs;
    this.last = { endedAt: now, bytesReceived };
    if (wireBytes >= MEASURABLE_BYTES && sentAt < last.endedAt) {
      this.repliesAtBaudRate = pauseMs < -OVERLAP_SHARE * replyMs ? 0 : this.repliesAtBaudRate + 1;
    }
    this.quickestMs = Math.min(this.quickestMs, Math.max(0, delayMs));
    const lateMs = pauseMs - this.turnaroundMs - JITTER_MS - ACK_JITTER_FACTOR * this.ackJitterMs;
    // A long pause may only mean that the line was idle, so the reply must also have taken longer than the lead.
    const shortfallMs = Math.min(lateMs, delayMs - this.leadMs - this.ackJitterMs);
    if (shortfallMs > 0) {
      if (this.repliesInTime >= REPLIES_TO_RESET_STEP) this.stepMs = FIRST_STEP_MS;
      this.leadMs += Math.min(shortfallMs + RECOVERY_MS, this.stepMs);
      this.stepMs = Math.min(2 * this.stepMs, this.leadMs);
      this.repliesInTime = 0;
    } else {
      this.leadMs -= SHORTENING * replyMs * (1 + this.repliesInTime++ / REPLIES_TO_QUICKEN);
    }
    this.leadMs = Math.max(this.leadMs, this.quickestMs + MARGIN_MS);
  }

  /** Notes a reply that is not like a poll's, and so does not change the lead. */
  passedOver(bytesReceived: number): void {
    this.last = { endedAt: performance.now(), bytesReceived };
  }

  /** Returns how long the next routine command can wait, given the replies that are expected, oldest first. */
  slackMs(expected: readonly Awaited[]): number {
    if (this.repliesAtBaudRate < REPLIES_TO_TRUST) return 0;
    const dryAt = expected.reduce(
      (freeAt, { sentAt, replyWireBytes }) =>
        Math.max(freeAt, sentAt + this.quickestMs) + replyWireBytes * this.byteMs,
      this.last.endedAt,
    );
    return dryAt - this.leadMs - this.ackJitterMs - performance.now();
  }
}
