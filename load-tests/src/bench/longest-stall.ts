// What the scenarios share that measure how long the thread that runs the lines stands still.
import { millis, type Row } from "./report.js";

/** The longest stall allowed in steady running. */
export const STEADY_MS = 100;
/** The longest stall allowed for the largest request, reload or outage. */
export const LARGEST_MS = 1000;

export function stallRow(work: string, ms: number, targetMs = LARGEST_MS): Row {
  return {
    work: `Longest stall: ${work}`,
    measured: millis(ms),
    baseline: "",
    target: [`${targetMs} ms`, ms <= targetMs],
  };
}
