import { MAX_TAGS } from "../limits.js";
import { linesOf } from "../records.js";
import { messageOf, type Remark, type Report } from "../report.js";
import { findHeader, isKepware, type Row, readTable, type Table } from "../tag-file/table.js";
import { type RowSettings, readTagRows } from "../tag-file/tag-rows.js";
import { type NamedTag, writeTagFile } from "../tag-file/write-tag-file.js";
import { foreignFormatOf } from "./formats.js";
import { uniqueNames } from "./names.js";
import { withSlcIo } from "./slc-io.js";

export interface ImportOptions {
  /** The PLC whose tags are wanted, in an export of several. */
  plc?: string;
  /** The controller's family. Tools differ in how they number the I/O of the family `slc`. */
  family?: string;
  /** Throws if the settings make no tag. Returns the standard address, with any bit or length worked into it. */
  check(settings: RowSettings): { address: string; count?: number; type?: string; warning?: string };
}

export interface Imported {
  /** Such as "an InTouch DBDump". */
  format: string;
  /** The text of a tag file. */
  csv: string;
  tags: number;
  /** Every row that is not in the tag file, with the reason. */
  leftOut: Remark[];
  /** Changed names, ignored columns, and warnings of tags that may not mean what they meant to the other tool. */
  notes: Remark[];
}

/** The export cannot be imported at all. */
export class ImportError extends Error {
  override readonly name = "ImportError";

  constructor(
    message: string,
    readonly line?: number,
  ) {
    super(message);
  }
}

const LONGEST_TEXT = 10_000;

/** Turns another tool's tag export into a tag file. Throws ImportError. */
export function importTags(text: string, { plc, family, check }: ImportOptions): Imported {
  const leftOut: Remark[] = [];
  const notes: Remark[] = [];
  const report: Report = {
    fileFault({ line, message }) {
      throw new ImportError(message, line);
    },
    rowFault(remark) {
      // One reason is enough for a row.
      if (remark.line === undefined || remark.line !== leftOut.at(-1)?.line) leftOut.push(remark);
    },
    warning: (remark) => void notes.push(remark),
  };
  const { format, table } = readExport(text, report);
  if (table.rows.length > MAX_TAGS) {
    throw new ImportError(`The export has more than ${MAX_TAGS} tags, which is the limit. Export fewer.`);
  }
  const chosen = rowsOfPlc(table.rows, plc, report).flatMap((row) =>
    family === "slc" ? withSlcIo(row, report) : row,
  );
  const rows = readTagRows({ ...table, rows: chosen }, report, "optional");
  // A blank Port or Station cell stands for the one in the config, which may be another than a filled cell's.
  const isMixed = new Set(rows.map(({ port, station }) => `${port}/${station}`.toLowerCase())).size > 1;
  const tags = rows.flatMap(({ line, name, port, station, settings }): (NamedTag & { line?: number })[] => {
    if (!settings) return [];
    try {
      const [description, units] = [oneLine(settings.description), oneLine(settings.units)];
      const home = isMixed ? { port: oneLine(port), station: oneLine(station) } : {};
      const { warning, ...checked } = check(settings);
      if (warning) report.warning({ line, key: name, message: warning });
      return [{ ...settings, ...checked, ...home, line, name: oneLine(name) ?? "", description, units }];
    } catch (error) {
      report.rowFault({ line, key: name, message: messageOf(error) });
      return [];
    }
  });
  const names = uniqueNames(tags);
  for (const [index, tag] of tags.entries()) {
    const name = names[index] ?? tag.name;
    if (tag.name && tag.name !== name)
      notes.push({ line: tag.line, key: tag.name, message: `Renamed to ${name}.` });
    tag.name = name;
  }
  leftOut.sort((a, b) => (a.line ?? 0) - (b.line ?? 0));
  return { format, csv: writeTagFile(tags), tags: tags.length, leftOut, notes };
}

function readExport(text: string, report: Report): { format: string; table: Table } {
  const foreign = foreignFormatOf(text);
  if (foreign) return { format: foreign.name, table: foreign.read(text, report) };
  const lines = linesOf(text, report) ?? [];
  const header = findHeader(lines);
  if (!header) {
    throw new ImportError(
      "The format is not recognized. Give a CSV export of RSLogix 5 or 500, InTouch, RSView32, FactoryTalk View " +
        'or Kepware, a Kepware JSON project, or a CSV file with the columns "Tag Name" and "Address".',
    );
  }
  return {
    format: isKepware(header) ? "a Kepware CSV export" : "a tag list",
    table: readTable(lines, header, report),
  };
}

function plcOf({ cells }: Row): string {
  return cells.station ? [cells.port, cells.station].filter(Boolean).join(".") : (cells.plc ?? "");
}

/** A tag file serves one station, so the addresses of two PLCs are never mixed. */
function rowsOfPlc(rows: Row[], wanted: string | undefined, report: Report): Row[] {
  const plcs = new Map<string, { name: string; rows: number }>();
  for (const name of rows.map(plcOf).filter(Boolean)) {
    const known = plcs.get(name.toLowerCase()) ?? { name, rows: 0 };
    plcs.set(name.toLowerCase(), { ...known, rows: known.rows + 1 });
  }
  const choices = [...plcs.values()].map(({ name, rows }) => `${name} (${rows})`).join(", ");
  if (wanted === undefined) {
    if (plcs.size <= 1) return rows;
    throw new ImportError(`The export has the tags of ${plcs.size} PLCs. Pick one with --plc: ${choices}.`);
  }
  if (plcs.size === 0) throw new ImportError("The export names no PLCs. Leave out --plc.");
  // A Kepware device may be named without its channel.
  const typed = wanted.toLowerCase();
  const [chosen, other] = plcs.has(typed)
    ? [typed]
    : [...plcs.keys()].filter((key) => key.endsWith(`.${typed}`));
  if (chosen === undefined || other !== undefined) {
    throw new ImportError(`"${wanted}" does not name one PLC of the export. Give --plc one of: ${choices}.`);
  }
  return rows.filter((row) => {
    const plc = plcOf(row);
    if (plc.toLowerCase() === chosen) return true;
    report.rowFault({
      line: row.line,
      key: row.cells.name,
      message: plc ? `It belongs to ${plc}.` : "It names no PLC.",
    });
    return false;
  });
}

/** Line breaks and other control characters become spaces, so that each tag is one printable line. */
function oneLine(text: string | undefined): string | undefined {
  if (text && text.length > LONGEST_TEXT) throw new Error(`A cell has more than ${LONGEST_TEXT} characters.`);
  return text?.replace(/[\p{Cc}\p{Bidi_Control}\u2028\u2029]+/gu, " ").trim() || undefined;
}
