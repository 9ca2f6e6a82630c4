import { CsvError, type Options, parse } from "csv-parse/sync";
import { unguardCell } from "./csv-writer.js";
import { MAX_CELLS, MAX_LINE_LENGTH, MAX_LINES, MAX_TAGS } from "./limits.js";
import type { Report } from "./report.js";

export const DELIMITERS = [",", ";", "\t", "|"];
const UNCLOSED_QUOTE = 'A quote in this row is never closed. Close it; inside quotes, write a quote as "".';
const LENIENT: Options = {
  relax_column_count: true,
  relax_quotes: true,
  ltrim: true,
  record_delimiter: "\n",
};

/** The lines of a CSV file, or undefined once it is reported as too large. */
export function linesOf(text: string, report: Report): string[] | undefined {
  const lines = text.split("\n", MAX_LINES + 2);
  // The last line's end leaves one more, empty, piece.
  if (lines.length > MAX_LINES + 1) {
    const message = `The file has more than ${MAX_LINES} lines, and the limit is ${MAX_TAGS} tags. Remove those not in use.`;
    report.fileFault({ line: MAX_LINES + 1, message });
    return undefined;
  }
  const long = lines.findIndex(({ length }) => length > MAX_LINE_LENGTH);
  if (long < 0) return lines;
  const message = `This line is longer than ${MAX_LINE_LENGTH} characters. Check that the file is a CSV file of tags.`;
  report.fileFault({ line: long + 1, message });
  return undefined;
}

/** The delimiter that a first line of `sep=` names. */
export function declaredDelimiter(lines: readonly string[]): string | undefined {
  return /^"?sep=(.)/i.exec(lines[0] ?? "")?.[1];
}

export function cellsOfLine(line: string, delimiter: string): string[] {
  const [cells = []] = parse(line, { ...LENIENT, delimiter, skip_records_with_error: true });
  return cells;
}

/** Gives `take` each row after the first `skipped` lines that is not empty, and the line on which it starts. */
export function readRecords(
  lines: readonly string[],
  { delimiter, skipped = 0 }: { delimiter: string; skipped?: number },
  report: Report,
  take: (cells: string[], line: number, uncleaned: string[]) => void,
): void {
  const body = lines.slice(skipped).join("\n");
  if (occurrences(body, delimiter) > MAX_CELLS) {
    const message = `The file has more than ${MAX_CELLS} cells. Remove the columns that are not used.`;
    report.fileFault({ line: skipped || 1, message });
    return;
  }
  let line = skipped + 1;
  const onRecord = (record: string[], info: { lines: number }): null => {
    const cells = record.map(cleanCell);
    // A cell that ran on until some later row's quote has swallowed that row. The parser leaves its quote on.
    if (cells.some((cell) => cell.startsWith('"') && cell.includes("\n"))) {
      report.fileFault({ line, message: UNCLOSED_QUOTE });
    } else if (cells.some(Boolean)) {
      take(cells, line, record);
    }
    line = skipped + info.lines + 1;
    return null;
  };
  try {
    parse(body, { ...LENIENT, delimiter, on_record: onRecord });
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    report.fileFault({ line, message: UNCLOSED_QUOTE });
  }
}

export function occurrences(text: string, part: string): number {
  let count = 0;
  for (let at = text.indexOf(part); at >= 0; at = text.indexOf(part, at + 1)) count++;
  return count;
}

function cleanCell(cell: string): string {
  // The parser leaves the quotes on a cell that has spaces after them.
  const unquoted = cell.replace(/^"(.*)"\s+$/s, "$1");
  // Spreadsheets are given ="020" to make them keep a leading zero.
  return unguardCell(unquoted.trim().replace(/^="(.*)"$/s, "$1"));
}
