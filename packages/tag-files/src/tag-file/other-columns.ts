// Columns that a tag file does not have. Each is named to the user, and one that would change a value is a fault.
import { distance } from "fastest-levenshtein";
import type { Remark, Report } from "../report.js";
import type { Cells, Header } from "./columns.js";
import { COLUMNS, type Column, foldWord } from "./columns.js";

interface Unsupported {
  titles: readonly string[];
  /** Whether this cell would make its tag read differently. */
  matters(cell: string, row: Cells): boolean;
  fix: string;
}

/** What people write in a cell that does not apply. */
export const NOT_APPLICABLE = /^(-*|n\/?a|none)$/i;
const OFF = /^(0|n|no|f|false|off|default|normal|direct)$/i;

const isSet = (cell: string): boolean => !OFF.test(cell);

/** With no type of its own, a word of an N file reads as a signed integer. */
function isPlainInteger({ address = "", type, bit }: Cells): boolean {
  return !type && !bit && /^[$#]?N\d*:\d+(\[|$)/i.test(address);
}

const UNSUPPORTED: readonly Unsupported[] = [
  {
    titles: ["Mask", "Bit Mask", "Shift"],
    matters: (cell) => isSet(cell) && !/^((0x|16#)?f{4}h?|65535)$/i.test(cell),
    fix: "Address the bit itself, such as N7:0/5",
  },
  {
    titles: [
      "Swap",
      "Word Swap",
      "Swap Words",
      "Byte Swap",
      "Swap Bytes",
      "Word Order",
      "Byte Order",
      "Endian",
    ],
    matters: isSet,
    fix: "The order of a float's words is the station's floatOrder",
  },
  {
    titles: ["Divisor", "Divide By", "Divider", "Implied Decimals"],
    matters: (cell) => isSet(cell) && cell !== "1",
    fix: "Use a Scale column, such as 0.1 to divide by 10",
  },
  {
    titles: ["Formula", "Expression", "Equation", "Conversion"],
    matters: (cell) => isSet(cell) && !/^linear$/i.test(cell),
    fix: "Use Scale and Offset, or Scaling and the ranges",
  },
  {
    titles: ["Signed"],
    matters: (cell, row) => !isSet(cell) && isPlainInteger(row),
    fix: "Use the Data Type Word",
  },
  {
    titles: ["Unsigned", "BCD"],
    matters: (cell, row) => isSet(cell) && isPlainInteger(row),
    fix: "Use the Data Type Word or BCD",
  },
  {
    titles: ["Format", "Data Format", "Radix", "Encoding", "Native Type", "Raw Type", "PLC Type", "Tag Type"],
    matters: (cell, row) => /bcd|unsigned|u?dint|uint|long|float|real/i.test(cell) && isPlainInteger(row),
    fix: "Put the type in a Data Type column",
  },
];

const SHORTEST_TITLE_WITH_SLIP = "Raw Low".length;

/** Reports the columns that are not used, and returns a check for their cells in one row. */
export function checkOtherColumns(
  { line, titles, columns }: Header,
  report: Report,
): (record: readonly string[], row: Cells) => Omit<Remark, "line"> | undefined {
  const used = new Set(columns.values());
  const folded = titles.map(foldWord);
  const others = [...titles.entries()].filter(([index]) => !used.has(index));
  for (const [index, title] of others) {
    const near = slipFor(title, columns);
    if (used.has(folded.indexOf(folded[index] ?? ""))) {
      report.fileFault({ line, message: `Two columns are called "${title}". Remove one.` });
    } else if (near) {
      // Ignoring a misspelled "Client Access" would make its tags writable.
      const message = `Unknown column "${title}". Did you mean "${near}"? If not, give it a less similar title.`;
      report.fileFault({ line, message });
    }
  }
  const watched = others.flatMap(([index, title]) => {
    const rule = UNSUPPORTED.find((each) => each.titles.some((known) => foldWord(known) === folded[index]));
    return rule ? [{ index, title, rule }] : [];
  });
  return (record, row) => {
    for (const { index, title, rule } of watched) {
      const cell = record[index] ?? "";
      if (NOT_APPLICABLE.test(cell) || !rule.matters(cell, row)) continue;
      const message = `"${cell}" would change the tag's value, and this column is not supported. ${rule.fix}. If the column is only a note, rename it.`;
      return { key: title, message };
    }
    return undefined;
  };
}

/** The title of two words that `title` is probably a slip for. */
function slipFor(title: string, columns: Header["columns"]): string | undefined {
  if (title.length < SHORTEST_TITLE_WITH_SLIP) return undefined;
  const typed = title.toLowerCase();
  return Object.entries(COLUMNS)
    .flatMap(([column, [known]]) => (!columns.has(column as Column) && known.includes(" ") ? [known] : []))
    .find((known) => distance(typed, known.toLowerCase()) <= 2 || known.toLowerCase().startsWith(typed));
}
