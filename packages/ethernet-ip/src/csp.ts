// CSP, which carried PCCC on Ethernet before EtherNet/IP. Rockwell never published it, so this is the layout on which
// the open implementations agree. Its header is big-endian.
import { concat } from "./bytes.js";

export const CSP = { connect: 0x0101, connected: 0x0201, command: 0x0107, reply: 0x0207 } as const;

const HEADER_BYTES = 28;
/** A connect frame gives version 4 and a backlog of 5. */
const CONNECT_TERMS = 0x0004_0005;
/** DST, a constant, SRC and a zero come before the PCCC command. */
const ADDRESS = [0, 5, 0, 0];

export interface CspFrame {
  readonly type: number;
  /** The id that the controller gave the connection. */
  readonly id: number;
  readonly status?: number;
  /** The PCCC message from CMD on. The frames that make a connection have none. */
  readonly packet?: Uint8Array | undefined;
}

/** Returns the length of the frame that these bytes begin, once they show it. */
export function cspFrameLength([, , high = 0, low]: Uint8Array): number | undefined {
  return low === undefined ? undefined : HEADER_BYTES + 0x100 * high + low;
}

export function encodeCsp({ type, id, status = 0, packet }: CspFrame): Uint8Array {
  const frame = concat(new Uint8Array(HEADER_BYTES), ...(packet ? [ADDRESS, packet] : []));
  const view = new DataView(frame.buffer);
  view.setUint16(0, type);
  view.setUint16(2, frame.length - HEADER_BYTES);
  view.setUint32(4, id);
  view.setUint32(8, status);
  if (!packet) view.setUint32(12, CONNECT_TERMS);
  return frame;
}

/** Takes one whole frame. */
export function decodeCsp(frame: Uint8Array): CspFrame & { status: number; packet: Uint8Array } {
  const view = new DataView(frame.buffer, frame.byteOffset, frame.length);
  const packet = frame.subarray(HEADER_BYTES + ADDRESS.length);
  return { type: view.getUint16(0), id: view.getUint32(4), status: view.getUint32(8), packet };
}
