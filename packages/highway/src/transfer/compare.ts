import { createHash } from "node:crypto";
import { isDeepStrictEqual } from "node:util";
import { describeIdentity, type Image, statusOf } from "./image.js";
import { layoutOf, type Region, type RegionKind, regionsOf } from "./regions.js";

/** A part of the memory in which two images differ. */
export interface ImageDifference {
  /** The part's name, such as Program, Data table, Ladder file 2 or N7. */
  readonly part: string;
  readonly kind: RegionKind;
  readonly change: "changed" | "added" | "removed";
  /** How many words differ, or are in only one of the images. */
  readonly words: number;
  /** The first few runs of those words, such as "N7:3 to N7:5". */
  readonly places: readonly string[];
  readonly morePlaces: number;
}

export interface ImageComparison {
  /** This is left out if the memory differs, but its program cannot be told from its data table. */
  readonly programChanged?: boolean;
  /** The differences in the program come first. */
  readonly differences: readonly ImageDifference[];
  readonly notes: readonly string[];
}

/** Digests of an image, without its data table. `unknown` covers what may be program or data. */
export interface Fingerprint {
  readonly program: string;
  readonly unknown: string;
}

const MAX_PLACES = 20;
const KINDS: readonly RegionKind[] = ["program", "unknown", "data"];

export function fingerprintOf(image: Image): Fingerprint {
  const regions = regionsOf(image);
  const digest = (wanted: RegionKind, prefix = ""): string => {
    const hash = createHash("sha256").update(prefix);
    for (const { kind, segments } of regions) {
      if (kind === wanted) for (const { data } of segments) hash.update(data);
    }
    return hash.digest("hex");
  };
  const layout = JSON.stringify([image.identity.family, layoutOf(image, regions)]);
  return { program: digest("program", layout), unknown: digest("unknown") };
}

/** Returns undefined if the fingerprints cannot tell whether the program has changed. */
export function hasProgramChanged(before: Fingerprint, after: Fingerprint): boolean | undefined {
  if (before.program !== after.program) return true;
  return before.unknown === after.unknown ? false : undefined;
}

/** Says which words differ. It never says what they mean: no manual gives the encoding of ladder logic. */
export function compareImages(before: Image, after: Image): ImageComparison {
  const [old, present] = [regionsOf(before), regionsOf(after)];
  const programChanged = hasProgramChanged(fingerprintOf(before), fingerprintOf(after));
  const notes = notesOn(before, after);
  const stateReport = programChanged === undefined ? {} : { programChanged };
  if (before.identity.family !== after.identity.family) return { ...stateReport, differences: [], notes };

  const [oldLayout, layout] = [layoutOf(before, old), layoutOf(after, present)];
  for (const [what, value] of Object.entries(layout)) {
    if (isDeepStrictEqual(oldLayout[what], value)) continue;
    const amount = typeof value === "number" ? `, from ${oldLayout[what]} to ${value}` : "";
    notes.push(`The ${what} has changed${amount}.`);
  }
  if (programChanged === undefined) {
    notes.push(
      `The manuals do not say where a ${after.identity.model} keeps its data table, so these differences may be ` +
        "running data or an edit. Compare with programming software.",
    );
  }
  const [oldByName, byName] = [old, present].map((list) => new Map(list.map((each) => [each.name, each])));
  const differences = [...new Map([...old, ...present].map((each) => [each.name, each])).values()]
    .map((region) => differenceIn(region, oldByName?.get(region.name), byName?.get(region.name)))
    .filter(({ words }) => words > 0)
    .sort((a, b) => KINDS.indexOf(a.kind) - KINDS.indexOf(b.kind));
  return { ...stateReport, differences, notes };
}

function notesOn(before: Image, after: Image): string[] {
  const notes: string[] = [];
  const [was, is] = [before, after].map(({ identity }) => describeIdentity(identity));
  if (was !== is) notes.push(`The images are of different hardware: a ${was}, and a ${is}.`);
  const [oldController, controller] = [before, after].map(({ station }) => station.controller);
  if (oldController && controller && oldController !== controller)
    notes.push(`The images are of different controllers of the loop: ${oldController} and ${controller}.`);
  const [oldEdit, edit] = [before, after].map((image) => statusOf(image).details?.lastEdit);
  if (oldEdit && edit && oldEdit !== edit) {
    notes.push(`The last edit was at ${oldEdit}, and is now at ${edit}, by the processor's clock.`);
  }
  return notes;
}

/** Gives the word at a byte address, or undefined if the region does not hold it. */
function wordsOf(region: Region | undefined): (address: number) => number | undefined {
  let current = region?.segments[0];
  return (at) => {
    if (!current || at < current.address || at >= current.address + current.data.length) {
      current = region?.segments.find(({ address, data }) => at >= address && at < address + data.length);
    }
    if (!current) return undefined;
    const index = at - current.address;
    return (current.data[index] ?? 0) | ((current.data[index + 1] ?? 0) << 8);
  };
}

function differenceIn(
  { name, kind, place }: Region,
  before: Region | undefined,
  after: Region | undefined,
): ImageDifference {
  const [oldWord, word] = [wordsOf(before), wordsOf(after)];
  const addresses: number[] = [];
  const collect = (region: Region | undefined, differs: (at: number) => boolean): void => {
    for (const { address, data } of region?.segments ?? []) {
      for (let at = address; at < address + data.length; at += 2) if (differs(at)) addresses.push(at);
    }
  };
  collect(after, (at) => oldWord(at) !== word(at));
  collect(before, (at) => word(at) === undefined);
  addresses.sort((a, b) => a - b);

  const runs: { first: number; last: number }[] = [];
  for (const at of addresses) {
    const run = runs.at(-1);
    // The words of one element, such as a timer, are listed as one place.
    if (run && (at - run.last <= 2 || (runs.length <= MAX_PLACES && place(at) === place(run.last))))
      run.last = at;
    else runs.push({ first: at, last: at });
  }
  return {
    part: name,
    kind,
    change: before && after ? "changed" : after ? "added" : "removed",
    words: addresses.length,
    places: runs
      .slice(0, MAX_PLACES)
      .map(({ first, last }) => [...new Set([first, last].map(place))].join(" to ")),
    morePlaces: Math.max(0, runs.length - MAX_PLACES),
  };
}
