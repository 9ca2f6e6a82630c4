// CIP messages, and the paths in them.
import { isIPv4 } from "node:net";
import { CipReader, concat, Truncated, u16 } from "./bytes.js";

export const CLASS = {
  identity: 0x01,
  messageRouter: 0x02,
  connectionManager: 0x06,
  pccc: 0x67,
  dhPlus: 0xa6,
} as const;

export const SERVICE = {
  getAttributesAll: 0x01,
  getAttributeSingle: 0x0e,
  executePccc: 0x4b,
  forwardClose: 0x4e,
  unconnectedSend: 0x52,
  forwardOpen: 0x54,
  largeForwardOpen: 0x5b,
} as const;

export const GENERAL = {
  connectionFailure: 0x01,
  badPath: 0x04,
  unknownDestination: 0x05,
  unsupportedService: 0x08,
  replyTooLarge: 0x11,
  notEnoughData: 0x13,
  unsupportedAttribute: 0x14,
} as const;

/** The extra status word of a connection failure. */
export const FAILURE = {
  duplicateOpen: 0x0100,
  unsupportedTransport: 0x0103,
  noSuchConnection: 0x0107,
  badSize: 0x0109,
  outOfConnections: 0x0113,
  noSuchPort: 0x0311,
  badLinkAddress: 0x0312,
  badSegment: 0x0315,
} as const;

const REPLY_BIT = 0x80;
export const BACKPLANE = 1;
const DH_PLUS_CHANNELS = [2, 3];
const LOGICAL = { 32: "class", 36: "instance", 44: "connectionPoint", 48: "attribute" } as const;
const ELECTRONIC_KEY = 0x34;
const ELECTRONIC_KEY_BYTES = 9;
/** Above this, a port segment has a longer form, which no DH+ route uses. */
const LAST_SHORT_PORT = 0x0e;
/** This bit of a port segment says that the link address has a length of its own. */
const LONG_LINK = 0x10;
const MAX_ROUTE_BYTES = 160;

export interface Hop {
  readonly port: number;
  readonly link: number;
}

export interface Path {
  hops: Hop[];
  class?: number;
  instance?: number;
  connectionPoint?: number;
  attribute?: number;
}

export interface Request {
  readonly service: number;
  /** Undefined if it holds a segment that is not understood. */
  readonly path: Path | undefined;
  readonly data: Uint8Array;
}

/** Undefined for a path that is cut short or holds a segment that is not understood. */
export function decodePath(bytes: Uint8Array): Path | undefined {
  const reader = new CipReader(bytes);
  const path: Path = { hops: [] };
  try {
    while (reader.left > 0) {
      const type = reader.u8();
      const name = LOGICAL[(type & ~1) as keyof typeof LOGICAL];
      // The 16-bit form has a pad byte before its value.
      if (name) path[name] = type & 1 ? new CipReader(reader.take(3).subarray(1)).u16() : reader.u8();
      else if (type === ELECTRONIC_KEY) reader.take(ELECTRONIC_KEY_BYTES);
      else if (type > 0 && type <= LAST_SHORT_PORT) path.hops.push({ port: type, link: reader.u8() });
      else return undefined;
    }
    return path;
  } catch (error) {
    if (error instanceof Truncated) return undefined;
    throw error;
  }
}

export function decodeRequest(message: Uint8Array): Request {
  const reader = new CipReader(message);
  return { service: reader.u8(), path: decodePath(reader.take(2 * reader.u8())), data: reader.rest() };
}

export function success(service: number, ...data: ArrayLike<number>[]): Uint8Array {
  return concat([service | REPLY_BIT, 0, 0, 0], ...data);
}

export function failure(service: number, general: number): Uint8Array {
  return Uint8Array.of(service | REPLY_BIT, 0, general, 0);
}

export function connectionFailure(service: number, extra: number, ...data: ArrayLike<number>[]): Uint8Array {
  return concat([service | REPLY_BIT, 0, GENERAL.connectionFailure, 1], u16(extra), ...data);
}

/** The hops that are left once the one across the backplane, to any slot, has been taken. */
export function pastBackplane(hops: readonly Hop[]): readonly Hop[] {
  return hops[0]?.port === BACKPLANE ? hops.slice(1) : hops;
}

