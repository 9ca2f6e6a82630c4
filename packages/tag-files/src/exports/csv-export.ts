// What the readers of CSV exports have in common.
import { DELIMITERS, declaredDelimiter, linesOf, occurrences, readRecords } from "../records.js";
import type { Report } from "../report.js";
import type { Cells } from "../tag-file/columns.js";
import { foldWord } from "../tag-file/columns.js";
import type { Row, Table } from "../tag-file/table.js";

/** A row as a tag, or its name and the reason why it is none. Undefined for a heading or a comment. */
export type Reading =
  (Cells & Pick<Row, "ioNumbering">) | { key: string | undefined; leftOut: string } | undefined;

const SAMPLE_LINES = 200;

export function readCsvExport(
  text: string,
  report: Report,
  read: (record: string[], lineText: string) => Reading,
): Table {
  const lines = linesOf(text, report) ?? [];
  const declared = declaredDelimiter(lines);
  const delimiter = declared ?? commonestDelimiter(lines);
  const rows: Row[] = [];
  readRecords(lines, { delimiter, skipped: declared ? 1 : 0 }, report, (record, line) => {
    const reading = read(record, lines[line - 1] ?? "");
    if (!reading) return;
    if ("leftOut" in reading) {
      report.rowFault({ line, key: reading.key, message: reading.leftOut });
    } else {
      const { ioNumbering, ...cells } = reading;
      rows.push({ line, cells, ioNumbering });
    }
  });
  return { delimiter, rows };
}

/** A spreadsheet may have saved the export again, with the delimiter of its locale. */
function commonestDelimiter(lines: readonly string[]): string {
  const sample = lines
    .slice(0, SAMPLE_LINES)
    .join("\n")
    .replace(/"[^"\n]*"/g, "");
  return DELIMITERS.reduce((best, next) =>
    occurrences(sample, next) > occurrences(sample, best) ? next : best,
  );
}

/** Gives a record's cell by its column's title, or "" if there is no such column. */
export function cellsByTitle(
  titles: readonly string[],
): (record: readonly string[], title: string) => string {
  const folded = titles.map(foldWord);
  const positions = new Map<string, number>();
  return (record, title) => {
    if (!positions.has(title)) positions.set(title, folded.indexOf(foldWord(title)));
    return record[positions.get(title) ?? -1] ?? "";
  };
}

/**
 * Splits the PLC's name off an address such as `::[Press]N7:0` or `{/Area/Server::[Press]N7:0}`. That form is
 * RSLinx's, which numbers an SLC's I/O by slot.
 */
export function splitShortcut(
  item: string,
  plc: string,
): { address: string; plc: string; ioNumbering?: "slots" } {
  const bare = item.replace(/^\{(.*)\}$/, "$1");
  const [, shortcut, address = bare] = /^(?:[^[\]]*::)?\[([^\]]+)\](.*)$/.exec(bare) ?? [];
  return shortcut === undefined ? { address, plc } : { address, plc: shortcut, ioNumbering: "slots" };
}
