const FIRST_PATIENCE = 25;
const MOST_PATIENCE = 1600;

/** How many commands may await a reply: fewer when buffers run out, and slowly more again. */
export class Window {
  size: number;
  /** Replies to see before trying one more. It doubles at each failed trial, so a small KF2 is seldom tried. */
  private patience = FIRST_PATIENCE;
  private replies = 0;
  private isOnTrial = false;

  constructor(readonly limit: number) {
    this.size = limit;
  }

  /** A command found no buffer while `others`, at least one, were outstanding. */
  overflowed(others: number): void {
    if (this.isOnTrial) this.patience = Math.min(this.patience * 2, MOST_PATIENCE);
    this.size = Math.min(this.size, others);
    this.isOnTrial = false;
    this.replies = 0;
  }

  /** Only a full window shows that the buffers suffice. */
  replied(outstanding: number): void {
    if (outstanding < this.size || ++this.replies < (this.isOnTrial ? FIRST_PATIENCE : this.patience)) return;
    if (this.isOnTrial) this.patience = FIRST_PATIENCE;
    this.replies = 0;
    this.isOnTrial = this.size < this.limit;
    if (this.isOnTrial) this.size++;
  }
}
