import type { FailureOutcome } from "../../errors.js";

/** Why a connection cannot be made, or can no longer be trusted. The message names the cause and the likely fix. */
export class ConnectionFault extends Error {
  constructor(
    readonly code: string,
    message: string,
  ) {
    super(message);
  }
}

/** Sends a frame while no command is outstanding, and resolves with the first frame that `isAnswer` accepts. */
export type Ask = (request: Uint8Array, isAnswer: (frame: Uint8Array) => boolean) => Promise<Uint8Array>;

/** What a frame says about a command. */
export type Incoming =
  /** This is a PCCC reply, from CMD on. */
  | { readonly packet: Uint8Array }
  /** The command with this TNS has failed on the way. With `fault`, the connection must be made again. */
  | {
      readonly tns: number;
      readonly outcome: FailureOutcome;
      readonly detail: string;
      readonly fault?: ConnectionFault;
    };

/** The frames that carry PCCC on one socket. It does no I/O. */
export interface Protocol {
  /** Returns the length of the frame that these bytes begin, once they show it. */
  frameLength(bytes: Uint8Array): number | undefined;
  /** Makes a new socket ready for commands. */
  open(ask: Ask): Promise<void>;
  /** Present if commands go on a connection within the socket. It replaces that connection with a new one. */
  readonly renew?: ((ask: Ask) => Promise<void>) | undefined;
  /** Wraps a PCCC command, which runs from CMD on. */
  encode(packet: Uint8Array, station: number, tns: number): Uint8Array;
  /** Returns undefined for a frame that is to be ignored. Throws ConnectionFault or Truncated for a bad one. */
  decode(frame: Uint8Array): Incoming | undefined;
  /** The last bytes to send before an orderly close. */
  farewell(): Uint8Array;
}
