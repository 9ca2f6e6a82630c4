import { type Area, decodeSlcAddress, encodeSlcAddress, slcAddress } from "@kf2/addressing";
import { commands } from "@kf2/pccc-commands";
import { callOf } from "../channel/transaction.js";
import { HighwayError } from "../errors.js";
import type { Profile, ProfileSettings, SlcModel } from "./profile.js";

// The limits, in words, are from 1770-6.5.16 7-17 and 7-18.
const EARLY_MODELS: readonly (SlcModel | undefined)[] = ["fixed", "5/01", "5/02"];
const EARLY_LIMITS = { read: 41, write: 41 };
/** A write of the 117 words allowed would not fit a 250-byte message with the longest address. */
const LATER_LIMITS = { read: 118, write: 116 };

function addressOf(area: Area, word: number): Uint8Array {
  return encodeSlcAddress(slcAddress(area, word));
}

const LONG_FILE_TYPE = 0x91;

/** The masked write has a 16-bit mask, and no manual says which half of a 32-bit element it would change. */
export function longBitRefusal(address: string): HighwayError {
  const detail =
    `${address} is in an L file, whose bits cannot be written singly: the command might change another bit. ` +
    "Write the whole value, or use a bit of a B or N file.";
  return new HighwayError("unsupported", detail);
}

export function masksLongFile({ address }: { address: Uint8Array }): boolean {
  return decodeSlcAddress(address).address.type === LONG_FILE_TYPE;
}

export function slcProfile({ model }: ProfileSettings): Profile {
  const limits = EARLY_MODELS.includes(model) ? EARLY_LIMITS : LATER_LIMITS;
  return {
    maxReadWords: limits.read,
    maxWriteWords: () => limits.write,
    read: (area, start, words) =>
      callOf(
        commands.slcRead,
        { size: 2 * words, address: addressOf(area, start) },
        { replyBytes: 2 * words },
      ),
    write: (area, { start, offsetWords, data }) =>
      callOf(commands.slcWrite, { address: addressOf(area, start + offsetWords), data }),
    writeBits: (area, word, set, reset) =>
      callOf(commands.slcMaskedWrite, { address: addressOf(area, word), mask: set | reset, value: set }),
  };
}
