// The CSV of RSLogix 5 and 500's database export. It has no header.
import type { Report } from "../report.js";
import type { Table } from "../tag-file/table.js";
import { readCsvExport } from "./csv-export.js";

const SYMBOL = 2;
const DESCRIPTION_LINES = [3, 8] as const;
/** Subroutines, labels, and the names of program and data files. */
const NOT_DATA = /^(U|Q\d*|V|PFILE|DFILE):/i;

export function readRsLogix(text: string, report: Report): Table {
  return readCsvExport(text, report, (record) => {
    const [address = ""] = record;
    if (NOT_DATA.test(address)) return { key: address, leftOut: "It names a part of the program, not data." };
    const description = record
      .slice(...DESCRIPTION_LINES)
      .filter(Boolean)
      .join(" ");
    return { name: record[SYMBOL], address, description, ioNumbering: "slots" };
  });
}
