import { Problem } from "../../../core/problem.js";

/** Reads a time in a query. */
export function timeOf(field: string, text: string | undefined): Date | undefined {
  if (text === undefined) return undefined;
  const time = new Date(text);
  if (/^\d{4}-\d\d-\d\d/.test(text) && !Number.isNaN(time.getTime())) return time;
  throw new Problem("bad-request", `${field} must be a time such as 2026-01-05T08:00:00Z.`);
}
