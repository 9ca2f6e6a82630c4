// A tag's type, bit and size can change what its address means. This folds them into one complete address.
import { type Dialect, kindOf, type Selection, select } from "@kf2/addressing";
import type { RowSettings } from "@kf2/tag-files";

type Spelling = Pick<RowSettings, "address" | "type" | "bit" | "size">;

const BIT_TYPES = /^(default|bool|boolean|bit|discrete|digital)( ?array)?$/i;
const ASCII_ELEMENT = /^[$#]?(A\d*):(\d+)(?:\/(\d+))?$/i;

export function fullAddress(
  dialect: Dialect,
  { address, type, bit, size }: Spelling,
): Pick<Spelling, "address" | "type"> {
  const [, file, element, length] = ASCII_ELEMENT.exec(address.trim()) ?? [];
  if (file !== undefined) {
    // Only Kepware has these types, and it numbers the characters of an A file, two to a word.
    if (/^(char|byte)( ?array)?$/i.test(type ?? "") && length === undefined) {
      return {
        address: `${file}:${Math.floor(Number(element) / 2)}.CHAR[${Number(element) % 2}]`,
        type: "String",
      };
    }
    const characters = length ?? size;
    if (/^string$/i.test(type ?? "") && characters)
      return { address: `${file}:${element}.TEXT[${characters}]`, type };
  }
  if (bit === undefined && size === undefined) return { address, type };
  const native = select(dialect, address);
  if (size !== undefined) checkSize(native, size);
  return { address: bit === undefined ? address : withBit(dialect, native, { address, type, bit }), type };
}

function withBit(dialect: Dialect, native: Selection, { address, type = "Default", bit }: Spelling): string {
  const kind = kindOf(native);
  // Some tools fill the Bit cell of every tag that is no bit with 0.
  if (Number(bit) === 0 && (!BIT_TYPES.test(type) || kind === "float" || kind === "string")) return address;
  if (kind !== "boolean") return `${address.trim()}/${bit}`;
  const word = native.address.replace(/(\/\d+|\.[A-Z]+)$/, "");
  const agrees = Number(bit) === 0 || Number(address.split("/")[1]) === Number(bit);
  if (agrees || select(dialect, `${word}/${bit}`).address === native.address) return address;
  throw new Error(
    `The address is the bit ${native.address}, but the Bit column says ${bit}. Keep one of them.`,
  );
}

/** A size that only repeats the element's own, in words, bytes or bits, changes nothing. */
function checkSize(native: Selection, size: number): void {
  const words = native.ranges[0]?.words ?? 1;
  if (native.area.fileType === "ST" || [1, words, 2 * words, 16 * words].includes(size)) return;
  throw new Error(
    `A length of ${size} is not the size of ${native.address}. For an array, call the column Count; for text in an A file, use the type String.`,
  );
}
