import { nextRun } from "../../config/index.js";

const FIRST_RETRY_MS = 30_000;
const LAST_RETRY_MS = 3_600_000;
/** A time that is first noticed this late was missed, as when the computer slept or its clock was set forward. */
const LATE_MS = 60_000;

/** When one station's next scheduled backup is due, and why the last has not been made. Times are by the wall clock. */
export class StationSchedule {
  /** Why a backup was missed or failed. It stays until a backup is made. */
  problem: string | undefined;
  /** When to try next. */
  dueAt = Number.POSITIVE_INFINITY;
  private plannedAt = 0;
  private isNoticed = false;
  private failures = 0;

  /** `coveredUntil` is the time of the newest backup, or when the schedule came into force if that is later. */
  constructor(
    readonly schedule: string,
    coveredUntil: number,
    now: number,
  ) {
    this.plan(Math.min(coveredUntil, now));
    if (this.dueAt < now) this.miss();
  }

  /** Call it often: that is how the schedule learns that the clock was set. */
  isDue(now: number): boolean {
    if (now < this.plannedAt) this.plan(now, this.problem ? now : undefined);
    if (now < this.dueAt) return false;
    if (!this.isNoticed && now - this.dueAt > LATE_MS) this.miss();
    this.isNoticed = true;
    return true;
  }

  /** Notes that a backup has been kept, whoever asked for it. */
  done(now: number): void {
    this.problem = undefined;
    this.failures = 0;
    this.plan(now);
  }

  failed(now: number, cause: string): void {
    this.problem = `The scheduled backup failed, and will be tried again. ${cause}`;
    this.plan(now, now + Math.min(FIRST_RETRY_MS * 2 ** this.failures++, LAST_RETRY_MS));
  }

  /** Tries a failed backup again at once, because its cause may have passed. */
  hurry(now: number): void {
    if (this.failures > 0) this.dueAt = Math.min(this.dueAt, now);
  }

  private plan(from: number, retryAt = Number.POSITIVE_INFINITY): void {
    this.plannedAt = from;
    this.dueAt = Math.min(nextRun(this.schedule, from), retryAt);
    this.isNoticed = false;
  }

  private miss(): void {
    this.problem ??=
      `The backup that was due at ${new Date(this.dueAt).toISOString()} was missed, and is being made up. ` +
      "Check that the gateway runs at that time, and that its clock is right.";
  }
}
