import { foreignFormatOf } from "../exports/formats.js";
import { slcWarningOf } from "../exports/slc-io.js";
import { linesOf } from "../records.js";
import type { Report } from "../report.js";
import { findHeader, MAX_HEADER_LINE, readTable, type Table } from "./table.js";
import { readTagRows, type TagRow } from "./tag-rows.js";

/** The tags in the text of a tag file. What is wrong with it, or left out of it, goes to `report`. */
export function readTagFile(text: string, report: Report): TagRow[] {
  const foreign = foreignFormatOf(text);
  if (foreign) {
    const message = `This is ${foreign.name}, not a tag file. Convert it with: kf2 import <this file> --family <family> > tags.csv`;
    report.fileFault({ message });
    return [];
  }
  const lines = linesOf(text, report);
  if (!lines) return [];
  const header = findHeader(lines);
  if (!header) {
    const message = `No header row in the first ${MAX_HEADER_LINE} lines. Add one that names at least the columns "Tag Name" and "Address".`;
    report.fileFault({ line: 1, message });
    return [];
  }
  const table = readTable(lines, header, report);
  if (table.rows.length === 0)
    report.warning({ line: header.line, message: "The file has no tags under its header." });
  const plcTitle = header.titles[header.columns.get("plc") ?? -1];
  if (plcTitle) checkOnePlc(table, { line: header.line, key: plcTitle }, report);
  const rows = readTagRows(table, report, "required");
  if (table.isKepware) for (const row of rows) row.slcWarning = slcWarningOf(row.settings?.address);
  return rows;
}

/** The rows of several PLCs must not all be read from one station. */
function checkOnePlc({ rows }: Table, place: { line: number; key: string }, report: Report): void {
  const plcs = new Set(rows.flatMap(({ cells }) => (!cells.station && cells.plc?.toLowerCase()) || []));
  if (plcs.size <= 1) {
    report.warning({ line: place.line, message: `The column "${place.key}" is ignored.` });
    return;
  }
  const message = `This column names ${plcs.size} PLCs, but does not choose a tag's station. Call it Station, or pick one PLC with kf2 import --plc.`;
  report.fileFault({ ...place, message });
}
