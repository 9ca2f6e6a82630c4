// The SLC and MicroLogix, by reads only: the directory, and then each file that it names. The manual opens and closes
// the directory around this (1770-6.5.16 12-6); AdvancedHMI does not, and neither do we. There is no download,
// because the two disagree at the step that erases the memory.
import { isDeepStrictEqual } from "node:util";
import { encodeSlcAddress } from "@kf2/addressing";
import { commands } from "@kf2/pccc-commands";
import {
  hasSlcDirectory,
  readSlcDirectory,
  type SlcDirectory,
  type SlcFile,
  withAnySize,
} from "../../files/slc-directory.js";
import { TransferError } from "../errors.js";
import { type Access, Memory } from "../memory.js";
import { notReady, type Procedure } from "../procedure.js";
import type { Contents, Range } from "../ranges.js";
import { isRefusal, step } from "../sender.js";
import type { TransferSession } from "../session.js";
import { describeSlcFile, slcFileAddress, slcFileAt } from "../slc-files.js";

const READ = withAnySize(commands.slcRead);
/** The limits are from 1770-6.5.16 7-17. */
const LIMIT_BYTES = { early: 82, later: 236 };
const MAX_FILE_NUMBER = 255;
/** A trial read takes two words, which is a whole element of the types that cannot be read in halves. */
const TRIAL_BYTES = 4;

/** Where the size of an element is not known, the whole file is taken for element 0, as AdvancedHMI does. */
function accessWithin(limitBytes: number): Access {
  return {
    hasOddLengths: true,
    blockBytes(address) {
      const elementBytes = 2 * (describeSlcFile(address).elementWords ?? 1);
      return limitBytes - (elementBytes <= limitBytes ? limitBytes % elementBytes : 0);
    },
    read(address, size) {
      const { type, file, word } = slcFileAt(address);
      const { elementWords } = describeSlcFile(address);
      const element = elementWords ? Math.floor(word / elementWords) : 0;
      const subElement = word - element * (elementWords ?? 0);
      return step(READ, { size, address: encodeSlcAddress({ file, type, element, subElement }) });
    },
    write() {
      throw new TransferError("unsupported", "The files of an SLC are never written by a transfer.");
    },
  };
}

async function directoryOf({ sender }: TransferSession, model: string): Promise<SlcDirectory> {
  const directory = await sender.retry(() =>
    sender.once({ name: READ.name, send: (node, options) => readSlcDirectory(node, model, options) }),
  );
  if (directory?.files.every(({ file }) => file <= MAX_FILE_NUMBER)) return directory;
  throw new TransferError(
    "unsupported",
    `The directory of this ${model} cannot be read: it is protected, or its layout is not the known one. Use its programming software.`,
  );
}

function rangeOf(file: SlcFile): Range {
  return { address: slcFileAddress(file), length: file.bytes };
}

/** Ladder files and the usual data files have to be read. Any other file may be unreadable, so it is tried first. */
async function canRead(session: TransferSession, memory: Memory, file: SlcFile): Promise<boolean> {
  const { address, length } = rangeOf(file);
  const { name, elementWords } = describeSlcFile(address);
  if (file.kind === "ladder" || elementWords) return true;
  try {
    await memory.read(address, Math.min(length, TRIAL_BYTES));
    return true;
  } catch (error) {
    if (!isRefusal(error)) throw error;
    session.warnings.push(`${name} is not in the image, because the processor refuses to send it.`);
    return false;
  }
}

async function upload(session: TransferSession, model: string): Promise<Contents> {
  const memory = new Memory(
    session,
    accessWithin(
      Math.min(model === "SLC 5/02" ? LIMIT_BYTES.early : LIMIT_BYTES.later, session.maxDataBytes),
    ),
  );
  const directory = await directoryOf(session, model);
  const ranges: Range[] = [];
  for (const file of directory.files) {
    if (file.bytes > 0 && (await canRead(session, memory, file))) ranges.push(rangeOf(file));
  }
  const stable = ranges.filter(({ address }) => describeSlcFile(address).kind === "program");
  const { segments } = await memory.save(ranges, stable);
  if (!isDeepStrictEqual(await directoryOf(session, model), directory)) {
    const detail =
      "The directory changed during the upload, so there is no image. End any editing, and upload again.";
    throw new TransferError("verify-failed", detail);
  }
  const address = slcFileAddress({ type: directory.type, file: 0 });
  return {
    segments: [{ address, data: directory.data }, ...segments],
    stable: [{ address, length: directory.data.length }, ...stable],
  };
}

export const slc: Procedure = {
  upload({ model, mode }, station) {
    if (!hasSlcDirectory(model)) {
      const detail = `Station ${station.label} is a ${model}, whose directory has no known layout. Use its programming software.`;
      throw new TransferError("unsupported", detail);
    }
    if (mode === "download")
      throw notReady(station, "is in the middle of a download. Upload it when that has ended.");
    return {
      warnings: [
        "This image is for comparison and safe keeping. Neither the gateway nor programming software can restore it.",
      ],
      perform: (session) => upload(session, model),
    };
  },
};
