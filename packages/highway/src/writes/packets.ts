import type { Area, PreparedWrite, WriteStep } from "@kf2/addressing";
import type { Call } from "../channel/transaction.js";
import type { Profile } from "../families/profile.js";

export interface Packet {
  readonly call: Call;
  /** How many of the caller's values are written once this packet is. */
  readonly elements: number;
  /** It changes one word only, so it cannot be carried out in part. */
  readonly isSingleWord: boolean;
}

/** Cuts a write into commands, between values only. All are encoded before the first is sent. */
export function packetsOf(profile: Profile, { area, steps }: PreparedWrite): Packet[] {
  return steps.flatMap((step) => {
    if (step.kind === "words") return wordPackets(profile, area, step);
    const call = profile.writeBits(area, step.word, step.set, step.reset);
    return [{ call, elements: step.elements, isSingleWord: true }];
  });
}

function wordPackets(profile: Profile, area: Area, step: WriteStep & { kind: "words" }): Packet[] {
  const { start, data, unitWords, elements } = step;
  const totalWords = data.length / 2;
  const packetWords = Math.max(1, Math.floor(profile.maxWriteWords(area, start) / unitWords)) * unitWords;
  const packets: Packet[] = [];
  for (let offsetWords = 0; offsetWords < totalWords; offsetWords += packetWords) {
    const end = Math.min(offsetWords + packetWords, totalWords);
    packets.push({
      call: profile.write(area, {
        start,
        totalWords,
        offsetWords,
        data: data.subarray(2 * offsetWords, 2 * end),
      }),
      elements: elements - (totalWords - end) / unitWords,
      isSingleWord: end - offsetWords === 1,
    });
  }
  return packets;
}
