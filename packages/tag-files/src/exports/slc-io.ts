// On an SLC, `O:1/3` is in slot 1 to RSLogix, and in word 1 of the whole output image to some other tools. Those are
// different terminals unless each earlier slot has exactly one word.
import type { Report } from "../report.js";
import type { Row } from "../tag-file/table.js";

/** An I/O address with one number after its colon. With two, as in `O:1.0/3`, they are always the slot and its word. */
const ONE_NUMBER = /^[$#]?(I|O)[01]?:(\d+)(?![\d.])(.*)$/is;

/** The two readings of an SLC's I/O address, and the words that tell of them. Undefined if it has only one. */
function readingsOf(text = ""): { byWord: string; doubt: string } | undefined {
  const [address, file, number, rest] = ONE_NUMBER.exec(text) ?? [];
  if (!address) return undefined;
  const [bySlot, byWord] = [`${file}:${number}.0${rest}`, `${file}:x.${number}${rest}`];
  const doubt = `${address} may mean slot ${number} (${bySlot}) or word ${number} of the whole image (${byWord}).`;
  return { byWord, doubt };
}

/** The warning that a Kepware export's address earns if it is used as it is, on an SLC. */
export function slcWarningOf(address: string | undefined): string | undefined {
  const doubt = readingsOf(address)?.doubt;
  return (
    doubt &&
    `${doubt} It is read as the slot. Check it against the I/O configuration, and write the one that is meant.`
  );
}

/** Gives the row as the gateway must read it on an SLC, or nothing if it has to be left out. */
export function withSlcIo(row: Row, report: Report): Row[] {
  const { line, cells, ioNumbering } = row;
  const readings = readingsOf(cells.address);
  if (!readings || ioNumbering === "slots") return [row];
  const { byWord, doubt } = readings;
  if (ioNumbering === "image-words") return [{ ...row, cells: { ...cells, address: byWord } }];
  if (ioNumbering === "unknown-driver") {
    const fix =
      "The access name's application does not say which. Add the tag by hand, with the right address.";
    report.rowFault({ line, key: cells.name, message: `${doubt} ${fix}` });
    return [];
  }
  const advice = "It is imported as the slot. Check it against the I/O configuration before you use it.";
  report.warning({ line, key: cells.name, message: `${doubt} ${advice}` });
  return [row];
}
