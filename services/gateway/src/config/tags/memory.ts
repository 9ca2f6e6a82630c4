import type { Selection } from "@kf2/addressing";
import type { Faults } from "../faults.js";
import { HEAP_BYTES, MEGABYTE, POLLING_BYTES } from "../heap.js";
import type { Tag } from "./tag.js";

/** About what each of these takes of the heap, in bytes. */
const BYTES = { tag: 370, poll: 1500, range: 50, piece: 150, number: 10, structureOrText: 100 };
/** What the gateway needs beside its tags. */
const RESERVE_BYTES = 40 * MEGABYTE;

/** Adds up what tags take of the heap. MQTT polls every tag, and history polls its own once more. */
export class TagMemory {
  bytes = 0;
  private polledBytes = 0;

  constructor(private readonly hasMqtt: boolean) {}

  add({ kind, history }: Tag, selection: Selection, replyWords = Number.POSITIVE_INFINITY): void {
    const polls = Number(this.hasMqtt) + Number(history === true);
    const polled = polls > 0 ? polls * bytesToPoll(selection, kind, replyWords) : 0;
    this.polledBytes += polled;
    this.bytes += BYTES.tag + polled;
  }

  /** Tags that cannot fit are a fault. Those that only just fit get a warning. */
  check(faults: Faults): void {
    if (this.polledBytes === 0 || this.bytes <= POLLING_BYTES) return;
    const [need, heap] = [this.bytes, HEAP_BYTES].map((bytes) => Math.ceil(bytes / MEGABYTE));
    const cause = `The tags that MQTT and history poll need about ${need} MB of memory, and Node's heap has ${heap} MB.`;
    const fix = `Use fewer tags or shorter arrays, or set NODE_OPTIONS=--max-old-space-size=${3 * Number(need)}.`;
    const place = faults.locate(["tags"]);
    if (this.bytes + RESERVE_BYTES > HEAP_BYTES) faults.add({ ...place, message: `${cause} ${fix}` });
    else faults.warn({ ...place, message: `${cause} So full a heap makes the lines pause at times. ${fix}` });
  }
}

function bytesToPoll({ ranges, elements }: Selection, kind: Tag["kind"], replyWords: number): number {
  // A range that does not fit in one reply is polled in a piece for each element.
  const pieces = ranges.reduce(
    (sum, { words, unitWords }) => sum + (words > replyWords ? words / unitWords : 1),
    0,
  );
  const value = kind === "structure" || kind === "string" ? BYTES.structureOrText : BYTES.number;
  return BYTES.poll + BYTES.range * ranges.length + BYTES.piece * pieces + value * elements;
}
