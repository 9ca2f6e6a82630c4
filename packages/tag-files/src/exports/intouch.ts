// InTouch's DBDump. A row that starts with a colon heads a section, and gives the titles of its columns.
import type { Report } from "../report.js";
import type { Cells } from "../tag-file/columns.js";
import type { Row, Table } from "../tag-file/table.js";
import { isAvevaDriver, withAvevaMeaning, withAvevaSyntax } from "./aveva-items.js";
import { cellsByTitle, readCsvExport, splitShortcut } from "./csv-export.js";

/** An IOInt or IOReal may stand for any number in the PLC, so its address decides the type. */
const TYPES = new Map([
  [":iodisc", "Boolean"],
  [":ioint", ""],
  [":ioreal", ""],
  [":iomsg", "String"],
]);

export function readInTouch(text: string, report: Report): Table {
  /** The application of each access name, which is the driver that gives its items their meaning. */
  const applications = new Map<string, string>();
  let section = "";
  let cellOf = cellsByTitle([]);
  return readCsvExport(text, report, (record) => {
    const [name = ""] = record;
    if (name.startsWith(":")) {
      section = name;
      cellOf = cellsByTitle(record);
      return undefined;
    }
    if (section.toLowerCase() === ":ioaccess")
      applications.set(name.toLowerCase(), cellOf(record, "Application"));
    const type = TYPES.get(section.toLowerCase());
    if (type === undefined) {
      return {
        key: name,
        leftOut: `It is no I/O tag: it is ${section ? `in the section ${section}` : "in no section"}.`,
      };
    }
    const cell = (title: string): string => cellOf(record, title);
    const item = /^(y|yes|true|1)$/i.test(cell("ItemUseTagname")) ? name : cell("ItemName");
    const application = applications.get(cell("AccessName").toLowerCase()) ?? "";
    const {
      address,
      plc,
      ioNumbering = ioNumberingOf(application),
    } = splitShortcut(item, cell("AccessName"));
    const typed = withAvevaSyntax({ address, type });
    return {
      name,
      plc,
      ioNumbering,
      ...(isAvevaDriver(application) ? withAvevaMeaning(typed) : typed),
      description: cell("Comment"),
      units: cell("EngUnits"),
      readOnly: cell("ReadOnly"),
      invert: invertOf(cell("DConversion")),
      ...scalingOf(cell),
    };
  });
}

function ioNumberingOf(application: string): Row["ioNumbering"] {
  if (isAvevaDriver(application)) return "image-words";
  return /(^|\\)RSLinx$/i.test(application) ? "slots" : "unknown-driver";
}

/** Any other word is passed on, to be refused. */
function invertOf(conversion: string): string {
  return conversion.replace(/^direct$/i, "").replace(/^reverse$/i, "yes");
}

function scalingOf(cell: (title: string) => string): Cells {
  const [rawLow, rawHigh, scaledLow, scaledHigh] = ["MinRaw", "MaxRaw", "MinEU", "MaxEU"].map(cell);
  const scaling = cell("Conversion") || "Linear";
  // InTouch has no way to turn scaling off but to give the same range twice.
  const isSame =
    isSameNumber(rawLow, scaledLow) && isSameNumber(rawHigh, scaledHigh) && /^linear$/i.test(scaling);
  return isSame || (!rawLow && !rawHigh) ? {} : { scaling, rawLow, rawHigh, scaledLow, scaledHigh };
}

function isSameNumber(a = "", b = ""): boolean {
  return a === b || (a !== "" && b !== "" && Number(a) === Number(b));
}
