import { type Area, type FileType, type Location, locateLogical, parseLogicalAddress } from "@kf2/addressing";
import { BASIC_FILE, type FileLayout, layOut, notationOf, tableBytes } from "./layout.js";
import type { DataTableOptions } from "./options.js";
import { refuse } from "./refusal.js";

export interface TableFile extends FileLayout {
  readonly bytes: Uint8Array;
}

/** A word of a file, and how far an access that starts there may go. */
export interface Place {
  readonly file: TableFile;
  readonly word: number;
  /** The first word out of reach: the end of the file, or of the slot. */
  readonly end: number;
}

const CURRENT_CONTEXT = 1;

export function placeIn(file: TableFile, word: number): Place {
  return { file, word, end: file.words };
}

/** Refuses unless `words` words lie at `place`. */
export function checkFits({ file, word, end }: Place, words: number): void {
  if (word >= 0 && word + words <= end) return;
  if (file.name === BASIC_FILE) {
    const last = (end - 1).toString(8).padStart(3, "0");
    refuse("badAddress", `the table ends at word ${last}: address less, or enlarge it`);
  }
  const elements = file.words / file.area.elementWords;
  const limit = end < file.words ? "the slot ends before that" : `${file.name} has ${elements} elements`;
  refuse("wrongSize", `${limit}: address less, or enlarge it`);
}

/** The files of a table, and the ways to find a place in one. What is not there is refused. */
export class Directory {
  readonly files: readonly TableFile[];
  private readonly symbols: ReadonlyMap<string, Location>;

  constructor(readonly options: DataTableOptions) {
    const needed = tableBytes(options);
    const memory = options.memory ?? new Uint8Array(needed);
    if (memory.length < needed) throw new RangeError(`the files need ${needed} bytes of memory`);
    let end = 0;
    this.files = layOut(options).map((file) => {
      end += 2 * file.words;
      return { ...file, bytes: memory.subarray(end - 2 * file.words, end) };
    });
    const family = notationOf(options) === "plc3" ? "plc3" : "plc5";
    this.symbols = new Map(
      Object.entries(options.symbols ?? {}).map(([name, text]) => {
        const address = parseLogicalAddress(family, text);
        const location = locateLogical(family, address);
        return [name, location.depth === "file" ? location : { ...location, depth: "word" }];
      }),
    );
  }

  named(name: string): TableFile {
    return this.files.find((file) => file.name === name) ?? this.refuseFile(name, "badAddress");
  }

  /** Finds a file by its number. Without a type, any file of that number matches. */
  numbered(file: number | undefined, fileType: FileType | undefined): TableFile {
    return (
      this.files.find(({ area }) => area.file === file && area.fileType === (fileType ?? area.fileType)) ??
      this.refuseFile(`${fileType ?? ""}${file}`, "nothingThere")
    );
  }

  symbol(name: string): Location {
    return this.symbols.get(name) ?? refuse("unknownSymbol", `the symbol @${name} is not defined`);
  }

  locate(location: Partial<Location>): Place {
    const { element = 0, subElement = 0, slot, context = CURRENT_CONTEXT } = location;
    if (context !== CURRENT_CONTEXT) refuse("nothingThere", `only context ${CURRENT_CONTEXT} has files`);
    const file = this.numbered(location.file, location.fileType);
    const { elementWords } = file.area;
    if (subElement >= elementWords) refuse("nothingThere", `${file.name} has no sub-element ${subElement}`);
    if (slot === undefined) return placeIn(file, element * elementWords + subElement);
    const slots = this.options.slots?.[file.area.fileType === "I" ? "I" : "O"] ?? [];
    const words = slots[slot] || refuse("nothingThere", `slot ${slot} has no words in ${file.name}`);
    const first = slots.slice(0, slot).reduce((sum, each) => sum + each, 0);
    return { file, word: first + element, end: Math.min(first + words, file.words) };
  }

  /** A word of an area that `select` or `prepareWrite` gave. */
  inArea(area: Area, word: number): Place {
    if (area.symbol === undefined && area.file === undefined) {
      const offset = (area.code ?? 0) - (this.options.firstCode ?? 0);
      return placeIn(this.named(BASIC_FILE), offset / 2 + word);
    }
    const start = this.locate(area.symbol === undefined ? area : this.symbol(area.symbol));
    return { ...start, word: start.word + word };
  }

  private refuseFile(name: string, reason: "badAddress" | "nothingThere"): never {
    const names = this.files.map((file) => file.name).join(", ") || "no files";
    refuse(reason, `the table has ${names}, and no ${name}: use one of those, or add it`);
  }
}
