// The PLC-2's transfers follow 1770-6.5.16 12-2 and 12-7.
import { commands, type StationStatus } from "@kf2/pccc-commands";
import { hasStatus } from "../../channel/failures.js";
import { type Hold, isTransferring } from "../holds.js";
import { badImage, type Image, statusOf } from "../image.js";
import { type Access, Memory } from "../memory.js";
import { type Procedure, plainLength, requireFit, requirePhysicalWrites } from "../procedure.js";
import { between } from "../ranges.js";
import { isRefusal, step } from "../sender.js";
import type { TransferSession } from "../session.js";

const ACCESS: Access = {
  blockBytes: 242,
  read: (address, size) => step(commands.plc2PhysicalRead, { address, size }),
  write: (address, data) => step(commands.plc2PhysicalWrite, { address, data }),
};

const ENTER_DOWNLOAD = step(commands.enterDownloadMode, {});
const MODE: Hold = {
  state: "in upload or download mode",
  kind: "stop",
  release: step(commands.exitDownloadUploadMode, {}),
  showsIn: isTransferring,
};

const BOUNDARY_BYTES = 512;
const ADDRESSABLE_BYTES = 0x10000;
const END_MARK_BYTES = 2;
/** How much more is read after an FFFF, to see whether the memory goes on. */
const BEYOND_MARK_BYTES = 6;
/** This STS means "addressing problem". */
const BAD_ADDRESS = 0x50;

/** Returns undefined if the station says that it has no such address. */
function readIfPresent(memory: Memory, address: number, size: number): Promise<Uint8Array | undefined> {
  return memory.read(address, size).catch((error: unknown) => {
    if (isRefusal(error) && error.sts === BAD_ADDRESS) return undefined;
    throw error;
  });
}

function isAll(value: number, bytes: Uint8Array): boolean {
  return bytes.every((byte) => byte === value);
}

/**
 * Finds the end of the memory, whose size is not reported. It ends at a boundary past the data table that reads FFFF
 * (10-7). A program could hold that word too, so it counts only if it is followed by more FFs, by nothing, or by zeros
 * alone.
 */
async function findEnd(memory: Memory, programStart: number): Promise<number> {
  let markBeforeZeros: number | undefined;
  let address = (Math.floor(programStart / BOUNDARY_BYTES) + 1) * BOUNDARY_BYTES;
  for (; address < ADDRESSABLE_BYTES; address += BOUNDARY_BYTES) {
    const word = await readIfPresent(memory, address, END_MARK_BYTES);
    if (!word) break;
    if (isAll(0xff, word)) {
      const beyond = await readIfPresent(memory, address + END_MARK_BYTES, BEYOND_MARK_BYTES);
      if (!beyond || isAll(0xff, beyond)) return address;
      markBeforeZeros = isAll(0, beyond) ? address : undefined;
    } else if (!isAll(0, word)) {
      markBeforeZeros = undefined;
    }
  }
  return markBeforeZeros ?? address;
}

function programStartOf({ programStartWord = 0 }: StationStatus): number {
  return programStartWord * 2;
}

function savedProgramStart(image: Image): number {
  const start = programStartOf(statusOf(image));
  if (start > 0 && start < plainLength(image)) return start;
  throw badImage("does not tell where its program starts");
}

/** Old modules have no upload mode, and read in download mode (7-9). */
async function enterForReading(session: TransferSession, { module, series }: StationStatus): Promise<void> {
  if (module !== "1771-KA" && !(module === "1771-KG" && series === "A")) {
    try {
      await session.take(step(commands.enterUploadMode, {}), MODE);
      return;
    } catch (error) {
      if (!(isRefusal(error) && hasStatus(error, "unsupported"))) throw error;
    }
  }
  await session.take(ENTER_DOWNLOAD, MODE);
}

function outputWarnings({ model }: StationStatus): string[] {
  if (!/^(PLC-2\/20|Mini-PLC-2)/.test(model)) return [];
  return [
    `A ${model} with its key in RUN or RUN/PROG keeps its outputs energized while a transfer stops its ` +
      "scan, and a download sets them as the image has them. Turn the key to PROG to switch them off.",
  ];
}

export const plc2: Procedure = {
  uploadMayStop: true,

  upload: (status) => ({
    warnings: outputWarnings(status),
    async perform(session) {
      const memory = new Memory(session, ACCESS);
      const programStart = programStartOf(status);
      await enterForReading(session, status);
      const end = await findEnd(memory, programStart);
      return memory.save([between(0, end)], [between(programStart, end)]);
    },
  }),

  download(image, status, station) {
    const length = plainLength(image);
    const size = savedProgramStart(image);
    requirePhysicalWrites(status, station);
    return {
      warnings: outputWarnings(status),
      async perform(session) {
        const memory = new Memory(session, ACCESS);
        await session.take(ENTER_DOWNLOAD, MODE);
        // Physical reads need the mode, so the fit cannot be checked sooner. A processor that has lost its memory can
        // report a data table that is larger than the memory.
        const end = await findEnd(memory, Math.min(programStartOf(status), length - 1));
        requireFit(length, end);
        if (size !== programStartOf(status)) await session.erase(step(commands.setDataTableSize, { size }));
        const segments = [...image.segments, { address: length, data: new Uint8Array(end - length) }];
        await memory.writeAll(segments);
        await memory.verify({ segments, stable: [between(size, end)] });
      },
    };
  },
};
