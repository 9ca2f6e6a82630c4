// The text of an answer. It is made in the worker, because a long one would hold up the lines.
import { type CsvCell, csvRow } from "@kf2/tag-files/csv";
import type { Point, Stored } from "../types.js";

/** Without this mark, Excel reads UTF-8 as the system's code page. */
const BYTE_ORDER_MARK = "\uFEFF";

const timestampOf = ({ time }: Point): string => new Date(time).toISOString();
const qualityOf = ({ value }: Point): string => (value === null ? "bad" : "good");

export function asJson(points: readonly Point[], isThinned: boolean): string {
  return JSON.stringify({
    points: points.map((point) => ({
      timestamp: timestampOf(point),
      quality: qualityOf(point),
      value: point.value ?? undefined,
      carried: point.isCarried,
    })),
    thinned: isThinned || undefined,
  });
}

/** Each plain value within a value, with the title of its column, such as `value[2].ACC`. */
export function cellsOf(value: Stored, title = "value"): [title: string, cell: CsvCell][] {
  if (value === null) return [];
  if (typeof value !== "object") return [[title, value]];
  return Object.entries(value).flatMap(([key, member]) =>
    cellsOf(member, Array.isArray(value) ? `${title}[${key}]` : `${title}.${key}`),
  );
}

export function asCsv(points: readonly Point[]): string {
  const columns = new Map<string, number>();
  const rows = points.map((point) => {
    const cells: CsvCell[] = [timestampOf(point), qualityOf(point)];
    for (const [title, cell] of cellsOf(point.value)) {
      if (!columns.has(title)) columns.set(title, 2 + columns.size);
      cells[columns.get(title) as number] = cell;
    }
    return cells;
  });
  const header = ["timestamp", "quality", ...(columns.size > 0 ? columns.keys() : ["value"])];
  const lines = [header, ...rows].map((cells) => csvRow(header.map((_, column) => cells[column])));
  return `${BYTE_ORDER_MARK}${lines.join("\r\n")}\r\n`;
}
