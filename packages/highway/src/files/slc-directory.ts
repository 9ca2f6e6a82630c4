// The directory of an SLC or MicroLogix. No manual gives its layout: these are the layouts of two open drivers.
import { encodeSlcAddress } from "@kf2/addressing";
import { commands } from "@kf2/pccc-commands";
import type { Node, RunOptions } from "../stations/node.js";
import { isRefusal } from "./survey.js";

export interface SlcFile {
  readonly kind: "ladder" | "system" | "data" | "forces" | "other";
  /** The file and type fields of a read. Each kind is numbered from 0. */
  readonly file: number;
  readonly type: number;
  readonly bytes: number;
}

export interface SlcDirectory {
  readonly files: SlcFile[];
  /** The directory as it was read, and the type of file 0 that holds it. */
  readonly data: Uint8Array;
  readonly type: number;
  /** True if both drivers use this layout, and one reports that it works. */
  readonly isAgreed: boolean;
}

interface Layout {
  readonly models: RegExp;
  readonly type: number;
  /** The word that holds the directory's length in bytes, and the amount to subtract from it. */
  readonly lengthWord: number;
  readonly excess?: number;
  readonly firstRow: number;
  readonly rowBytes: number;
  readonly isAgreed?: boolean;
}

// biome-ignore format: a table
const LAYOUTS: readonly Layout[] = [
  { models: /5\/0[345]/, type: 1, lengthWord: 0x23, firstRow: 79, rowBytes: 10, isAgreed: true },
  { models: /5\/02|MicroLogix 1000/, type: 0, lengthWord: 0x23, firstRow: 93, rowBytes: 8 },
  { models: /MicroLogix 1[125]00/, type: 2, lengthWord: 0x2f, firstRow: 103, rowBytes: 10 },
  { models: /MicroLogix 1[125]00/, type: 2, lengthWord: 0x28, excess: 19_968, firstRow: 233, rowBytes: 10 },
  { models: /MicroLogix 1400/, type: 3, lengthWord: 0x34, firstRow: 113, rowBytes: 10 },
  { models: /MicroLogix 1400/, type: 3, lengthWord: 0x2b, excess: 19_968, firstRow: 233, rowBytes: 10 },
];

/** The kinds of file, indexed by the top three bits of the type. */
const KINDS = [undefined, "ladder", "system", "system", "data", "forces", "other", "other"] as const;
const UNUSED_DATA_FILE = 0x81;
/** Every program starts with the output, input and status files. */
const FIRST_DATA_TYPES = [0x82, 0x83, 0x84];
const DATA_FILE_COUNT_BYTE = 52;
/** A row starts with its type, and a size of two bytes. */
const ROW_HEAD_BYTES = 3;
/** This leaves room for 256 files of each kind. */
const MAX_BYTES = 13_000;
/** The directory is read in pieces of this size, which the smallest processor can send at once. */
const PIECE_BYTES = 80;

export function hasSlcDirectory(model: string): boolean {
  return LAYOUTS.some(({ models }) => models.test(model));
}

/**
 * Lists the program and data files, by reads only. `model` is that of the station's status. Gives undefined if the
 * model's layout is not known, the station refuses, or what it sends is no directory.
 */
export async function readSlcDirectory(
  node: Node,
  model: string,
  options: RunOptions = {},
): Promise<SlcDirectory | undefined> {
  for (const layout of LAYOUTS.filter(({ models }) => models.test(model))) {
    try {
      const data = await readWhole(node, layout, options);
      const files = data && filesIn(data, layout);
      if (files) return { files, data, type: layout.type, isAgreed: layout.isAgreed ?? false };
    } catch (error) {
      if (!isRefusal(error)) throw error;
    }
  }
  return undefined;
}

async function readWhole(
  node: Node,
  { type, lengthWord, excess = 0, firstRow }: Layout,
  options: RunOptions,
): Promise<Uint8Array | undefined> {
  const read = async (element: number, size: number): Promise<Uint8Array> => {
    const address = encodeSlcAddress({ file: 0, type, element, subElement: 0 }, 2);
    return (await node.run(anySize, { size, address }, options)).data;
  };
  const [low = 0, high = 0] = await read(lengthWord, 2);
  const length = low + 256 * high - excess;
  if (length <= firstRow || length > MAX_BYTES) return undefined;
  const data = new Uint8Array(length);
  for (let start = 0; start < length; start += PIECE_BYTES) {
    data.set(await read(start / 2, Math.min(PIECE_BYTES, length - start)), start);
  }
  return data;
}

/** The command table allows even sizes only, but a directory or a program file may end in half a word. */
export function withAnySize(read: typeof commands.slcRead): typeof commands.slcRead {
  return {
    ...read,
    encodeRequest({ size, address }) {
      const [fnc = 0, , ...rest] = read.encodeRequest({ size: 2, address });
      return Uint8Array.of(fnc, size, ...rest);
    },
  };
}

const anySize = withAnySize(commands.slcElementRead);

function filesIn(data: Uint8Array, { firstRow, rowBytes }: Layout): SlcFile[] | undefined {
  const view = new DataView(data.buffer);
  const counts = new Map<SlcFile["kind"], number>();
  const files: SlcFile[] = [];
  for (let row = firstRow; row + ROW_HEAD_BYTES <= data.length; row += rowBytes) {
    const type = view.getUint8(row);
    const kind = KINDS[type >> 5];
    if (!kind) continue;
    const file = counts.get(kind) ?? 0;
    counts.set(kind, file + 1);
    if (type !== UNUSED_DATA_FILE) files.push({ kind, file, type, bytes: view.getUint16(row + 1, true) });
  }
  const dataFiles = files.filter(({ kind }) => kind === "data");
  const startsRight = FIRST_DATA_TYPES.every((type, file) => dataFiles[file]?.type === type);
  return startsRight && (counts.get("data") ?? 0) >= view.getUint8(DATA_FILE_COUNT_BYTE) ? files : undefined;
}
