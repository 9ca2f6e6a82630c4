import Table from "cli-table3";
import { printable } from "./output.js";

/** A row maps each column's heading to its cell. */
export type Row = Readonly<Record<string, string | undefined>>;

const BORDERS = ["top", "bottom", "left", "right", "mid"].flatMap((side) =>
  ["", "-mid", "-left", "-right"].map((part) => [side + part, ""]),
);
/** The library's time grows with the square of the rows, so a long table is printed in parts, each with its headings. */
const ROWS_IN_A_PART = 200;

/** Aligns columns without borders, so that grep and copying work. A column with nothing in it is left out. */
export function table(rows: readonly Row[]): string {
  const head = Object.keys(rows[0] ?? {}).filter((heading) => rows.some((row) => row[heading]));
  const parts: string[] = [];
  for (let start = 0; start < rows.length; start += ROWS_IN_A_PART) {
    parts.push(layOut(head, rows.slice(start, start + ROWS_IN_A_PART)));
  }
  return parts.join("\n\n");
}

function layOut(head: string[], rows: readonly Row[]): string {
  const layout = new Table({
    head,
    chars: { ...Object.fromEntries(BORDERS), middle: "  " },
    style: { head: [], border: [], "padding-left": 0, "padding-right": 0 },
  });
  for (const row of rows) layout.push(head.map((heading) => printable(row[heading] ?? "")));
  return layout
    .toString()
    .split("\n")
    .map((line) => line.trimEnd())
    .join("\n");
}
