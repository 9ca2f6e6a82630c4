const TEXT = "\r\nNO CARRIER\r\n";
/** Data can end in CR or CR LF (as check bytes), so those are not held for long. */
const LINE_BREAK_LENGTH = 2;
const SHORT_HOLD_MS = 50;
const LONG_HOLD_MS = 500;
/** The time of this many characters is added to each hold, for slow lines. */
const HOLD_CHARACTERS = 3;

/**
 * Keeps a modem's NO CARRIER out of the data. DCD cannot do that alone: it is polled, and the words may come
 * first. So bytes that could be the start of the words are held until what follows settles it. The same words
 * inside data are followed by more data, and pass; followed by silence, they end the call.
 */
export class HangUpFilter {
  /** The longest end of the stream with which TEXT begins. */
  #match = "";
  /** How much of the match is no longer held. */
  #released = 0;
  #timer: NodeJS.Timeout | undefined;

  constructor(
    private readonly byteMs: number,
    private readonly listener: { data(bytes: Uint8Array): void; hungUp(): void },
  ) {}

  /** True if the last bytes received were the whole of the modem's hang-up message. */
  get suspectsHangUp(): boolean {
    return this.#match === TEXT;
  }

  push(bytes: Uint8Array): void {
    const stream = this.#match + Buffer.from(bytes).toString("latin1");
    let cut = Math.max(0, stream.length - TEXT.length);
    while (!TEXT.startsWith(stream.slice(cut))) cut++;
    const data = stream.slice(this.#released, cut);
    this.#match = stream.slice(cut);
    this.#released = Math.max(0, this.#released - cut);

    this.stop();
    if (this.#match) {
      const holdMs = this.#match.length > LINE_BREAK_LENGTH ? LONG_HOLD_MS : SHORT_HOLD_MS;
      this.#timer = setTimeout(() => this.#onSilence(), holdMs + HOLD_CHARACTERS * this.byteMs);
    }
    this.#pass(data);
  }

  /** What is held now will never be passed on, though it still counts toward the words. */
  dropHeld(): void {
    this.#released = this.#match.length;
  }

  stop(): void {
    clearTimeout(this.#timer);
  }

  #onSilence(): void {
    if (this.suspectsHangUp) {
      this.listener.hungUp();
      return;
    }
    const held = this.#match.slice(this.#released);
    this.dropHeld();
    this.#pass(held);
  }

  #pass(data: string): void {
    if (data) this.listener.data(new Uint8Array(Buffer.from(data, "latin1")));
  }
}
