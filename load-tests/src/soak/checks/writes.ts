import type { Claim, Data, History } from "../history.js";
import { describe, TRANSIT_MS, type Trace, type Traces } from "./trace.js";

export function* executedTwice({ all }: Traces): Iterable<string> {
  for (const { write, counts } of all) {
    const times = Math.max(...counts);
    if (times > 1) yield `${describe(write)} was executed ${times} times.`;
  }
}

export function* neverRequested({ executions }: Traces): Iterable<string> {
  for (const { execution, trace } of executions) {
    if (!trace) yield `${describe(execution)} was executed, and nobody asked for it.`;
  }
}

/** Judged at the end of the run, so a write that was carried out after its denial is caught too. */
export function* falseOutcomes({ all }: Traces): Iterable<string> {
  for (const trace of all) {
    const { write, executedAt = 0 } = trace;
    const [first, ...repeats] = write.answers;
    if (!first) continue;
    if (!isTrue(first, trace)) yield `${describe(write)} was answered ${contrast(first, trace)}.`;
    else if (first.outcome !== "unknown" && executedAt > first.at) {
      yield `${describe(write)} was answered "${first.outcome}" before it was executed.`;
    }
    if (repeats.some(({ outcome, elements }) => outcome !== first.outcome || elements !== first.elements)) {
      yield `${describe(write)} got another answer when its Idempotency-Key was repeated.`;
    }
  }
}

/**
 * An `unknown`, abandoned or expired write may still be on the line, but must not be waiting in the gateway.
 * A process can be stopped between its last check and the system call that sends, which excuses one write a stop.
 */
export function* executedLate({ disturbances }: History, { all }: Traces): Iterable<string> {
  const stops = new Set(disturbances.filter(({ kind }) => kind === "stopped processes"));
  for (const { write, executedAt = 0 } of all) {
    const dueAt = Math.min(
      write.answers[0]?.at ?? write.gaveUpAt ?? executedAt,
      write.deadline ?? executedAt,
    );
    const lateMs = executedAt - dueAt;
    if (lateMs <= TRANSIT_MS) continue;
    const stop = [...stops].find(
      ({ from, to }) => write.askedAt < from && Math.abs(executedAt - to) < TRANSIT_MS,
    );
    if (stop) stops.delete(stop);
    else
      yield `${describe(write)} was executed ${Math.round(lateMs)} ms after its caller left or its time ran out.`;
  }
}

export function* executedForbidden({ bans }: History, { all }: Traces): Iterable<string> {
  for (const { station, from, to } of bans) {
    for (const { write, executedAt = to } of all) {
      if (write.station === station && write.askedAt > from && executedAt < to)
        yield `${describe(write)} was executed after a reload had forbidden it.`;
    }
  }
}

/** Each write is held against the one before it in its station, and against the last of its own client there. */
export function* outOfOrder({ executions }: Traces): Iterable<string> {
  const latest = new Map<string, Trace>();
  for (const { execution, trace } of executions) {
    if (!trace) continue;
    const keys = [execution.station, `${execution.station} ${senderOf(trace)}`];
    const previous = keys.map((key) => latest.get(key)).find((other) => other && mustPrecede(trace, other));
    if (previous) yield `${describe(trace.write)} was executed after the later ${describe(previous.write)}.`;
    for (const key of keys) latest.set(key, trace);
  }
}

/** Between a request's first and last write to a station, no other request writes any of its words or bits there. */
export function* interleaved({ all, executions }: Traces): Iterable<string> {
  const spanOf = ({ write }: Trace): string => `${write.station} ${write.request}`;
  const spans = new Map<string, { writes: Data[]; last: number }>();
  for (const trace of all) {
    const writes = [...(spans.get(spanOf(trace))?.writes ?? []), trace.write];
    spans.set(spanOf(trace), { writes, last: 0 });
  }
  const owners = executions.map(({ trace }) => trace && spans.get(spanOf(trace)));
  for (const [index, span] of owners.entries()) if (span) span.last = index;
  const open = new Set<{ writes: Data[] }>();
  for (const [index, { execution }] of executions.entries()) {
    const own = owners[index];
    if (!own) continue;
    open.delete(own);
    const victim = [...open].flatMap(({ writes }) => writes).find((write) => overlap(write, execution));
    if (victim)
      yield `${describe(execution)} was executed in the middle of the request with ${describe(victim)}.`;
    if (index < own.last) open.add(own);
  }
}

function overlap(a: Data, b: Data): boolean {
  return (
    a.station === b.station &&
    a.bit === b.bit &&
    a.word < b.word + b.values.length &&
    b.word < a.word + a.values.length
  );
}

function senderOf({ write }: Trace): number {
  return write.sender ?? write.request;
}

export function* falseJournal({ all, strayEntries }: Traces): Iterable<string> {
  for (const entry of strayEntries)
    yield `Entry ${entry.seq} is of ${describe(entry)}, which nobody asked for.`;
  for (const trace of all) {
    const { write, entries, executedAt } = trace;
    const [first, entry] = [entries[0], entries.at(-1)];
    const mayHaveFailed = first?.isInterrupted || ["not-sent", "refused"].includes(first?.outcome ?? "");
    if (entries.length > (write.isResent && mayHaveFailed ? 2 : 1)) {
      const listed = entries.map(({ seq, outcome }) => `${seq} (${outcome})`).join(", ");
      yield `${describe(write)} has the entries ${listed}.`;
    }
    if (!entry && executedAt !== undefined) yield `${describe(write)} was executed and has no entry.`;
    if (entry && !isTrue(entry, trace))
      yield `Entry ${entry.seq} of ${describe(write)} is ${contrast(entry, trace)}.`;
  }
}

/** By the callers' own clock, by the order in which one client sent them, or by the order in which the gateway took them. */
function mustPrecede(first: Trace, second: Trace): boolean {
  const [firstEntry, secondEntry] = [first.entries.at(-1), second.entries.at(-1)];
  return (
    (first.write.answers[0]?.at ?? Number.POSITIVE_INFINITY) < second.write.askedAt ||
    (senderOf(first) === senderOf(second) && first.rank < second.rank) ||
    (firstEntry !== undefined && secondEntry !== undefined && firstEntry.seq < secondEntry.seq)
  );
}

function isTrue({ outcome, elements }: Claim, { counts }: Trace): boolean {
  const isBorneOut = counts.every((count, index) => index >= elements || count > 0);
  const isExact = isBorneOut && counts.every((count, index) => index < elements || count === 0);
  switch (outcome) {
    case "written":
      return isExact && elements === counts.length;
    case "partial":
      return isExact && elements > 0 && elements < counts.length;
    case "not-sent":
    case "refused":
      return isExact && elements === 0;
    case "unknown":
      return isBorneOut;
    default:
      return false;
  }
}

function contrast({ outcome, elements }: Claim, { counts }: Trace): string {
  const executed = counts.filter((count) => count > 0).length;
  return `"${outcome}" with ${elements} elements; ${executed} of ${counts.length} were executed`;
}
