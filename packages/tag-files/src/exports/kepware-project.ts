// A Kepware project saved as JSON: channels hold devices, which hold tags and groups of tags.
import { messageOf, type Report } from "../report.js";
import type { Cells, Column } from "../tag-file/columns.js";
import type { Row, Table } from "../tag-file/table.js";

type Node = Readonly<Record<string, unknown>>;

/** By number. -1 is the default type, and the arrays follow in the same order from 20. */
const TYPES = "String Boolean Char Byte Short Word Long DWord Float Double BCD LBCD Date LLong QWord".split(
  " ",
);
const FIRST_ARRAY_TYPE = 20;
const SCALINGS = ["None", "Linear", "Square Root"];
const MAX_GROUP_DEPTH = 32;

/** The properties that are cells as they stand, without their prefix `servermain.TAG_`. */
const PROPERTIES: readonly [Column, string][] = [
  ["address", "ADDRESS"],
  ["writable", "READ_WRITE_ACCESS"],
  ["scanRateMs", "SCAN_RATE_MILLISECONDS"],
  ["rawLow", "SCALING_RAW_LOW"],
  ["rawHigh", "SCALING_RAW_HIGH"],
  ["scaledLow", "SCALING_SCALED_LOW"],
  ["scaledHigh", "SCALING_SCALED_HIGH"],
  ["clampLow", "SCALING_CLAMP_LOW"],
  ["clampHigh", "SCALING_CLAMP_HIGH"],
  ["negate", "SCALING_NEGATE_VALUE"],
  ["units", "SCALING_UNITS"],
];

export function readKepwareProject(text: string, report: Report): Table {
  const rows: Row[] = [];
  const visit = (group: Node, plc: string, path: readonly string[]): void => {
    if (path.length > MAX_GROUP_DEPTH)
      throw new Error(`its groups are nested more than ${MAX_GROUP_DEPTH} deep`);
    for (const tag of children(group, "tags")) {
      rows.push({ cells: { name: [...path, nameOf(tag)].join("."), plc, ...cellsOf(tag) } });
    }
    for (const inner of children(group, "tag_groups")) visit(inner, plc, [...path, nameOf(inner)]);
  };
  try {
    for (const channel of children(Object(Object(JSON.parse(text)).project), "channels")) {
      for (const device of children(channel, "devices"))
        visit(device, `${nameOf(channel)}.${nameOf(device)}`, []);
    }
  } catch (error) {
    report.fileFault({
      message: `The project cannot be read: ${messageOf(error)}. Save it again from Kepware as JSON.`,
    });
  }
  return { delimiter: ",", rows, isKepware: true };
}

function children(node: Node, key: string): Node[] {
  const list = node[key] ?? [];
  if (Array.isArray(list)) return list.map(Object);
  throw new Error(`"${key}" is not a list`);
}

function textOf(value: unknown): string {
  if (value === undefined || value === null) return "";
  return typeof value === "object" ? "(not a plain value)" : String(value).trim();
}

function nameOf(node: Node): string {
  return textOf(node["common.ALLTYPES_NAME"]);
}

/** A number with no name is passed on, to be refused. */
function cellsOf(tag: Node): Cells {
  const property = (key: string): string => textOf(tag[`servermain.TAG_${key}`]);
  const [type, scaling] = [property("DATA_TYPE"), property("SCALING_TYPE")];
  const typeName = TYPES[Number(type)] ?? TYPES[Number(type) - FIRST_ARRAY_TYPE] ?? type;
  return {
    ...Object.fromEntries(PROPERTIES.map(([column, key]) => [column, property(key)])),
    description: textOf(tag["common.ALLTYPES_DESCRIPTION"]),
    type: type === "" || type === "-1" ? "" : typeName,
    scaling: SCALINGS[Number(scaling)] ?? scaling,
  };
}
