// A recipe in a spreadsheet has a row for each item, and may have a Step column that says what the row is for.
import { AS_TYPES, type As } from "@kf2/addressing";
import { MAX_WAIT_FOR_MS, parseValue } from "@kf2/client";
import { foldWord } from "@kf2/tag-files";
import { usage } from "../exit.js";
import { type Row, readRows } from "./csv-table.js";
import { valueOfCells } from "./csv-values.js";
import { at, type Draft, STEPS, type Step } from "./draft.js";

const STEP_WORDS = new Map<string, Step | "merge" | "verify">([
  ["require", "require"],
  ["write", "items"],
  ["merge", "merge"],
  ["verify", "verify"],
  ["commit", "commit"],
  ["waitfor", "waitFor"],
  ["wait", "waitFor"],
]);

export function draftOfCsv(text: string, path: string): Draft {
  const { delimiter, rows } = readRows(text, path);
  const draft: Draft = { items: [] };
  for (const row of rows) at(row.origin, () => addRow(draft, row, delimiter));
  refuseConflicts(rows);
  return draft;
}

function addRow(draft: Draft, row: Row, delimiter: string): void {
  const { origin, cells, values } = row;
  const { tag, address, name, port, station } = cells;
  const step = stepOf(row);
  const isNamed = Boolean(tag ?? address ?? name);
  if (cells.timeoutMs !== undefined) draft.timeoutMs = timeoutOf(cells.timeoutMs, step);
  if (step === "merge" || step === "verify") {
    if (isNamed) throw usage(`The step ${step} applies to every item. Leave this row's name blank.`);
    draft[step] = parseValue(values.map(({ text }) => text).join(" ") || "1", "boolean", step) as boolean;
    return;
  }
  if (!isNamed) throw usage("This row has no tag or address. Fill it in, or remove the row.");
  const previous = draft.items.at(-1)?.step ?? step;
  if (STEPS.indexOf(step) < STEPS.indexOf(previous))
    throw usage(
      "This row is out of order. The steps always run as require, write, commit and wait for, so list them that way.",
    );
  const names = { tag, address, name, port, station, as: asOf(cells.as) };
  draft.items.push({ step, origin, ...names, valueFor: (target) => valueOfCells(values, target, delimiter) });
}

/** A blank step is refused, because it may mean "as above" as well as "write". */
function stepOf({ cells }: Row): Step | "merge" | "verify" {
  const step = "step" in cells ? STEP_WORDS.get(foldWord(cells.step ?? "")) : "items";
  if (step) return step;
  throw usage(
    `The step must be require, write, merge, verify, commit or wait for, not "${cells.step ?? ""}".`,
  );
}

function timeoutOf(text: string, step: string): number {
  if (step !== "waitFor") throw usage(`Only the step "wait for" has a timeout. Remove "${text}".`);
  if (/^[1-9]\d*$/.test(text) && Number(text) <= MAX_WAIT_FOR_MS) return Number(text);
  throw usage(
    `The timeout must be from 1 to ${MAX_WAIT_FOR_MS} milliseconds with no separator, not "${text}".`,
  );
}

function asOf(text: string | undefined): As | undefined {
  const as = AS_TYPES.find((type) => type.toLowerCase() === text?.toLowerCase());
  if (as || text === undefined) return as;
  throw usage(`As must be blank or one of ${AS_TYPES.join(", ")}, not "${text}".`);
}

/** The later row would win without a word, and is more likely a copy whose name was not changed. */
function refuseConflicts(rows: readonly Row[]): void {
  const earlier = new Map<string, Row>();
  const shown = ({ values }: Row): string => values.map(({ text }) => text).join(" ");
  for (const row of rows.filter((each) => stepOf(each) === "items")) {
    const { port, station, tag, address, name } = row.cells;
    const key = JSON.stringify([port, station, tag ?? address ?? name]).toLowerCase();
    const first = earlier.get(key) ?? row;
    if (shown(first) !== shown(row))
      throw usage(
        `${row.origin}: This writes "${shown(row)}" where ${first.origin} writes "${shown(first)}". Remove one of the rows.`,
      );
    earlier.set(key, first);
  }
}
