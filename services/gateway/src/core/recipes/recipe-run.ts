import { setTimeout as delay } from "node:timers/promises";
import type { Value } from "@kf2/addressing";
import type { ArrivalTime } from "../arrival-clock.js";
import type { Caller } from "../changes/caller.js";
import { type Lock, WriteSet } from "../changes/locks.js";
import { type WriteTarget, writeSetOf } from "../changes/write-targets.js";
import { type BatchReport, unsent, type WriteReport, type Writes } from "../changes/writes.js";
import { type Outcome, Problem } from "../problem.js";
import {
  type Difference,
  differencesOf,
  type Expectation,
  holds,
  readWords,
  valueFound,
  type Words,
} from "./expectations.js";
import { DEFAULT_WAIT_MS, type Recipe } from "./recipe.js";

export const RECIPE_STEPS = ["require", "items", "verify", "commit", "waitFor"] as const;
type Step = (typeof RECIPE_STEPS)[number];

/** An answer lists at most this many differences. */
export const MAX_DIFFERENCES = 1000;
/** The pause between two reads of `waitFor` doubles, so that a long wait leaves the line to others. */
const WAIT_PAUSE_MS = { first: 25, longest: 400 };

/** What ended a recipe early. */
export interface RecipeFailure {
  readonly problem: Problem;
  /** The step that `index` counts in. */
  readonly step: Step;
  readonly index?: number | undefined;
  readonly found?: Value | null;
  readonly differences?: (Difference & { index: number })[];
}

export interface RecipeReport {
  outcome: Outcome;
  failure?: RecipeFailure | undefined;
  /** The seq of the recipe's first journal entry. It is absent if the recipe never started. */
  startSeq?: number;
  items: WriteReport[];
  commit: WriteReport[];
  verified?: boolean | undefined;
  committed?: boolean | "unknown" | undefined;
  /** This is null if the PLC was not seen to accept the recipe. */
  accepted?: true | null;
}

/** The report of a recipe of which nothing has been sent. */
export function unsentReport({ items, commit, request }: Recipe): RecipeReport {
  return {
    outcome: "not-sent",
    items: items.map(unsent),
    commit: commit.map(unsent),
    verified: request.verify ? false : undefined,
    committed: request.commit && false,
  };
}

export interface RunSetting {
  readonly writes: Writes;
  readonly arrivalTime: ArrivalTime;
  /** Its signal also aborts when a reload forbids or moves anything that the recipe names. */
  readonly caller: Caller;
  readonly lock: Lock;
  readonly startSeq: number;
  /** Aborts when the gateway stops, which only ends the wait for the PLC's answer. */
  readonly stopping: AbortSignal;
}

/** One pass through a recipe's steps. The first step that fails ends it. */
export class RecipeRun {
  private readonly report: RecipeReport;

  constructor(
    private readonly recipe: Recipe,
    private readonly setting: RunSetting,
  ) {
    this.report = { ...unsentReport(recipe), startSeq: setting.startSeq };
  }

  async run(): Promise<RecipeReport> {
    const { report, recipe } = this;
    report.failure =
      (await this.require()) ?? (await this.writeItems()) ?? (await this.verify()) ?? (await this.commit());
    if (!report.failure && recipe.acceptance) report.accepted = await this.waitFor(recipe.acceptance);
    return { ...report, outcome: this.outcome };
  }

  private get outcome(): Outcome {
    const { failure, items, commit } = this.report;
    if (!failure) return "written";
    const outcomes = new Set([...items, ...commit].map(({ outcome }) => outcome));
    if (outcomes.has("unknown")) return "unknown";
    if (outcomes.has("written") || outcomes.has("partial")) return "partial";
    return outcomes.has("refused") ? "refused" : "not-sent";
  }

  private async require(): Promise<RecipeFailure | undefined> {
    const { requirements } = this.recipe;
    return unmetRequirement(
      requirements,
      await this.read(requirements),
      new WriteSet(),
      "Nothing was written",
    );
  }

  private async writeItems(): Promise<RecipeFailure | undefined> {
    const { items, request } = this.recipe;
    // The first write's deadline runs from the request's arrival, however long the lock and `require` took.
    const batch = await this.write("items", items, this.setting.caller.arrivedAt, request.merge);
    this.report.items = batch.reports;
    return failureOf("items", batch);
  }

  private async verify(): Promise<RecipeFailure | undefined> {
    const { readBacks, request } = this.recipe;
    if (!request.verify) return undefined;
    const found = await this.read(readBacks);
    // Of two items that write the same bit, only the later one can read back.
    const later = new WriteSet();
    const byItem: (Difference & { index: number })[][] = [];
    for (const [index, expectation] of [...readBacks.entries()].reverse()) {
      const [words, overwritten] = [
        found[index] as Words | Problem,
        later.in(expectation.port, expectation.station),
      ];
      if (!(words instanceof Problem))
        byItem.push(differencesOf(expectation, words, overwritten).map((each) => ({ index, ...each })));
      overwritten.add(expectation.write);
    }
    const failure = verifyFailure(readBacks, found, byItem.reverse().flat());
    this.report.verified = !failure;
    return failure;
  }

