// What the server says of itself.
import { CipReader, concat, u16, u32 } from "./bytes.js";
import { failure, GENERAL, type Request, SERVICE, success } from "./cip.js";
import { encodeItem } from "./encapsulation.js";

export interface Identity {
  readonly vendor: number;
  readonly deviceType: number;
  readonly productCode: number;
  readonly revision: readonly [major: number, minor: number];
  readonly serial: number;
  /** The product name, in ASCII. The first 32 characters are sent. */
  readonly name: string;
}

/** Where a connection arrived. */
export interface SocketAddress {
  /** Four bytes; zeros for an address that is not IPv4. */
  readonly ipv4: readonly number[];
  readonly port: number;
}

const PROTOCOL_VERSION = 1;
const MAX_NAME_LENGTH = 32;
const ITEM = { identity: 0x0c, service: 0x0100 } as const;
const AF_INET = [0, 2];
const OPERATIONAL = 3;
const CIP_OVER_TCP = 0x0020;

function ascii(text: string): number[] {
  return Array.from(text, (character) => character.charCodeAt(0) & 0x7f);
}

/** Encodes attributes 1 to 7 of the Identity object. */
function attributesOf({
  vendor,
  deviceType,
  productCode,
  revision,
  serial,
  name,
}: Identity): (readonly number[])[] {
  const text = ascii(name).slice(0, MAX_NAME_LENGTH);
  return [
    u16(vendor),
    u16(deviceType),
    u16(productCode),
    revision,
    u16(0),
    u32(serial),
    [text.length, ...text],
  ];
}

export function listIdentity(identity: Identity, { ipv4, port }: SocketAddress): Uint8Array {
  // Alone in the protocol, a socket address is big-endian.
  const address = concat(AF_INET, u16(port).reverse(), ipv4, new Uint8Array(8));
  const data = concat(u16(PROTOCOL_VERSION), address, ...attributesOf(identity), [OPERATIONAL]);
  return concat(u16(1), encodeItem(ITEM.identity, data));
}

export function listServices(): Uint8Array {
  const name = ascii("Communications".padEnd(16, "\0"));
  return concat(u16(1), encodeItem(ITEM.service, concat(u16(PROTOCOL_VERSION), u16(CIP_OVER_TCP), name)));
}

export function serveIdentity(identity: Identity, { service, path }: Request): Uint8Array {
  const attributes = attributesOf(identity);
  if (service === SERVICE.getAttributesAll) return success(service, ...attributes);
  if (service !== SERVICE.getAttributeSingle) return failure(service, GENERAL.unsupportedService);
  const attribute = attributes[(path?.attribute ?? 0) - 1];
  return attribute ? success(service, attribute) : failure(service, GENERAL.unsupportedAttribute);
}

/** Reads the data of a reply to Get Attributes All. */
export function decodeIdentity(data: Uint8Array): Identity {
  const reader = new CipReader(data);
  const [vendor, deviceType, productCode] = [reader.u16(), reader.u16(), reader.u16()];
  const revision = [reader.u8(), reader.u8()] as const;
  const [, serial] = [reader.u16(), reader.u32()];
  // The name is shown on terminals, so it keeps only printable characters.
  const name = String.fromCharCode(...reader.take(reader.u8())).replace(/[^ -~]/g, "");
  return { vendor, deviceType, productCode, revision, serial, name: name.trim() };
}
