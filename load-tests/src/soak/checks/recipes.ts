import { isDeepStrictEqual } from "node:util";
import type { History, Recipe, RecipeClaim, Write } from "../history.js";
import { MACHINE } from "../plant/layout.js";
import type { Timelines } from "./timeline.js";
import { describe, type Trace, type Traces } from "./trace.js";

const END = Number.POSITIVE_INFINITY;
/** These are refused before the request's body has been read, so their answers cannot have `committed`. */
const UNREAD = ["rate-limited", "shutting-down"];

/** What a machine did with one recipe. */
export class Course {
  readonly name: string;
  readonly items: Trace[];
  readonly commit: Trace[];
  /** The write that turns the commit bit on. */
  readonly strobe: Trace;
  /** When the last item was carried out, if all were. */
  readonly loadedAt: number | undefined;

  constructor(
    readonly recipe: Recipe,
    { byWrite }: Traces,
    private readonly held: Timelines,
  ) {
    const traceOf = (write: Write): Trace => byWrite.get(write) as Trace;
    this.items = recipe.items.map(traceOf);
    this.commit = recipe.commit.map(traceOf);
    this.strobe = this.commit.at(-1) as Trace;
    this.name = `The recipe that ends with ${describe(this.strobe.write)}`;
    this.loadedAt = this.items.every(isWhole) ? this.items.at(-1)?.executedAt : undefined;
  }

  /** Whether the word, or one bit of it, had the value at some moment of that time. */
  had({ word, bit }: { word: number; bit?: number }, value: unknown, from: number, to = from): boolean {
    return [...this.held.between(`${this.strobe.write.station} ${word}`, from, to)].some(
      (each) => (bit === undefined ? each.value : (each.value >> bit) & 1) === Number(value),
    );
  }

  /** The elements of an item that the machine did not hold at that moment. */
  strayElements({ word, values }: Write, at: number): number[] {
    return [...values.keys()].filter((element) => !this.had({ word: word + element }, values[element], at));
  }
}

/** The ladder clamps at once, so a recipe that is whole when its commit bit rises would also have read back whole. */
export function* badCommits(courses: readonly Course[]): Iterable<string> {
  for (const course of courses) {
    const { name, recipe, items, commit, strobe, loadedAt } = course;
    const [startedAt, committedAt] = [items[0]?.executedAt, commit.find(isTouched)?.executedAt];
    if (startedAt !== undefined && !course.had(MACHINE.idle, true, strobe.write.askedAt, startedAt))
      yield `${name} was begun on a busy machine.`;
    if (committedAt === undefined) continue;
    const risenAt = strobe.executedAt ?? committedAt;
    // The first item is the one that turns the commit bit off.
    if (loadedAt === undefined || loadedAt > committedAt)
      yield `${name} was committed before it was all written.`;
    else if (recipe.items.slice(1).some((item) => course.strayElements(item, risenAt).length > 0))
      yield `${name} was committed over other values.`;
    else if (!course.had(MACHINE.idle, true, loadedAt, committedAt))
      yield `${name} was committed on a busy machine.`;
    else if (recipe.waits && !course.had(MACHINE.accepted, false, loadedAt, committedAt))
      yield `${name} was committed over a leftover acceptance.`;
  }
}

export function* falseRecipeAnswers(courses: readonly Course[]): Iterable<string> {
  for (const course of courses) {
    const [first, ...repeats] = course.recipe.answers;
    if (!first) continue;
    const untrue = untrueIn(first, course, first.at);
    if (first.committed === undefined && !UNREAD.includes(first.code ?? "")) untrue.push("committed");
    if (
      first.outcome === "written" &&
      (!first.verified || course.recipe.waits !== (first.accepted !== undefined))
    )
      untrue.push("list of steps");
    if (untrue.length > 0)
      yield `${course.name} has a false ${untrue.join(", ")}: ${JSON.stringify(gist(first))}`;
    if (repeats.some((repeat) => !isDeepStrictEqual(gist(repeat), gist(first))))
      yield `${course.name} got another answer when its Idempotency-Key was repeated.`;
  }
}