  private async commit(): Promise<RecipeFailure | undefined> {
    const { commit, items, requirements, acceptance } = this.recipe;
    if (commit.length === 0) return undefined;
    // With no items, `commit` is the first write. Otherwise its time runs from the reply that came last.
    const since = items.length === 0 ? this.setting.caller.arrivedAt : this.setting.arrivalTime();
    // A ladder may answer by clearing the commit bit. What the commit writes over cannot be left over.
    const mayBeLeftOver =
      acceptance && !writeSetOf(commit).in(acceptance.port, acceptance.station).covers(acceptance.write);
    const found = await this.read(mayBeLeftOver ? [...requirements, acceptance] : requirements);
    const obstacle =
      unmetRequirement(requirements, found, writeSetOf(items), "Nothing was committed") ??
      (mayBeLeftOver ? leftOverAcceptance(acceptance, found.at(-1) as Words | Problem) : undefined);
    if (obstacle) return obstacle;
    const batch = await this.write("commit", commit, since);
    this.report.commit = batch.reports;
    const isUntouched = batch.outcome === "not-sent" || batch.outcome === "refused";
    this.report.committed = batch.outcome === "written" || (!isUntouched && "unknown");
    return failureOf("commit", batch);
  }

  private async waitFor(acceptance: Expectation): Promise<true | null> {
    const { caller, stopping } = this.setting;
    const waiting = new AbortController();
    const giveUp = (): void => waiting.abort();
    const timer = setTimeout(giveUp, this.recipe.request.waitFor?.timeoutMs ?? DEFAULT_WAIT_MS);
    const ends = [caller.signal, stopping];
    for (const signal of ends) signal.addEventListener("abort", giveUp);
    try {
      for (let pauseMs = WAIT_PAUSE_MS.first; ; pauseMs = Math.min(2 * pauseMs, WAIT_PAUSE_MS.longest)) {
        if ([...ends, waiting.signal].some(({ aborted }) => aborted)) return null;
        const [words] = await readWords([acceptance], waiting.signal);
        if (words && !(words instanceof Problem) && holds(acceptance, words)) return true;
        await delay(pauseMs, undefined, { signal: waiting.signal }).catch(() => undefined);
      }
    } finally {
      clearTimeout(timer);
      for (const signal of ends) signal.removeEventListener("abort", giveUp);
    }
  }

  private read(expectations: readonly Expectation[]): Promise<(Words | Problem)[]> {
    return readWords(expectations, this.setting.caller.signal);
  }

  private write(
    step: Step,
    targets: readonly WriteTarget[],
    arrivedAt: number,
    merge = false,
  ): Promise<BatchReport> {
    const { writes, caller, lock, startSeq } = this.setting;
    return writes.writeAll(targets, { ...caller, arrivedAt }, { merge, lock, trail: { startSeq, step } });
  }
}

function failureOf(step: Step, { reports }: BatchReport): RecipeFailure | undefined {
  const index = reports.findIndex(({ problem }) => problem);
  const problem = reports[index]?.problem;
  return problem && { step, index, problem };
}

function unmetRequirement(
  requirements: readonly Expectation[],
  found: readonly (Words | Problem)[],
  written: WriteSet,
  consequence: string,
): RecipeFailure | undefined {
  for (const [index, requirement] of requirements.entries()) {
    const words = found[index] as Words | Problem;
    const unmet = (cause: string): RecipeFailure => ({
      step: "require",
      index,
      problem: new Problem("requirement-not-met", `${consequence}, because ${nameOf(requirement)} ${cause}`),
    });
    if (words instanceof Problem) return unmet(`is required and could not be read. ${words.message}`);
    if (holds(requirement, words, written.in(requirement.port, requirement.station))) continue;
    const value = valueFound(requirement, words);
    const cause = `is ${shown(value)}, and the request requires ${shown(requirement.value)}. Send it again when the machine is ready.`;
    return { ...unmet(cause), found: value };
  }
  return undefined;
}

/** An answer that is there before the commit belongs to an earlier recipe, and would pass for this one's. */
function leftOverAcceptance(acceptance: Expectation, words: Words | Problem): RecipeFailure | undefined {
  const lead = `Nothing was committed, because ${nameOf(acceptance)}`;
  if (words instanceof Problem)
    return { step: "waitFor", problem: words.with({}, `${lead} could not be read. ${words.message}`) };
  if (!holds(acceptance, words)) return undefined;
  const detail =
    `${lead} is already ${shown(acceptance.value)}, which is left over from the last recipe. ` +
    "Have the ladder reset it when the commit bit goes off, and make turning that bit off the first item.";
  return {
    step: "waitFor",
    problem: new Problem("already-accepted", detail),
    found: valueFound(acceptance, words),
  };
}

function verifyFailure(
  readBacks: readonly Expectation[],
  found: readonly (Words | Problem)[],
  differences: (Difference & { index: number })[],
): RecipeFailure | undefined {
  const [first] = differences;
  const index = first?.index ?? found.findIndex((words) => words instanceof Problem);
  const item = readBacks[index];
  if (!item) return undefined;
  const element = first?.element === undefined ? "" : `, element ${first.element},`;
  const count = differences.length > 1 ? ` In all, ${differences.length} values differ.` : "";
  const detail = first
    ? `${nameOf(item)}${element} reads back as ${shown(first.found)}, not ${shown(first.wanted)}.${count} ` +
      "Check whether the ladder limits or overwrites it, or another station writes to it."
    : `${nameOf(item)} could not be read back, so it is not verified. ${(found[index] as Problem).message}`;
  const problem = new Problem("verify-failed", detail);
  return { step: "verify", index, problem, differences: differences.slice(0, MAX_DIFFERENCES) };
}

function nameOf({ tag, selection }: Expectation): string {
  return tag ? `${tag.name} (${selection.address})` : selection.address;
}

function shown(value: unknown): string {
  const text = value === null ? "no valid value" : JSON.stringify(value);
  return text.length > 80 ? `${text.slice(0, 80)}…` : text;
}
