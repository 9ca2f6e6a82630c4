// Takes cells as values. The rules are those of typed text, with allowance for what a spreadsheet does to a cell.
import { parseValue, type Value } from "@kf2/client";
import { numberReader } from "@kf2/tag-files";
import type { WriteTarget } from "../data/write-target.js";
import { usage } from "../exit.js";
import type { ValueCell } from "./csv-table.js";

/** This has one mark at most. Several marks or spaces may be a list of values as well as one number. */
const ONE_MARK = /^[-+]?(0|[1-9]\d*)?[.,]\d+(e[-+]?\d+)?$/i;
const GROUPED = /^[-+]?\d+([.,]\d+[.,]|[\s'’])[\d\s'’.,]+$/;
const LIKE_THOUSANDS = /^[-+]?[1-9]\d{0,2}[.,]\d{3}$/;
const ROUNDED_BY_SPREADSHEET = /^\d([.,]\d+)?E\+\d+$/;

export function valueOfCells(cells: readonly ValueCell[], target: WriteTarget, delimiter: string): Value {
  const { label, count } = target;
  if (cells.length === 0 || cells.some(({ raw }) => raw.trim() === "")) {
    const forText = target.kind === "string" ? ' For empty text, write ="".' : "";
    throw usage(`A value of ${label} is blank. Fill it in, or remove the row.${forText}`);
  }
  if (cells.length !== (count ?? 1)) {
    const given = `the row has ${cells.length}: ${cells.map(({ text }) => JSON.stringify(text)).join(" ")}`;
    const fix =
      "Give each value a column of its own (Value, Value 2), and an address its count, as in N7:10[3].";
    throw usage(`${label} takes ${count ?? 1} value${(count ?? 1) > 1 ? "s" : ""}, but ${given}. ${fix}`);
  }
  const values = cells.map((cell) => valueOfCell(cell, target, delimiter));
  return count === undefined ? (values[0] as Value) : values;
}

function valueOfCell(cell: ValueCell, { label, kind }: WriteTarget, delimiter: string): Value {
  if (kind === "string") return textOf(cell);
  const { text } = cell;
  if (kind !== "integer" && kind !== "float") return parseValue(text, kind, label);
  if (GROUPED.test(text))
    throw usage(
      `"${text}" could be one number or several. Write one number in each cell, with no thousands separator.`,
    );
  if (kind === "integer" && ROUNDED_BY_SPREADSHEET.test(text))
    throw usage(
      `A spreadsheet may have rounded "${text}". Format the cell as a number, so that it shows every digit.`,
    );
  if (!ONE_MARK.test(text)) return parseValue(text, kind, label);
  if (kind === "float") return parseValue(withPoint(text, delimiter), kind, label);
  if (LIKE_THOUSANDS.test(text))
    throw usage(`"${text}" is ambiguous. Write a whole number with no separator.`);
  // A spreadsheet may have turned 250 into 250.00.
  return parseValue(text.replace(/[.,]0+$/, ""), kind, label);
}

/** Each cell stands alone. A recipe is often edited by several hands, so one row says little about another's decimal mark. */
function withPoint(text: string, delimiter: string): string {
  try {
    numberReader([], delimiter)(text);
  } catch (error) {
    throw usage((error as Error).message);
  }
  return text.replace(",", ".");
}

function textOf({ text, raw }: ValueCell): string {
  if (raw.startsWith('="')) return text;
  const exactly = `If you mean exactly that, write ="${raw}".`;
  if (raw !== raw.trim()) throw usage(`The text "${raw}" starts or ends with a space. Remove it. ${exactly}`);
  if (!ROUNDED_BY_SPREADSHEET.test(text)) return text;
  throw usage(
    `"${text}" looks like text that a spreadsheet has rounded. Format the cell as text, and type it again. ${exactly}`,
  );
}