/**
 * The node that a route names, if any. A route that could mean another station than the one it would be
 * taken for is refused: one to a slot other than 0 with no node, or one that goes on beyond the DH+.
 */
export function destinationOf(hops: readonly Hop[]): { node: number | undefined } | { failure: number } {
  const [channel, ...beyond] = pastBackplane(hops);
  if (!channel) return (hops[0]?.link ?? 0) === 0 ? { node: undefined } : { failure: FAILURE.badLinkAddress };
  if (!DH_PLUS_CHANNELS.includes(channel.port) || beyond.length > 0) return { failure: FAILURE.noSuchPort };
  return { node: channel.link };
}

export interface Reply {
  readonly service: number;
  readonly general: number;
  /** The first extra status word, if there is one. */
  readonly extra: number | undefined;
  readonly data: Uint8Array;
}

/** Encodes a request to instance 1 of a class. */
export function encodeRequest(service: number, classId: number, ...data: ArrayLike<number>[]): Uint8Array {
  return concat([service, 2, 0x20, classId, 0x24, 1], ...data);
}

export function decodeReply(message: Uint8Array): Reply {
  const reader = new CipReader(message);
  const [service, , general] = [reader.u8(), reader.u8(), reader.u8()];
  const extras = new CipReader(reader.take(2 * reader.u8()));
  const extra = extras.left > 0 ? extras.u16() : undefined;
  return { service: service ^ REPLY_BIT, general, extra, data: reader.rest() };
}

/** Encodes a route as a Logix MSG instruction writes it, such as "1,3,2,192.0.2.7". Throws RangeError for a bad one. */
export function encodeRoute(route: string): Uint8Array {
  const parts = route.split(",").map((part) => part.trim());
  const bytes: number[] = [];
  while (parts.length > 0) {
    const [port = "", link = ""] = parts.splice(0, 2);
    const isAddress = isIPv4(link);
    const isPort = /^[1-9]\d?$/.test(port) && Number(port) <= LAST_SHORT_PORT;
    // A leading zero is refused, because it suggests an octal number, and would reach another station.
    const isNumber = /^(0|[1-9]\d*)$/.test(link) && Number(link) <= 0xff;
    if (!isPort || !(isAddress || isNumber) || bytes.length > MAX_ROUTE_BYTES) {
      throw new RangeError(
        `A route is a few pairs of a port (1 to ${LAST_SHORT_PORT}) and then a slot, a node or an IP address. ` +
          'Numbers are decimal, with no leading zero, as in "1,3,2,192.0.2.7". Port 1 is the backplane.',
      );
    }
    if (isAddress) bytes.push(LONG_LINK | Number(port), link.length, ...Buffer.from(link));
    else bytes.push(Number(port), Number(link));
    if (bytes.length % 2 === 1) bytes.push(0);
  }
  return Uint8Array.from(bytes);
}

/** Wraps a request for the bridges along a route. They give it up no later than `timeoutMs`. */
export function encodeUnconnectedSend(message: Uint8Array, route: Uint8Array, timeoutMs: number): Uint8Array {
  const tick = Math.min(Math.max(0, Math.ceil(Math.log2(timeoutMs / 0xff))), 0x0f);
  const ticks = Math.min(Math.floor(timeoutMs / 2 ** tick), 0xff);
  const parts = [
    u16(message.length),
    message,
    new Uint8Array(message.length % 2),
    [route.length / 2, 0],
    route,
  ];
  return encodeRequest(SERVICE.unconnectedSend, CLASS.connectionManager, [tick, ticks], ...parts);
}

/** Takes the data of the request. `rest` is whatever follows the route. */
export function decodeUnconnectedSend(data: Uint8Array): {
  timeoutMs: number;
  message: Uint8Array;
  route: Uint8Array;
  rest: Uint8Array;
} {
  const reader = new CipReader(data);
  const timeoutMs = 2 ** (reader.u8() & 0x0f) * reader.u8();
  const message = reader.take(reader.u16());
  reader.take(message.length % 2);
  const [routeWords = 0] = reader.take(2);
  return { timeoutMs, message, route: reader.take(2 * routeWords), rest: reader.rest() };
}
