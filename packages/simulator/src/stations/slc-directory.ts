// File 0 of an SLC, laid out as open drivers read it. No manual gives the layout.
import { decodeSlcAddress, parseWholeArea, slcAddress } from "@kf2/addressing";
import { type DataTable, refuse } from "@kf2/data-table";
import { type Command, commands, type Message, replyTo } from "@kf2/pccc-commands";

const LARGE = { type: 1, firstRow: 79, rowBytes: 10 };
const SMALL = { type: 0, firstRow: 93, rowBytes: 8 };
/** The fixed SLC 500 and the 5/01 are left out, because nothing is known of theirs. */
const LAYOUTS: Readonly<Record<string, typeof LARGE>> = {
  "SLC 5/02": SMALL,
  "MicroLogix 1000": SMALL,
  "SLC 5/03": LARGE,
  "SLC 5/04": LARGE,
  "SLC 5/05": LARGE,
};
const BYTE = { programFiles: 46, dataFiles: 52, length: 2 * 0x23 };
const UNUSED_DATA_FILE = 0x81;
const LADDER = 0x22;
/** Files 0 and 1 are empty, and file 2 is the main program. */
const PROGRAM_FILES = 3;
const MAIN_PROGRAM = 2;

/** The reply to a read of the directory or the ladder, or undefined for any other command. */
export function answerProgramRead(
  message: Message,
  command: Command,
  model: string,
  table: DataTable,
  ladder: Uint8Array,
): Message | undefined {
  const layout = LAYOUTS[model];
  const read = [commands.slcRead, commands.slcElementRead].find((row) => row.name === command.name);
  if (!layout || !read) return undefined;
  const { size, address } = read.decodeRequest(message.body);
  const { file, type, element, subElement } = decodeSlcAddress(
    address,
    0,
    read === commands.slcRead ? 3 : 2,
  ).address;
  const isLadder = file === MAIN_PROGRAM && type === LADDER;
  if (!isLadder && (file !== 0 || type !== layout.type)) return undefined;
  const start = 2 * (element + subElement);
  const data = (isLadder ? ladder : directoryOf(table, ladder, layout)).slice(start, start + size);
  if (data.length < size) refuse("badCommand", "the file ends before that");
  return replyTo(message, 0, data);
}

function directoryOf(table: DataTable, ladder: Uint8Array, { firstRow, rowBytes }: typeof LARGE): Uint8Array {
  const dataFiles: { type: number; bytes: number }[] = [];
  for (const { name, words } of table.files) {
    const area = parseWholeArea("slc", name);
    if (area?.file !== undefined) dataFiles[area.file] = { type: slcAddress(area, 0).type, bytes: 2 * words };
  }
  const rows = [
    ...Array.from(dataFiles, (file) => file ?? { type: UNUSED_DATA_FILE, bytes: 0 }),
    ...Array.from({ length: PROGRAM_FILES }, (_, file) => ({
      type: LADDER,
      bytes: file === MAIN_PROGRAM ? ladder.length : 0,
    })),
  ];
  const view = new DataView(new ArrayBuffer(firstRow + rows.length * rowBytes));
  view.setUint16(BYTE.programFiles, PROGRAM_FILES, true);
  view.setUint16(BYTE.dataFiles, dataFiles.length, true);
  view.setUint16(BYTE.length, view.byteLength, true);
  for (const [index, { type, bytes }] of rows.entries()) {
    view.setUint8(firstRow + index * rowBytes, type);
    view.setUint16(firstRow + index * rowBytes + 1, bytes, true);
  }
  return new Uint8Array(view.buffer);
}
