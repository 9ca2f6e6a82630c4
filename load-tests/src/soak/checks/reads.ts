import type { History, Reading } from "../history.js";
import { Timelines } from "./timeline.js";
import { describe, TRANSIT_MS, type Traces } from "./trace.js";

/** Timestamps are whole milliseconds of another clock. */
const CLOCK_SLACK_MS = 5;

/**
 * Every word of a good reading must have been in the station at some moment before the answer, and not before:
 * the request, or with maxAgeMs the command that the timestamp is of; the last write to that word that had
 * returned; and in a subscription, the value pushed before it.
 */
export function* wrongValues(history: History, traces: Traces, held: Timelines): Iterable<string> {
  const written = returnedWrites(traces);
  const streams = new Map<string | undefined, number>();

  const stops = history.disturbances.filter(({ kind }) => kind === "stopped processes").reverse();

  /** The earliest that its command can have been executed. A reply waits, unstamped, while the gateway is stopped. */
  function sentAt({ stampedAt, transitMs = TRANSIT_MS }: Reading): number {
    let earliest = stampedAt - transitMs;
    for (const { from, to } of stops) if (from < stampedAt && to > earliest) earliest -= to - from;
    return earliest;
  }

  function faultOf(reading: Reading): string | undefined {
    const { station, word, bit, values, askedAt, answeredAt, stampedAt, maxAgeMs, stream } = reading;
    if (!(stampedAt >= askedAt - maxAgeMs - CLOCK_SLACK_MS)) {
      return `has a timestamp from ${Math.round(askedAt - stampedAt)} ms before the request`;
    }
    const earliest = Math.max(maxAgeMs === 0 ? askedAt : sentAt(reading), streams.get(stream) ?? 0);
    for (const [index, value] of values.entries()) {
      const key = `${station} ${word + index}`;
      const from = Math.max(earliest, written.at(key, askedAt) ?? 0);
      const since = firstHeld(held.between(key, from, answeredAt), bit, value);
      if (since === undefined) return `is wrong or stale: word ${word + index} did not hold ${value} in time`;
      if (stream) streams.set(stream, since);
    }
    return undefined;
  }

  for (const reading of history.readings) {
    const fault = faultOf(reading);
    if (fault) yield `${describe(reading)} (${reading.stream ?? `maxAgeMs ${reading.maxAgeMs}`}) ${fault}.`;
  }
}

function firstHeld(
  words: Iterable<{ since: number; value: number }>,
  bit: number | undefined,
  wanted: number,
): number | undefined {
  for (const { since, value } of words) {
    if ((bit === undefined ? value : (value >> bit) & 1) === wanted) return since;
  }
  return undefined;
}

/** For each word, by the time that a write to it returned: when the latest such write was executed. */
function returnedWrites({ executions }: Traces): Timelines {
  const returned = executions
    .map(({ execution, trace }) => ({ ...execution, answeredAt: trace?.write.answers[0]?.at ?? 0 }))
    .filter(({ at, answeredAt }) => at <= answeredAt)
    .sort((a, b) => a.answeredAt - b.answeredAt);
  const timelines = new Timelines();
  for (const { station, word, values, at, answeredAt } of returned) {
    for (const index of values.keys()) {
      const key = `${station} ${word + index}`;
      timelines.add(key, answeredAt, Math.max(at, timelines.at(key, answeredAt) ?? 0));
    }
  }
  return timelines;
}
