// The item names of AVEVA's (formerly Wonderware's) Allen-Bradley drivers, where they differ from RSLogix's addresses.

/** An access name's application may start with its computer, as in `\\hmi1\DASABCIP`. */
export function isAvevaDriver(application: string): boolean {
  return /(^|[\\.])(DAS)?AB(CIP|TCP|DHP|KF2)[^\\]*$/i.test(application);
}

const BCD_SUFFIX = /^(\S+)\s+([34])BCD$/i;
const ASCII_RANGE = /^\$?(A\d+):(\d+)-(\d+)$/i;
const ASCII_WORD = /^\$?A\d+:\d+$/i;
const WHOLE_STRUCTURE = /^\$?[TCR]\d*:\d+$/i;
const BIT_OF_A_BIT = /^(\$?[TCR]\d*:\d+\.(?:EN|TT|DN|CU|CD|OV|UN|UA|EU|EM|ER|UL|IN|FD))\/\d+$/i;

/** An address and its data type. A blank type leaves the choice to the address. */
interface TypedAddress {
  address: string;
  type: string;
}

/** Translates the forms that no other tool has, so it does not matter which driver served the item. */
export function withAvevaSyntax({ address, type }: TypedAddress): TypedAddress {
  const [, word, digits] = BCD_SUFFIX.exec(address) ?? [];
  if (word && type === "") return { address: word, type: digits === "4" ? "BCD" : "bcd3" };
  const [, file, first, last] = ASCII_RANGE.exec(address) ?? [];
  const words = Number(last) - Number(first) + 1;
  return { address: words > 0 ? `${file}:${first}.TEXT[${2 * words}]` : address, type };
}

/** Translates the forms that look like RSLogix's, but mean something else to these drivers. */
export function withAvevaMeaning({ address, type }: TypedAddress): TypedAddress {
  // A timer, counter or control with no member is the word that holds its status bits.
  if (WHOLE_STRUCTURE.test(address)) return { address: `${address}.0`, type };
  // Only a range of an A file is text.
  if (ASCII_WORD.test(address) && type === "") return { address, type: "int16" };
  // The drivers ignore a bit number after a member that is itself a bit.
  return { address: address.replace(BIT_OF_A_BIT, "$1"), type };
}
