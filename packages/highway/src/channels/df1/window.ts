const TRIAL_REPLIES = 25;
const MOST_REPLIES_BEFORE_TRIAL = 1600;

/** Limits how many commands may await a reply. It shrinks when buffers run out, and slowly grows again. */
export class Window {
  size: number;
  /** The replies to wait for before trying a larger size. This doubles at each failed trial. */
  private repliesBeforeTrial = TRIAL_REPLIES;
  private replies = 0;
  private isOnTrial = false;

  constructor(readonly limit: number) {
    this.size = limit;
  }

  /** Shrinks the window, because a command found no buffer while `others`, at least one, were outstanding. */
  overflowed(others: number): void {
    if (this.isOnTrial)
      this.repliesBeforeTrial = Math.min(this.repliesBeforeTrial * 2, MOST_REPLIES_BEFORE_TRIAL);
    this.size = Math.min(this.size, others);
    this.isOnTrial = false;
    this.replies = 0;
  }

  /** Counts a reply toward the next trial. Only a reply with a full window shows that the buffers suffice. */
  replied(outstanding: number): void {
    if (
      outstanding < this.size ||
      ++this.replies < (this.isOnTrial ? TRIAL_REPLIES : this.repliesBeforeTrial)
    )
      return;
    if (this.isOnTrial) this.repliesBeforeTrial = TRIAL_REPLIES;
    this.replies = 0;
    this.isOnTrial = this.size < this.limit;
    if (this.isOnTrial) this.size++;
  }
}
