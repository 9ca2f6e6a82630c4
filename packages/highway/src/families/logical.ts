import { type Area, encodeLogicalAddress, logicalAddress } from "@kf2/addressing";
import { commands } from "@kf2/pccc-commands";
import { callOf } from "../channel/transaction.js";
import type { Profile, ProfileSettings } from "./profile.js";

const MAX_READ_WORDS = 122;
/** The limit is for the address and the data together (1775-KA manual A-16). */
const MAX_WRITE_BYTES = 239;

function addressOf({ addressing }: ProfileSettings, area: Area, word: number, depth?: "word"): Uint8Array {
  return encodeLogicalAddress(logicalAddress(area, word, { form: addressing, depth }));
}

function wordRange(
  settings: ProfileSettings,
  read: typeof commands.wordRangeRead,
  write: typeof commands.wordRangeWrite,
): Omit<Profile, "writeBits"> {
  return {
    maxReadWords: MAX_READ_WORDS,
    maxWriteWords: (area, start) => (MAX_WRITE_BYTES - addressOf(settings, area, start).length) >> 1,
    read: (area, start, words) =>
      callOf(
        read,
        {
          packetOffset: 0,
          totalTrans: words,
          address: addressOf(settings, area, start),
          size: 2 * words,
        },
        { fileType: area.fileType, replyBytes: 2 * words },
      ),
    // Every packet gives the whole length, so a write that does not fit the file can be refused at its first packet.
    write: (area, { start, totalWords, offsetWords, data }) =>
      callOf(
        write,
        {
          packetOffset: offsetWords,
          totalTrans: totalWords,
          address: addressOf(settings, area, start),
          data,
        },
        area,
      ),
  };
}

export function plc3Profile(settings: ProfileSettings): Profile {
  return {
    ...wordRange(settings, commands.plc3WordRangeRead, commands.plc3WordRangeWrite),
    writeBits: (area, word, set, reset) =>
      callOf(commands.bitWrite, { address: addressOf(settings, area, word, "word"), set, reset }),
  };
}

export function plc5Profile(settings: ProfileSettings): Profile {
  return {
    ...wordRange(settings, commands.wordRangeRead, commands.wordRangeWrite),
    writeBits: (area, word, set, reset) =>
      callOf(
        commands.readModifyWrite,
        {
          entries: [{ address: addressOf(settings, area, word, "word"), and: ~reset & 0xffff, or: set }],
        },
        area,
      ),
    readType: (area) =>
      callOf(
        commands.typedRead,
        {
          packetOffset: 0,
          totalTrans: 1,
          address: addressOf(settings, area, 0),
          size: 1,
        },
        area,
      ),
  };
}
