// Finds the header and the rows of a recipe's CSV file. Whatever might be a value is either used or refused.
import {
  cellsOfLine,
  DELIMITERS,
  declaredDelimiter,
  foldWord,
  linesOf,
  type Remark,
  readRecords,
} from "@kf2/tag-files";
import { usage } from "../exit.js";

/** The titles of each column, without letter case, spaces and punctuation. */
const TITLES = {
  step: /^step$/,
  tag: /^(tag|tagname)$/,
  address: /^(plc)?addr(ess)?$/,
  name: /^(name|tagoraddress|tagaddress)$/,
  port: /^port$/,
  station: /^station$/,
  as: /^as$/,
  timeoutMs: /^timeoutms$/,
  value: /^value\d*$/,
  note: /^(notes?|comments?|descriptions?|remarks?|(eng)?units?)\d*$/,
};
type Column = keyof typeof TITLES;
const NAMES: readonly Column[] = ["tag", "address", "name"];
const MAX_HEADER_LINE = 100;
/** In RSLogix, #N7:0 is an address. */
const COMMENT = /^(#(?![a-z]+\d*:)|\/\/)/i;

export interface ValueCell {
  readonly text: string;
  /** The cell as it is in the file, with any spaces and any ="" around it. */
  readonly raw: string;
}

export interface Row {
  readonly origin: string;
  /** It has every column of the file but the values and notes. A blank cell is undefined. */
  readonly cells: Partial<Record<Column, string>>;
  /** The value cells, up to the last one that is filled. */
  readonly values: readonly ValueCell[];
}

interface Header {
  readonly line: number;
  readonly delimiter: string;
  readonly titles: readonly string[];
  readonly columns: readonly (Column | undefined)[];
}

export function readRows(text: string, path: string): { delimiter: string; rows: Row[] } {
  const stop = ({ line = 1, message }: Remark): never => {
    throw usage(`${path}, line ${line}: ${message}`);
  };
  const report = { fileFault: stop, rowFault: stop, warning: stop };
  const lines = linesOf(text, report) ?? [];
  const header =
    findHeader(lines) ??
    stop({ message: 'There is no header. Add a row such as "Tag,Value" or "Address,Value".' });
  const { delimiter, titles, columns } = header;
  const headerFault = faultInHeader(header);
  if (headerFault) stop({ line: header.line, message: headerFault });
  for (const [index, line] of lines.slice(0, header.line - 1).entries()) {
    if (!looksLikeItem(cellsOfLine(line, delimiter), header)) continue;
    const message = "This row is above the header. Move it down, or put # before it if it is only a title.";
    stop({ line: index + 1, message });
  }

  const valueColumns = valueColumnsOf(header);
  const rows: Row[] = [];
  readRecords(lines, { delimiter, skipped: header.line }, report, (record, line, raws) => {
    // A note or a value in the first column may well start with "#1".
    const startsWithText = (columns[0] === "note" || columns[0] === "value") && record.slice(1).some(Boolean);
    if (COMMENT.test(record[0] ?? "") && !startsWithText) return;
    if (titles.every((title, index) => title === (record[index] ?? ""))) return;
    const stray = record.findIndex((cell, index) => cell && !columns[index]);
    if (stray >= 0) stop({ line, message: strayCell(record[stray] as string, titles[stray], delimiter) });
    const split = splitNumber(record, header);
    if (split)
      stop({
        line,
        message: `"${split}" may be one number that its comma has split. Write it with no comma, or put a word in the note.`,
      });
    const cells: Row["cells"] = {};
    for (const [index, column] of columns.entries()) {
      if (column && column !== "value" && column !== "note") cells[column] = record[index] || undefined;
    }
    const values = valueColumns.map((index) => ({ text: record[index] ?? "", raw: raws[index] ?? "" }));
    while (values.at(-1)?.raw.trim() === "") values.pop();
    const origin = `${path}, line ${line}`;
    if (values.length > 0 || Object.values(cells).some(Boolean)) rows.push({ origin, cells, values });
  });
  return { delimiter, rows };
}

function findHeader(lines: readonly string[]): Header | undefined {
  const declared = declaredDelimiter(lines);
  for (const [index, line] of lines.slice(0, MAX_HEADER_LINE).entries()) {
    for (const delimiter of declared ? [declared, ...DELIMITERS] : DELIMITERS) {
      const titles = cellsOfLine(line, delimiter).map((title) => title.trim());
      const columns = titles.map(columnOf);
      if (columns.includes("value") && NAMES.some((name) => columns.includes(name)))
        return { line: index + 1, delimiter, titles, columns };
    }
  }
  return undefined;
}

function columnOf(title: string): Column | undefined {
  return (Object.keys(TITLES) as Column[]).find((column) => TITLES[column].test(foldWord(title)));
}

function faultInHeader(header: Header): string | undefined {
  const { titles, columns } = header;
  const repeated = columns.findIndex(
    (column, index) => column && column !== "value" && column !== "note" && columns.indexOf(column) < index,
  );
  if (repeated >= 0) return `The column "${titles[repeated]}" is there twice. Remove one.`;
  const valueTitles = valueColumnsOf(header).map((index) => titles[index] as string);
  const numbers = valueTitles.map(numberIn);
  if (numbers.every((number, index) => number === (numbers[0] as number) + index)) return undefined;
  return `The value columns are ${valueTitles.join(", ")}. Give each the next number: Value, Value 2, Value 3.`;
}

/** The positions of the value columns, in the order of their numbers. */
function valueColumnsOf({ titles, columns }: Header): number[] {
  const positions = [...columns.keys()].filter((index) => columns[index] === "value");
  return positions.sort((a, b) => numberIn(titles[a]) - numberIn(titles[b]));
}

function numberIn(title = ""): number {
  return Number(/\d+/.exec(title)?.[0] ?? 1);
}

/** A title may have several cells too, but a name with a number beside it is more likely a setpoint. */
function looksLikeItem(record: readonly string[], { columns }: Header): boolean {
  const cellIn = (column: Column): string => record[columns.indexOf(column)]?.trim() ?? "";
  const name = NAMES.map(cellIn).find(Boolean);
  if (!name || !cellIn("value") || COMMENT.test(record[0] ?? "")) return false;
  return /^\S+[.:]\S+$/.test(name) || /^([-+]?[\d.,]+|true|false|on|off)$/i.test(cellIn("value"));
}

function strayCell(cell: string, title: string | undefined, delimiter: string): string {
  if (title) {
    const known = "Step, Tag, Address, Station, Port, As, Value and Timeout (ms)";
    return `"${cell}" is in the column "${title}", which is not one of ${known}. Call it Note if it is only a note.`;
  }
  return `"${cell}" is in a column with no title. For an array, add the titles Value 2, Value 3 and so on. Otherwise, put quotes around the value that contains ${JSON.stringify(delimiter)}.`;
}

/** Without quotes, 12,5 would be taken as the value 12 with the note 5. */
function splitNumber(record: readonly string[], { columns, delimiter }: Header): string | undefined {
  const last = columns.lastIndexOf("value");
  const joined = record.slice(last, last + 2).join(delimiter);
  return columns[last + 1] === "note" && /^[-+]?[\d.]+,\d[\d.]*$/.test(joined) ? joined : undefined;
}
