import { MAX_TAGS } from "../limits.js";
import { cellsOfLine, DELIMITERS, declaredDelimiter, readRecords } from "../records.js";
import type { Report } from "../report.js";
import { type Cells, findColumns, foldWord, type Header } from "./columns.js";
import { checkOtherColumns } from "./other-columns.js";

export interface Row {
  line?: number;
  cells: Cells;
  /** What the tool that wrote the row means by the 1 of an SLC's `O:1/3`. It is absent if the format does not say. */
  ioNumbering?: "slots" | "image-words" | "unknown-driver";
}

/** The rows of a tag file, or of another tool's export put in the columns of one. */
export interface Table {
  delimiter: string;
  rows: Row[];
  /** Kepware addresses an A file by character, and not by word. */
  isKepware?: boolean;
}

export const MAX_HEADER_LINE = 100;
/** Only Kepware writes these. */
const KEPWARE_TITLES = ["respectdatatype", "scaleddatatype"];
/** The start of an address of any family. */
const LIKE_ADDRESS = /^[#$]?([a-z]{1,4}\d*[:/.]\w|[0-7]{2,5}(\/\d+)?$|@\w|0x[\da-f])/i;

export function findHeader(lines: readonly string[]): Header | undefined {
  const declared = declaredDelimiter(lines);
  for (const [index, line] of lines.slice(0, MAX_HEADER_LINE).entries()) {
    if (!/addr/.test(foldWord(line))) continue;
    for (const delimiter of declared ? [declared, ...DELIMITERS] : DELIMITERS) {
      const titles = cellsOfLine(line, delimiter).map((title) => title.trim());
      const columns = findColumns(titles);
      if (columns.has("name") && columns.has("address"))
        return { line: index + 1, delimiter, titles, columns };
    }
  }
  return undefined;
}

export function isKepware({ titles }: Header): boolean {
  return titles.some((title) => KEPWARE_TITLES.includes(foldWord(title)));
}

/** The rows under the header that hold a tag. */
export function readTable(lines: readonly string[], header: Header, report: Report): Table {
  const { delimiter, titles, columns } = header;
  const faultInOthers = checkOtherColumns(header, report);
  const filled = new Set<number>();
  const rows: Row[] = [];
  const warnIfTag = (record: readonly string[], line: number, why: string): void => {
    const [name, address = ""] = (["name", "address"] as const).map(
      (column) => record[columns.get(column) ?? -1],
    );
    if (name && LIKE_ADDRESS.test(address.replace(/^(\/\/|;|#)\s*/, ""))) {
      report.warning({ line, message: `The row for "${name}" at ${address} is skipped, because ${why}` });
    }
  };
  for (const [index, text] of lines.slice(0, header.line - 1).entries()) {
    warnIfTag(
      cellsOfLine(text, delimiter),
      index + 1,
      "it is above the header. If it is a tag, move it down.",
    );
  }

  readRecords(lines, { delimiter, skipped: header.line }, report, (record, line) => {
    if (repeatsHeader(record, header)) return;
    if (isComment(record, lines[line - 1] ?? "", header)) {
      return warnIfTag(
        record,
        line,
        "it starts like a comment. If it is a tag, rename it; if not, delete the row.",
      );
    }
    if (record.slice(titles.length).some(Boolean)) {
      const message = `More cells than the header's ${titles.length}. Put quotes around a cell that contains ${JSON.stringify(delimiter)}.`;
      return report.rowFault({ line, message });
    }
    for (const [index, cell] of record.entries()) if (cell) filled.add(index);
    const cells: Cells = {};
    for (const [column, index] of columns) cells[column] = record[index] ?? "";
    const fault = faultInOthers(record, cells);
    if (fault) report.rowFault({ line, ...fault });
    // One row past the limit is enough to refuse the file.
    else if (rows.length <= MAX_TAGS) rows.push({ line, cells });
  });
  warnOfIgnored(header, filled, report);
  return { delimiter, rows, isKepware: isKepware(header) };
}

function warnOfIgnored({ line, titles, columns }: Header, filled: ReadonlySet<number>, report: Report): void {
  const used = new Set(columns.values());
  const ignored = titles.flatMap((title, index) => {
    if (used.has(index)) return [];
    return title ? [`"${title}"`] : filled.has(index) ? [`column ${index + 1}, which has no title`] : [];
  });
  if (ignored.length === 0) return;
  const subject = ignored.length > 1 ? "These columns are" : "This column is";
  report.warning({ line, message: `${subject} ignored: ${ignored.join(", ")}.` });
}

function repeatsHeader(record: readonly string[], { columns, titles }: Header): boolean {
  return [columns.get("name") ?? -1, columns.get("address") ?? -1].every(
    (index) => record[index] === titles[index],
  );
}

function isComment(record: readonly string[], lineText: string, { columns, delimiter }: Header): boolean {
  const [name = -1, address = -1] = [columns.get("name"), columns.get("address")];
  // Kepware's comments start with a semicolon, which in a file of semicolons may be just a blank first cell.
  const marked =
    delimiter === ";" && lineText.startsWith(";")
      ? /^; [^;]*$/.test(lineText)
      : /^(#|\/\/|;)/.test(record[0] ?? "");
  // A description in the first column may well start "#1 pump".
  return marked && (name === 0 || address === 0 || !record[name] || !record[address]);
}
