import { setMaxListeners } from "node:events";

interface Shared {
  readonly reply: Promise<Uint8Array>;
  readonly cancel: AbortController;
  /** The clients that have asked, and how many of them still wait. */
  readonly askers: Set<object>;
  waiting: number;
}

/** Lets equal reads from several clients share one command. */
export class SharedReads {
  private readonly open = new Map<string, Shared>();

  /** A client that asks twice wants two samples, and gets them. The read is cancelled once all its askers have gone. */
  async read(
    identity: string,
    asker: object,
    signal: AbortSignal,
    send: (signal: AbortSignal) => Promise<Uint8Array>,
  ): Promise<Uint8Array> {
    const open = this.open.get(identity);
    const shared = open && !open.askers.has(asker) && open.waiting > 0 ? open : this.begin(identity, send);
    shared.askers.add(asker);
    shared.waiting++;
    const leave = (): void => {
      if (--shared.waiting === 0) shared.cancel.abort();
    };
    setMaxListeners(0, signal);
    signal.addEventListener("abort", leave);
    try {
      return await shared.reply;
    } finally {
      signal.removeEventListener("abort", leave);
      if (this.open.get(identity) === shared) this.open.delete(identity);
    }
  }

  private begin(identity: string, send: (signal: AbortSignal) => Promise<Uint8Array>): Shared {
    const cancel = new AbortController();
    const shared = { reply: send(cancel.signal), cancel, askers: new Set<object>(), waiting: 0 };
    this.open.set(identity, shared);
    return shared;
  }
}
