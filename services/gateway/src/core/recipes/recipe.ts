// A write request with steps around its items: `require`, `verify`, `commit` and `waitFor`.
import { type WriteItem, type WriteTarget, writeTargets } from "../changes/write-targets.js";
import { checkEach, type Names } from "../plant/plant.js";
import { Problem } from "../problem.js";
import { conditionAt, type Expectation, expectationOf } from "./expectations.js";

export const DEFAULT_WAIT_MS = 5000;

export interface RecipeRequest {
  readonly require?: readonly WriteItem[];
  readonly items: readonly WriteItem[];
  readonly merge?: boolean;
  readonly verify?: boolean;
  readonly commit?: readonly WriteItem[];
  readonly waitFor?: WriteItem & { readonly timeoutMs?: number };
}

/** A request whose every step has been checked. */
export interface Recipe {
  readonly request: RecipeRequest;
  readonly requirements: readonly Expectation[];
  readonly items: readonly WriteTarget[];
  /** With `verify`, there is one of these for each item. */
  readonly readBacks: readonly Expectation[];
  readonly commit: readonly WriteTarget[];
  readonly acceptance: Expectation | undefined;
  /** The station under which the journal lists the recipe. */
  readonly home: WriteTarget;
}

export function hasSteps({ require, verify, commit, waitFor }: RecipeRequest): boolean {
  return Boolean(require?.length || verify || commit || waitFor);
}

/** Throws a Problem that names the first bad item of any step. Nothing is sent or recorded. */
export function checkRecipe(names: Names, request: RecipeRequest): Recipe {
  const conditions = (step: string, list: readonly WriteItem[]): Expectation[] =>
    checkEach(
      names,
      list,
      (place, { value }) => conditionAt(place, value),
      ({ selection }) => selection.elements,
      step,
    );
  const requirements = conditions("require", request.require ?? []);
  const items = writeTargets(names, request.items);
  const readBacks = request.verify
    ? checkEach(
        names,
        request.items,
        (_place, _item, index) => expectationOf(items[index] as WriteTarget),
        ({ selection }) => selection.elements,
      )
    : [];
  const commit = writeTargets(names, request.commit ?? [], "commit");
  const [acceptance] = conditions("waitFor", request.waitFor ? [request.waitFor] : []);
  const home = commit[0] ?? items[0];
  if (!home) throw new Problem("bad-request", "The request writes nothing. Give it `items` or `commit`.");
  return { request, requirements, items, readBacks, commit, acceptance, home };
}
