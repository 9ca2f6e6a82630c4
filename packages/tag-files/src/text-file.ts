import { isUtf8 } from "node:buffer";
import { readFileSync, statSync } from "node:fs";
import { createRequire } from "node:module";
import type Iconv from "iconv-lite";

const MAX_FILE_MB = 16;
const MAX_LINES = 1_500_000;
const TOO_LARGE_FIX = "Check that it is the right file, or split it into several";

/** Western words have few accented letters in a row; Cyrillic or Asian text read as Windows-1252 has little else. */
const LONGEST_WESTERN_RUN = 3;
const LINE_END = /\r{0,2}\n|\r/g;

const READ_FAULTS: Record<string, string> = {
  ENOENT: "there is no such file. Check the path",
  EACCES: "this user may not read it. Check its permissions",
};

/** Leading bytes, in hex. UTF-32 comes first because its little-endian mark starts like that of UTF-16. */
const BYTE_ORDER_MARKS = {
  fffe0000: "utf-32le",
  "0000feff": "utf-32be",
  fffe: "utf-16le",
  feff: "utf-16be",
} as const;

/** Most files are UTF-8, so the library is loaded on first use. */
function decode(bytes: Buffer, encoding: string): string {
  const iconv = createRequire(import.meta.url)("iconv-lite") as typeof Iconv;
  return iconv.decode(bytes, encoding);
}

/** Reads a file that a person saved. Throws an Error that names the file, the cause and the fix. */
export function readTextFile(path: string, maxMb: number = MAX_FILE_MB): string {
  try {
    const stats = statSync(path);
    if (!stats.isFile()) throw new Error("it is not a file. Check the path");
    if (stats.size > maxMb * 2 ** 20) throw new Error(`it is over ${maxMb} MB. ${TOO_LARGE_FIX}`);
    return decodeText(readFileSync(path));
  } catch (cause) {
    const { code, message } = Object(cause);
    throw new Error(`Cannot read ${path}: ${READ_FAULTS[code] ?? message}.`, { cause });
  }
}

/** Gives the same text, with "\n" for line ends, however an editor or a spreadsheet encoded it. */
function decodeText(bytes: Buffer): string {
  const wide = wideEncodingOf(bytes);
  const text = wide ? decode(bytes, wide) : bytes.includes(0) ? undefined : decodeNarrow(bytes);
  if (text === undefined || text.includes("\0"))
    throw new Error("it is not plain text. Save a workbook as CSV, and a config as UTF-8");
  if (hasTooManyLines(text)) throw new Error(`it has more than ${MAX_LINES} lines. ${TOO_LARGE_FIX}`);
  // Joined files have a byte-order mark in the middle, and DOS tools end a file with Ctrl-Z.
  return text.replaceAll("\ufeff", "").replaceAll("\x1a", "").replace(LINE_END, "\n");
}

/** Changing millions of line ends would take more memory than the gateway may have. */
function hasTooManyLines(text: string): boolean {
  const lineEnd = new RegExp(LINE_END);
  for (let lines = 1; lineEnd.test(text); lines++) if (lines > MAX_LINES) return true;
  return false;
}

function wideEncodingOf(bytes: Buffer): (typeof BYTE_ORDER_MARKS)[keyof typeof BYTE_ORDER_MARKS] | undefined {
  const start = bytes.toString("hex", 0, 4);
  const marked = Object.entries(BYTE_ORDER_MARKS).find(([mark]) => start.startsWith(mark));
  if (marked) return marked[1];
  // Unmarked UTF-16 shows in the zero high bytes of its ASCII characters.
  const zero = bytes.indexOf(0);
  if (zero < 0) return undefined;
  const zerosAt = (parity: number): number =>
    bytes.filter((byte, index) => byte === 0 && index % 2 === parity).length;
  const [even, odd] = [zerosAt(0), zerosAt(1)];
  if (Math.max(even, odd) < bytes.length / 4) return undefined;
  return odd > even ? "utf-16le" : "utf-16be";
}

/** Each run of non-ASCII bytes on its own, because a file that two editors have touched can hold both encodings. */
function decodeNarrow(bytes: Buffer): string {
  if (isUtf8(bytes)) return bytes.toString();
  return bytes.toString("latin1").replace(/[\x80-\xff]+/g, (run, offset: number, whole: string) => {
    const runBytes = Buffer.from(run, "latin1");
    if (isUtf8(runBytes)) return runBytes.toString();
    const text = decode(runBytes, "windows-1252");
    if (run.length <= LONGEST_WESTERN_RUN && !text.includes("\ufffd")) return text;
    const line = whole.slice(0, offset).split(LINE_END).length;
    throw new Error(
      `line ${line} seems to be in a code page other than Windows-1252. Save the file as UTF-8`,
    );
  });
}
