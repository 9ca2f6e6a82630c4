import type { History } from "../history.js";

/** Values in the order of their times, under many keys. */
export class Timelines {
  private readonly lines = new Map<string, { times: number[]; values: number[] }>();

  /** Times must not fall. */
  add(key: string, at: number, value: number): void {
    const line = this.lines.get(key) ?? { times: [], values: [] };
    this.lines.set(key, line);
    line.times.push(at);
    line.values.push(value);
  }

  /** The value in force at `from`, and those that followed it up to `to`. */
  *between(key: string, from: number, to: number): Iterable<{ since: number; value: number }> {
    const { times, values } = this.lines.get(key) ?? { times: [], values: [] };
    let [low, high] = [0, times.length];
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if ((times[middle] as number) <= from) low = middle;
      else high = middle;
    }
    for (let index = low; index < times.length && (times[index] as number) <= to; index++) {
      yield { since: times[index] as number, value: values[index] as number };
    }
  }

  /** The value in force at `time`, if there was one by then. */
  at(key: string, time: number): number | undefined {
    const [first] = this.between(key, time, time);
    return first?.value;
  }
}

/** What each word of each station held, under a key such as "press 18". */
export function heldWords(history: History): Timelines {
  const held = new Timelines();
  for (const { station, word, values, at } of history.held) {
    for (const [index, value] of values.entries()) held.add(`${station} ${word + index}`, at, value);
  }
  return held;
}
