// Compares what a station holds with what a request wrote, or asks it to hold.
import {
  type Footprint,
  type PreparedWrite,
  prepareWrite,
  ReadingError,
  type Selection,
  type Value,
} from "@kf2/addressing";
import type { Reading } from "@kf2/highway";
import { rawValueOf, type WriteTarget } from "../changes/write-targets.js";
import { LocalStation } from "../plant/local-station.js";
import type { Place } from "../plant/plant.js";
import { type ReadTarget, readStations } from "../plant/reads.js";
import { type Problem, problemAt } from "../problem.js";
import { toEngineering } from "../tags/values.js";

/** A value that an address should hold. */
export interface Expectation extends ReadTarget, Pick<Place, "port"> {
  /** The value as the client gave it. */
  readonly value: unknown;
  /** The bits that stand for the value. */
  readonly write: PreparedWrite;
}

export interface Difference {
  /** Which element of an array differs. */
  readonly element?: number | undefined;
  readonly wanted: unknown;
  /** This is null if the words are not a value of the address's type, such as invalid BCD. */
  readonly found: Value | null;
}

/** The bytes of each range of a selection. */
export type Words = readonly Uint8Array[];

/** Checks a `require` or `waitFor` item. It only reads, so it may name what cannot be written. */
export function conditionAt(place: Place, value: unknown): Expectation {
  const { station, address, as, tag } = place;
  const raw = rawValueOf({ ...place, tag: tag && { ...tag, readOnly: false } }, value);
  const dialect = station instanceof LocalStation ? station.dialectFor(address) : station.options;
  return expectationOf({ place, value, write: prepareWrite(dialect, address, raw, { as, toCompare: true }) });
}

export function expectationOf({
  place,
  value,
  write,
}: Pick<WriteTarget, "place" | "value" | "write">): Expectation {
  const { port, station, address, as, tag } = place;
  const selection = station.select(address, { as, count: Array.isArray(value) ? value.length : undefined });
  return { port, station, tag, selection, value, write };
}

/** Reads afresh, through the planner. Each expectation gets its words, or the reason why there are none. */
export async function readWords(
  expectations: readonly Expectation[],
  signal: AbortSignal,
): Promise<(Words | Problem)[]> {
  const decode = (parts: Words): Value => parts.map((bytes) => Buffer.from(bytes).toString("hex"));
  const undecoded = expectations.map((each) => ({ ...each, selection: { ...each.selection, decode } }));
  const readings = await readStations(undecoded, { signal });
  return readings.map((reading: Reading) =>
    reading.quality === "good"
      ? (reading.value as string[]).map((hex) => Buffer.from(hex, "hex"))
      : problemAt(reading.address, reading.error),
  );
}

/** Whether the words hold the expected value. The bits in `ignored` may be anything. */
export function holds(expectation: Expectation, found: Words, ignored?: Footprint): boolean {
  const { selection } = expectation;
  const wanted = wantedWords(expectation, found, ignored);
  // Equal values may have different bits, as a string has with older characters after its end.
  return areSame(wanted, found) || areEqual(decoded(selection, wanted), decoded(selection, found));
}

/** Compares the very bits that were written, apart from those in `ignored`. */
export function differencesOf(expectation: Expectation, found: Words, ignored: Footprint): Difference[] {
  const { selection, value } = expectation;
  const wanted = wantedWords(expectation, found, ignored);
  if (areSame(wanted, found)) return [];
  const whole = { wanted: value, found: valueFound(expectation, found) };
  const [rawWanted, rawFound] = [wanted, found].map((words) => decoded(selection, words));
  if (!Array.isArray(value) || !Array.isArray(rawWanted) || !Array.isArray(rawFound)) return [whole];
  const elements = value.flatMap((given, element) =>
    areEqual(rawWanted[element], rawFound[element])
      ? []
      : [{ element, wanted: given, found: engineering(expectation, rawFound[element] ?? null) }],
  );
  return elements.length > 0 ? elements : [whole];
}

/** The value in the words, in the tag's units. */
export function valueFound(expectation: Expectation, found: Words): Value | null {
  return engineering(expectation, decoded(expectation.selection, found));
}

/** The words that were found, as they would be if the expected value were written over them. */
function wantedWords(
  { selection: { ranges, area }, write }: Expectation,
  found: Words,
  ignored?: Footprint,
): Words {
  const wanted = found.map((bytes) => Buffer.from(bytes));
  let range = 0;
  const put = (word: number, mask: number, bits: number): void => {
    const holdsWord = (index: number): boolean => {
      const { start = 0, words = 0 } = ranges[index] ?? {};
      return word >= start && word < start + words;
    };
    // An array of members has a range for each element, and is written in that order.
    if (!holdsWord(range))
      range = holdsWord(range + 1) ? range + 1 : ranges.findIndex((_, index) => holdsWord(index));
    const [bytes, start] = [wanted[range], ranges[range]?.start];
    if (!bytes || start === undefined)
      throw new RangeError(`The read of ${write.address} lacks word ${word}.`);
    const compared = mask & ~(ignored?.bitsAt(area, word) ?? 0);
    const offset = 2 * (word - start);
    bytes.writeUInt16LE((bytes.readUInt16LE(offset) & ~compared) | (bits & compared), offset);
  };
  for (const step of write.steps) {
    if (step.kind === "bits") {
      put(step.word, step.set | step.reset, step.set);
      continue;
    }
    const data = Buffer.from(step.data);
    for (let n = 0; 2 * n < data.length; n++) put(step.start + n, 0xffff, data.readUInt16LE(2 * n));
  }
  return wanted;
}

function areSame(a: Words, b: Words): boolean {
  return a.every((bytes, index) => Buffer.compare(bytes, b[index] as Uint8Array) === 0);
}

function areEqual(a: Value | null | undefined, b: Value | null | undefined): boolean {
  return a !== null && JSON.stringify(a) === JSON.stringify(b);
}

function decoded(selection: Selection, words: Words): Value | null {
  return orNull(() => selection.decode(words));
}

function engineering({ tag }: Expectation, raw: Value | null): Value | null {
  return tag && raw !== null ? orNull(() => toEngineering(tag, raw)) : raw;
}

function orNull(convert: () => Value): Value | null {
  try {
    return convert();
  } catch (error) {
    if (error instanceof ReadingError) return null;
    throw error;
  }
}
