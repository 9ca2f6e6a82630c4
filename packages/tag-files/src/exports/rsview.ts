// The tag exports of RSView32 and of its successor, FactoryTalk View.

import type { Report } from "../report.js";
import { foldWord } from "../tag-file/columns.js";
import type { Table } from "../tag-file/table.js";
import { cellsByTitle, type Reading, readCsvExport, splitShortcut } from "./csv-export.js";

/** The columns of a file whose header has been removed. */
export const RSVIEW32_TITLES = [
  "Tag Type, Tag Name, Tag Description, Read Only, Data Source, Security Code, Alarmed, Data Logged",
  "Native Type, Value Type, Min Analog, Max Analog, Initial Analog, Scale, Offset, DeadBand, Units",
  "Off Label Digital, On Label Digital, Initial Digital, Length String, Initial String, Node Name, Address, Scan Class",
].flatMap((line) => line.split(", "));
export const FACTORYTALK_TITLES = RSVIEW32_TITLES.filter(
  (title) => !["Data Logged", "Scan Class"].includes(title),
).map((title) => (title === "Node Name" ? "Retentive" : title));

const NATIVE_TYPES = new Map(
  Object.entries({ "": "", D: "", U: "Word", I: "Short", L: "Long", F: "Float", 3: "bcd3", 4: "BCD" }),
);

export function readRsView(text: string, titles: readonly string[], report: Report): Table {
  let cellOf = cellsByTitle(titles);
  return readCsvExport(text, report, (record, lineText) => {
    const isHeader = ["tagtype", "tagname"].every((title) => record.some((cell) => foldWord(cell) === title));
    // In a file of semicolons, the one that starts the header leaves a blank cell before it.
    if (isHeader) cellOf = cellsByTitle(record.slice(record[0] === "" && lineText.startsWith(";") ? 1 : 0));
    if (isHeader || /^[ "]*;/.test(lineText)) return undefined;
    return readRow((title) => cellOf(record, title));
  });
}

/** A FactoryTalk file with neither a header nor the column Retentive has its address in that column's place. */
function addressOf(cell: (title: string) => string): string {
  return cell("Address") || (/[:/]/.test(cell("Retentive")) ? cell("Retentive") : "");
}

function readRow(cell: (title: string) => string): Reading {
  const name = cell("Tag Name");
  const leftOut = (reason: string): Reading => ({ key: name, leftOut: reason });
  const kind = cell("Tag Type").toUpperCase();
  if (kind === "F") return leftOut("It is a folder.");
  if (!["A", "D", "S"].includes(kind)) return leftOut(`The tag type "${kind}" is not A, D, S or F.`);
  if (cell("Data Source").toUpperCase() === "M")
    return leftOut("It is a memory tag, with no address in a PLC.");
  const common = {
    name,
    ...splitShortcut(addressOf(cell), cell("Node Name")),
    description: cell("Tag Description"),
    readOnly: cell("Read Only"),
  };
  if (kind === "D") return { ...common, type: "Boolean" };
  if (kind === "S") return { ...common, type: "String", size: cell("Length String") };
  const type = NATIVE_TYPES.get(cell("Native Type").toUpperCase());
  if (type === undefined) return leftOut(`The native type "${cell("Native Type")}" is not supported.`);
  return { ...common, type, scale: cell("Scale"), offset: cell("Offset"), units: cell("Units") };
}