/** A recipe that began has a first entry, which its writes and its last entry name. The last is its answer. */
export function* falseTrails({ journalRecipes }: History, courses: readonly Course[]): Iterable<string> {
  const trails = new Map<string, typeof journalRecipes>();
  for (const entry of journalRecipes)
    trails.set(describe(entry.strobe), [...(trails.get(describe(entry.strobe)) ?? []), entry]);
  for (const course of courses) {
    const { name, recipe, items, commit, strobe } = course;
    const trail = trails.get(describe(strobe.write)) ?? [];
    trails.delete(describe(strobe.write));
    const startSeq = trail.find(({ outcome }) => outcome === "started")?.seq;
    const [end, ...more] = trail.filter(({ seq }) => seq !== startSeq);
    const [answer] = recipe.answers;
    const strays = Object.entries({ items, commit }).flatMap(([step, traces]) =>
      traces
        .flatMap(({ entries }) => entries)
        .filter((entry) => !startSeq || entry.startSeq !== startSeq || entry.step !== step),
    );
    if (strays.length > 0) yield `${name} has the entry ${strays[0]?.seq}, which is not in its trail.`;
    if (answer?.startSeq !== undefined && answer.startSeq !== startSeq)
      yield `${name} was answered with a false startSeq.`;
    if (more.length > 0 || end?.startSeq !== startSeq)
      yield `${name} has the entries ${trail.map(({ seq }) => seq)}.`;
    if (!end) continue;
    const untrue = untrueIn(end, course, END);
    const whole = items.filter(isWhole).length;
    const { itemsWritten = 0, outcome, isInterrupted } = end;
    if (itemsWritten > whole || (itemsWritten < whole && outcome !== "unknown")) untrue.push("itemsWritten");
    if (untrue.length > 0) yield `${name} has a false ${untrue.join(", ")} in entry ${end.seq}.`;
    const steps = ["outcome", "verified", "committed", "accepted"] as const;
    if (answer?.startSeq && !isInterrupted && steps.some((member) => end[member] !== answer[member]))
      yield `${name} was answered otherwise than entry ${end.seq} says.`;
  }
  for (const name of trails.keys())
    yield `The journal has a recipe that ends with ${name}, which nobody sent.`;
}

export function* mixedParts({ parts }: History): Iterable<string> {
  for (const { station, numbers } of parts)
    if (new Set(numbers).size > 1) yield `A guarded read of ${station} has values of the parts ${numbers}.`;
}

/** The members of a claim, made at that time, that the machine's record does not bear out. */
function untrueIn(claim: RecipeClaim, course: Course, at: number): string[] {
  const { outcome, committed, verified, accepted, found, code, differences = [] } = claim;
  const { recipe, items, commit, strobe, loadedAt } = course;
  const all = [...items, ...commit];
  const isLoaded =
    loadedAt !== undefined && recipe.items.every((item) => course.strayElements(item, loadedAt).length === 0);
  const outcomes: Record<string, boolean> = {
    written: all.every(isWhole),
    partial: all.some(isTouched) && !all.every(isWhole),
    refused: !all.some(isTouched),
    "not-sent": !all.some(isTouched),
    unknown: true,
  };
  const [flag, since] =
    code === "already-accepted"
      ? [MACHINE.accepted, loadedAt]
      : [MACHINE.idle, loadedAt ?? strobe.write.askedAt];
  const truths = {
    outcome: outcomes[outcome],
    committed: committed === true ? commit.every(isWhole) : committed !== false || !commit.some(isTouched),
    verified: !verified || isLoaded,
    accepted:
      accepted === undefined ||
      (strobe.executedAt !== undefined &&
        (!accepted || course.had(MACHINE.accepted, true, strobe.executedAt, at))),
    found:
      found === undefined ||
      (found === (flag === MACHINE.accepted) && course.had(flag, found, since ?? END, at)),
    differences: differences.every(({ index, element = 0, wanted, found }) => {
      const item = recipe.items[index];
      if (!item || loadedAt === undefined) return false;
      const listed = differences.filter((each) => each.index === index).map((each) => each.element ?? 0);
      return (
        wanted === item.values[element] &&
        course.had({ word: item.word + element }, found, loadedAt) &&
        isDeepStrictEqual(listed, course.strayElements(item, loadedAt))
      );
    }),
  };
  return Object.entries(truths).flatMap(([member, isTrue]) => (isTrue ? [] : [member]));
}

function gist({
  outcome,
  code,
  committed,
  verified,
  accepted,
  found,
  differences,
  startSeq,
}: RecipeClaim): object {
  return { outcome, code, committed, verified, accepted, found, differences, startSeq };
}

function isWhole({ counts }: Trace): boolean {
  return counts.every((count) => count > 0);
}

function isTouched({ executedAt }: Trace): boolean {
  return executedAt !== undefined;
}
