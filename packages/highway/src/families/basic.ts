import { byteAddress } from "@kf2/addressing";
import { commands } from "@kf2/pccc-commands";
import { callOf } from "../channel/transaction.js";
import type { Profile, ProfileSettings } from "./profile.js";

const MAX_READ_WORDS = 122;
const MAX_WRITE_WORDS = 121;

/** The 1774-PLC, the PLC-2 and the PLC-4 take the basic commands (KF2 manual 5-17 to 5-22). */
export function basicProfile({ protectedWrites }: ProfileSettings): Profile {
  const write = protectedWrites ? commands.protectedWrite : commands.unprotectedWrite;
  const bitWrite = protectedWrites ? commands.protectedBitWrite : commands.unprotectedBitWrite;
  return {
    maxReadWords: MAX_READ_WORDS,
    maxWriteWords: () => MAX_WRITE_WORDS,
    read: (area, start, words) =>
      callOf(
        commands.unprotectedRead,
        { address: byteAddress(area, start), size: 2 * words },
        { replyBytes: 2 * words },
      ),
    write: (area, { start, offsetWords, data }) =>
      callOf(write, { address: byteAddress(area, start + offsetWords), data }),
    writeBits(area, word, set, reset) {
      // An entry changes one byte; bits 8 to 15 are at the odd address.
      const halves = [0, 1].map((half) => ({
        address: byteAddress(area, word) + half,
        set: (set >> (8 * half)) & 0xff,
        reset: (reset >> (8 * half)) & 0xff,
      }));
      return callOf(bitWrite, { entries: halves.filter((entry) => entry.set | entry.reset) });
    },
  };
}
