import { createRequire } from "node:module";
import type * as Croner from "croner";

const EXAMPLE = 'Give minute, hour, day, month and weekday, such as "0 2 * * *" for 2:00 every night.';

/** The first time after `after` at which a cron schedule is due, by local time. Infinity if there is none. */
export function nextRun(schedule: string, after: number): number {
  // Most configs have no schedule, so the library is loaded on first use.
  const { Cron }: typeof Croner = createRequire(import.meta.url)("croner");
  return new Cron(schedule).nextRun(new Date(after))?.getTime() ?? Number.POSITIVE_INFINITY;
}

/** Says what is wrong with a schedule, if anything is. */
export function faultInSchedule(schedule: string): string | undefined {
  // The library would take text with a colon for a single date.
  if (schedule.includes(":")) return `This is not a cron schedule. ${EXAMPLE}`;
  try {
    return Number.isFinite(nextRun(schedule, Date.now())) ? undefined : `This time never comes. ${EXAMPLE}`;
  } catch (error) {
    const reason = (error as Error).message.replace(/^CronPattern: |\.$/g, "");
    return `This is not a cron schedule (${reason}). ${EXAMPLE}`;
  }
}
