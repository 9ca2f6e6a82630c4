import type { Area } from "@kf2/addressing";
import type { TypedData } from "@kf2/pccc-commands";
import type { Call } from "../channel/transaction.js";

export type SlcModel = "fixed" | "5/01" | "5/02" | "5/03" | "5/04" | "5/05" | "micrologix";

/** The station settings that change which commands are sent. */
export interface ProfileSettings {
  /** The form of a PLC-5's or PLC-3's addresses. The default is binary. */
  readonly addressing?: "binary" | "ascii" | undefined;
  /** On a PLC, PLC-2 or PLC-4, writes go only where the program's memory access rungs allow. */
  readonly protectedWrites?: boolean | undefined;
  /** The model of an SLC. The early models take less data in a command. */
  readonly model?: SlcModel | undefined;
}

/** One packet of a write of `totalWords` consecutive words from `start`. */
export interface WritePacket {
  readonly start: number;
  readonly totalWords: number;
  readonly offsetWords: number;
  readonly data: Uint8Array;
}

/** How one family's data table is read and written. */
export interface Profile {
  readonly maxReadWords: number;
  maxWriteWords(area: Area, start: number): number;
  read(area: Area, start: number, words: number): Call<{ data: Uint8Array }>;
  write(area: Area, packet: WritePacket): Call;
  /** Makes one masked command. Bits are never written by a read followed by a write. */
  writeBits(area: Area, word: number, set: number, reset: number): Call;
  /** Makes a read that shows a file's type. It is present only if the commands above do not carry the type. */
  readType?(area: Area): Call<{ value: TypedData }>;
}

/** Lowers a profile's sizes to what a channel can carry. */
export function limitedTo(maxDataBytes: number, profile: Profile): Profile {
  const maxWords = maxDataBytes >> 1;
  return {
    ...profile,
    maxReadWords: Math.min(profile.maxReadWords, maxWords),
    maxWriteWords: (area, start) => Math.min(profile.maxWriteWords(area, start), maxWords),
  };
}
