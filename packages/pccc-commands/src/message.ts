import { Reader } from "./bytes.js";
import { bytes, u8, u16 } from "./fields/scalars.js";
import { record } from "./fields/structures.js";

/** An application packet: what lies between DLE STX and DLE ETX (KF2 manual 5-3). */
export interface Message {
  dst: number;
  src: number;
  /** The whole CMD byte, with its reply and priority bits. */
  cmd: number;
  sts: number;
  tns: number;
  /** The rest of the message, from FNC on. */
  body: Uint8Array;
}

export const REPLY_BIT = 0x40;
export const PRIORITY_BIT = 0x20;
/** What fits a 250-byte packet after the header. */
export const MAX_BODY_BYTES = 244;
/** The STS that says an EXT STS byte follows. */
export const EXTENDED_STS = 0xf0;

// A body that is too long is for its command to refuse, so that the sender can still be answered.
const layout = record({
  dst: u8(),
  src: u8(),
  cmd: u8(),
  sts: u8(),
  tns: u16(),
  body: bytes({ max: MAX_BODY_BYTES, accept: { max: Infinity } }),
});

export function encodeMessage(message: Message): Uint8Array {
  return layout.encode(message, "message");
}

export function decodeMessage(bytes: Uint8Array): Message {
  return layout.decode(new Reader(bytes), "message");
}

/** A CMD byte without its reply and priority bits. */
export function commandCode(cmd: number): number {
  return cmd & ~(REPLY_BIT | PRIORITY_BIT);
}

export function extStsOf({ sts, body }: Message): number | undefined {
  return sts === EXTENDED_STS ? body[0] : undefined;
}

/** The answer to a command: stations swapped, priority and TNS kept. After STS F0, `body` is the EXT STS. */
export function replyTo(command: Message, sts: number, body: Uint8Array = new Uint8Array()): Message {
  return { dst: command.src, src: command.dst, cmd: command.cmd | REPLY_BIT, sts, tns: command.tns, body };
}
