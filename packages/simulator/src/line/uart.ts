import { Timers } from "../timers.js";

const DLE = 0x10;
const ETX = 0x03;
const RESPONSES = [0x06, 0x15];

/** Long packets arrive in pieces of this duration, so that the receiver can tell that they are coming. */
const CHUNK_MS = 50;
/** A sender this far ahead of the line overruns it, and the excess is lost. */
const MAX_QUEUED_BYTES = 8192;

interface Character {
  byte: number;
  /** A response may be inserted before this character. */
  joint: boolean;
  /** The receiver acts on this character, so it must land on time. */
  urgent: boolean;
}

function startsWithResponse(bytes: Uint8Array): boolean {
  return bytes[0] === DLE && RESPONSES.includes(bytes[1] ?? 0);
}

/** A response can go between any two codes of a packet, but not into its trailer (KF2 manual 4-20). */
function charactersOf(bytes: Uint8Array, embeddable: boolean): Character[] {
  let open = embeddable;
  let afterDle = false;
  return Array.from(bytes, (byte, index) => {
    const joint = open && !afterDle;
    if (afterDle && byte === ETX) open = false;
    afterDle = !afterDle && byte === DLE;
    return { byte, joint, urgent: index === bytes.length - 1 };
  });
}

/** A UART. It keeps its own time, so late timers delay single chunks but never add up. */
export class Uart {
  private readonly timers = new Timers();
  private readonly queue: Character[] = [];
  /** When the last character to be delivered ended; the next starts no earlier. */
  private clock = Number.NEGATIVE_INFINITY;

  constructor(
    private readonly options: { byteMs: number; embedsResponses: boolean },
    private readonly deliver: (bytes: Uint8Array, dueAt: number) => void,
  ) {}

  /** `at` is when the bytes were ready, which may be a moment ago. */
  write(bytes: Uint8Array, at: number): void {
    if (this.queue.length + bytes.length > MAX_QUEUED_BYTES) return;
    if (this.queue.length === 0) this.clock = Math.max(this.clock, at);
    let rest = bytes;
    for (; startsWithResponse(rest); rest = rest.subarray(2)) {
      this.queue.splice(this.nextJoint(at), 0, ...charactersOf(rest.subarray(0, 2), false));
    }
    this.queue.push(...charactersOf(rest, this.options.embedsResponses));
    this.schedule();
  }

  stop(): void {
    this.timers.clear();
    this.queue.length = 0;
  }

  private nextJoint(at: number): number {
    const begun = (at - this.clock) / this.options.byteMs;
    const index = this.queue.findIndex(({ joint }, position) => joint && position >= begun);
    return index < 0 ? this.queue.length : index;
  }

  private schedule(): void {
    this.timers.clear();
    if (this.queue.length === 0) return;
    const { byteMs } = this.options;
    const count = Math.min(this.queue.findIndex(({ urgent }) => urgent) + 1, Math.ceil(CHUNK_MS / byteMs));
    const dueAt = this.clock + count * byteMs;
    this.timers.after(dueAt - performance.now(), () => {
      // Node's timers can fire up to a millisecond early.
      const chunk = performance.now() >= dueAt ? this.queue.splice(0, count) : undefined;
      if (chunk) this.clock = dueAt;
      this.schedule();
      if (chunk) this.deliver(new Uint8Array(chunk.map(({ byte }) => byte)), dueAt);
    });
  }
}
