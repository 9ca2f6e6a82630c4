// Sends a recipe, and says how far it came.
import { type BatchReport, type Change, type Client, ProblemError, type WriteItem } from "@kf2/client";
import { asCliError, CliError, EXIT, type FailureCode, stopSignal, usage } from "../exit.js";
import { print, printJson } from "../terminal/output.js";
import { table } from "../terminal/table.js";
import type { Draft, Step } from "./draft.js";
import type { RecipeItem } from "./look-up.js";

type Failure = Exclude<Change<BatchReport>, { outcome: "written" }>;

export async function sendRecipe(
  api: Client,
  recipe: readonly RecipeItem[],
  { merge, verify, timeoutMs }: Omit<Draft, "items">,
  isJson = false,
): Promise<void> {
  const itemsOf = (step: Step): WriteItem[] | undefined => {
    const items = inStep(recipe, step).map(({ item }) => item);
    return items.length > 0 ? items : undefined;
  };
  const [awaited, another] = inStep(recipe, "waitFor");
  if (another) throw usage(`${another.origin}: A recipe can wait for only one value. Remove the others.`);
  if (!awaited && timeoutMs !== undefined) throw usage("--wait-timeout needs --wait-for.");
  const waitFor = awaited && { ...awaited.item, timeoutMs };
  const steps = { require: itemsOf("require"), merge, verify, commit: itemsOf("commit"), waitFor };
  const result = await api.writeAll(itemsOf("items") ?? [], { ...steps, signal: stopSignal() });
  if (result.outcome !== "written") throw failureOf(result, recipe);

  const { answer } = result;
  const done = [
    `Wrote ${answer.results.length} item${answer.results.length === 1 ? "" : "s"}.`,
    answer.verified && "Verified.",
    answer.committed && "Committed.",
    answer.accepted && "Accepted.",
  ].filter(Boolean);
  if (awaited && !answer.accepted) {
    const warning = `NOT ACCEPTED YET: ${awaited.label} did not become ${JSON.stringify(awaited.item.value)} in time. The PLC may still take the recipe. Check that it is in Run mode.`;
    throw new CliError(`${warning}\n${done.join(" ")}`, EXIT.notAccepted, answer);
  }
  if (isJson) printJson(answer);
  else print(done.join(" "));
}

function inStep(recipe: readonly RecipeItem[], step: Step): RecipeItem[] {
  return recipe.filter((each) => each.step === step);
}

function failureOf(result: Failure, recipe: readonly RecipeItem[]): CliError {
  const { outcome, committed, answer, error } = result;
  const cause = asCliError(error);
  const { step = "items", index } = error instanceof ProblemError ? error.problem : {};
  const culprit = inStep(recipe, step === "verify" ? "items" : step)[index ?? -1];
  const reason = culprit?.origin ? `${culprit.origin}: ${cause.message}` : cause.message;
  // An answer to a batch has no HTTP status to tell its kind of failure by.
  const refusal = !answer ? cause.exitCode : error.code === "not-allowed" ? EXIT.notAllowed : EXIT.station;
  const [headline, exitCode] = verdictOf(result) ?? ["Not written.", refusal];
  const lines = [headline, reason, differencesOf(answer, inStep(recipe, "items"))].filter(Boolean);
  return new CliError(lines.join("\n"), exitCode, { ...answer, ...cause.json, outcome, committed });
}

/** Gives undefined if nothing was changed. */
function verdictOf({ outcome, committed, answer }: Failure): [string, FailureCode] | undefined {
  if (committed === "unknown")
    return [
      "OUTCOME UNKNOWN: The recipe may or may not have been committed. Read the commit bit before you send it again.",
      EXIT.unknown,
    ];
  if (outcome === "not-sent" || outcome === "refused") return undefined;
  const written = answer?.results.filter((each) => each.outcome === "written").length;
  const progress = answer ? ` Items that are certainly written: ${written} of ${answer.results.length}.` : "";
  if (committed === false)
    return [`NOT COMMITTED: The PLC may hold a part of the recipe.${progress}`, EXIT.partial];
  if (outcome === "unknown")
    return [`OUTCOME UNKNOWN: Read the values back before you write again.${progress}`, EXIT.unknown];
  return [`${answer?.step === "verify" ? "NOT VERIFIED" : "PARTLY WRITTEN"}:${progress}`, EXIT.partial];
}

function differencesOf(answer: BatchReport | undefined, items: readonly RecipeItem[]): string {
  return table(
    (answer?.differences ?? []).map(({ index, element, wanted, found }) => ({
      Item: items[index]?.label,
      Element: element?.toString(),
      Wanted: JSON.stringify(wanted),
      Found: found === null ? "no valid value" : JSON.stringify(found),
    })),
  );
}
