// The frames of an EtherNet/IP connection, and the items inside SendRRData and SendUnitData.
import { CipReader, concat, Truncated, u16, u32 } from "./bytes.js";

export const HEADER_BYTES = 24;
/** Several times what the longest PCCC command takes with its route. */
export const MAX_BODY_BYTES = 2048;

export const COMMAND = {
  nop: 0x00,
  listServices: 0x04,
  listIdentity: 0x63,
  listInterfaces: 0x64,
  registerSession: 0x65,
  unregisterSession: 0x66,
  sendRRData: 0x6f,
  sendUnitData: 0x70,
} as const;

export const STATUS = {
  unknownCommand: 0x01,
  badData: 0x03,
  badSession: 0x64,
  badLength: 0x65,
  badVersion: 0x69,
} as const;

const ITEM = { noAddress: 0x00, connectionId: 0xa1, connectedData: 0xb1, unconnectedData: 0xb2 } as const;

export interface Header {
  readonly command: number;
  /** The length of the body, in bytes. */
  readonly length: number;
  readonly session: number;
  readonly status: number;
  /** The sender's own eight bytes, which the reply repeats. */
  readonly context: Uint8Array;
  readonly options: number;
}

export function decodeHeader(bytes: Uint8Array): Header {
  const reader = new CipReader(bytes);
  const [command, length, session, status] = [reader.u16(), reader.u16(), reader.u32(), reader.u32()];
  return {
    command,
    length,
    session,
    status,
    context: Uint8Array.from(reader.take(8)),
    options: reader.u32(),
  };
}

/** Returns the length of the frame that these bytes begin, once they show it. */
export function frameLength([, , low = 0, high]: Uint8Array): number | undefined {
  return high === undefined ? undefined : HEADER_BYTES + 0x100 * high + low;
}

export function encodeFrame(
  { command, session, context }: Pick<Header, "command" | "session" | "context">,
  body: ArrayLike<number>,
  status = 0,
): Uint8Array {
  return concat(u16(command), u16(body.length), u32(session), u32(status), context, u32(0), body);
}

export function encodeItem(type: number, data: ArrayLike<number>): Uint8Array {
  return concat(u16(type), u16(data.length), data);
}

/** The data of the first two items, which must be of these types. Throws Truncated otherwise. */
function decodeItems(body: Uint8Array, ...types: [number, number]): [Uint8Array, Uint8Array] {
  const reader = new CipReader(body);
  // The interface handle and a timeout, neither of which CIP uses.
  reader.take(6);
  if (reader.u16() < types.length) throw new Truncated();
  const item = (type: number): Uint8Array => {
    if (reader.u16() !== type) throw new Truncated();
    return reader.take(reader.u16());
  };
  return [item(types[0]), item(types[1])];
}

function encodeItems(address: Uint8Array, data: Uint8Array): Uint8Array {
  return concat(u32(0), u16(0), u16(2), address, data);
}

export function decodeUnconnected(body: Uint8Array): Uint8Array {
  return decodeItems(body, ITEM.noAddress, ITEM.unconnectedData)[1];
}

export function encodeUnconnected(message: Uint8Array): Uint8Array {
  return encodeItems(encodeItem(ITEM.noAddress, []), encodeItem(ITEM.unconnectedData, message));
}

export function decodeConnected(body: Uint8Array): { id: number; sequence: number; message: Uint8Array } {
  const [address, data] = decodeItems(body, ITEM.connectionId, ITEM.connectedData);
  const reader = new CipReader(data);
  return { id: new CipReader(address).u32(), sequence: reader.u16(), message: reader.rest() };
}

export function encodeConnected(id: number, sequence: number, message: Uint8Array): Uint8Array {
  return encodeItems(
    encodeItem(ITEM.connectionId, u32(id)),
    encodeItem(ITEM.connectedData, concat(u16(sequence), message)),
  );
}
