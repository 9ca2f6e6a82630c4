import type { Data, History, JournalWrite, TimedData, Write } from "../history.js";

/** A write, with all that the simulator and the journal hold of it. */
export interface Trace {
  readonly write: Write;
  /** Its place among all writes, in the order of asking. */
  readonly rank: number;
  /** How often each of its values was carried out. */
  readonly counts: number[];
  /** When the last of them was. */
  executedAt: number | undefined;
  readonly entries: JournalWrite[];
}

export interface Traces {
  readonly all: readonly Trace[];
  readonly byWrite: ReadonlyMap<Write, Trace>;
  /** Every write command that was carried out, in order, with the write that asked for it. */
  readonly executions: readonly { execution: TimedData; trace: Trace | undefined }[];
  readonly strayEntries: readonly JournalWrite[];
}

export function describe({ station, word, bit, values }: Data): string {
  const more = values.length > 1 ? ` and ${values.length - 1} more` : "";
  return `${station} word ${word}${bit === undefined ? "" : ` bit ${bit}`} = ${values[0]}${more}`;
}

function keyOf({ station, word, bit, values }: Data, index: number): string {
  return `${station} ${word + index} ${bit} ${values[index]}`;
}

export function traceWrites({ writes, executions, journalWrites }: History): Traces {
  const all = writes.map(
    (write, rank): Trace => ({
      write,
      rank,
      counts: write.values.map(() => 0),
      executedAt: undefined,
      entries: [],
    }),
  );
  const byValue = new Map<string, Trace>();
  for (const trace of all)
    for (const index of trace.counts.keys()) byValue.set(keyOf(trace.write, index), trace);

  function ownerOf(data: Data): Trace | undefined {
    const trace = byValue.get(keyOf(data, 0));
    const offset = data.word - (trace?.write.word ?? 0);
    return data.values.every((value, index) => value === trace?.write.values[offset + index])
      ? trace
      : undefined;
  }

  /** One command may carry several merged writes. */
  function partsOf(execution: TimedData): TimedData[] {
    const { word, values } = execution;
    const write = byValue.get(keyOf(execution, 0))?.write;
    const length = write ? write.word + write.values.length - word : values.length;
    if (length >= values.length) return [execution];
    const rest = { ...execution, word: word + length, values: values.slice(length) };
    return [{ ...execution, values: values.slice(0, length) }, ...partsOf(rest)];
  }

  const strayEntries: JournalWrite[] = [];
  for (const entry of journalWrites) (ownerOf(entry)?.entries ?? strayEntries).push(entry);
  const traced = executions.flatMap(partsOf).map((execution) => ({ execution, trace: ownerOf(execution) }));
  for (const { execution, trace } of traced) {
    if (!trace) continue;
    trace.executedAt = execution.at;
    for (const index of execution.values.keys()) {
      const element = execution.word - trace.write.word + index;
      trace.counts[element] = (trace.counts[element] ?? 0) + 1;
    }
  }
  return {
    all,
    byWrite: new Map(all.map((trace) => [trace.write, trace])),
    executions: traced,
    strayEntries,
  };
}

/** The most that the run's timeouts, stalls and a busy machine keep a command or its reply on the way. */
export const TRANSIT_MS = 5000;
