/** The slowest time shrinks by this factor at each reply, so one slow reply is forgotten after a few hundred. */
const DECAY = 0.99;
const MARGIN_MS = 350;
const FACTOR = 3;

/** Learns how long replies take, not counting the time in which the line was busy with others. */
export class AnswerTime {
  private slowestMs: number | undefined;

  get isKnown(): boolean {
    return this.slowestMs !== undefined;
  }

  /** A reply that has not come after this long is overdue. */
  get overdueMs(): number {
    return MARGIN_MS + FACTOR * (this.slowestMs ?? 0);
  }

  forget(): void {
    this.slowestMs = undefined;
  }

  note(ms: number): void {
    this.slowestMs = Math.max(ms, (this.slowestMs ?? 0) * DECAY);
  }
}
