export type TransportState =
  | { status: "up" }
  /** Opening the line, dialing or answering. It `resumes` a sound connection that a server closed for being idle. */
  | { status: "connecting"; detail: string; resumes?: true }
  /** A modem on hook that would dial on demand. */
  | { status: "idle"; detail: string }
  /** `detail` names the cause and the likely fix. */
  | { status: "down"; code: string; detail: string; retryInMs?: number };

export interface TransportListener {
  /** Called only while the transport is up. */
  data(bytes: Uint8Array): void;
  state(state: TransportState): void;
}

/** Asked once, after any wait for CTS, RTS keying or earlier bytes. What it returns is sent in place of the bytes. */
export type LastCall = () => Uint8Array;

/** What a modem adds to a transport. */
export interface CallControl {
  /** Someone has work: dials if the mode is on-demand, and restarts the idle timer. */
  demand(): void;
  /** Dials now, whatever the redial limit says. Resolves once connected; rejects with a TransportError. */
  dial(): Promise<void>;
  /** Resolves once on hook. A stay-connected modem then stays on hook until `dial`. */
  hangUp(): Promise<void>;
}

/** A byte stream to the far end that reconnects by itself. */
export interface Transport {
  /** For example "serial /dev/ttyUSB0 9600 8N1". */
  readonly description: string;
  readonly state: TransportState;
  /** The time one character takes at the line's rate. */
  readonly byteMs: number;
  /** What RTS keying adds to each write. */
  readonly sendDelayMs: number;
  /** Opens the line, and reopens it with back-off until `close`. May be called once. */
  start(listener: TransportListener): void;
  /** Dropped unless up, and never kept for a later connection. */
  write(bytes: Uint8Array, lastCall?: LastCall): void;
  /** Discards unsent bytes and resolves once the device or socket is released. The listener hears no more. */
  close(): Promise<void>;
  /**
   * Throws away what is unsent, releases the device or socket, and opens it again with its settings. Until then
   * the state is down for the given reason. It does nothing to a modem, whose call it would end.
   */
  reopen?(reason: { code: string; detail: string }): void;
  /**
   * Says that no answer is due to what has been sent so far, and that none of it would do harm if it arrived late. The
   * silence up to now is then no reason to reset a raw TCP connection.
   */
  excuseSilence?(): void;
  /** This is present only on a modem. */
  readonly call?: CallControl;
}
