import { timingSafeEqual } from "node:crypto";
import type { IncomingHttpHeaders } from "node:http";
import type { ApiKey } from "../../../config/index.js";

/** A browser cannot set headers on a WebSocket, so it offers this subprotocol, and a second one that holds its key. */
export const SUBPROTOCOL = "kf2";
const KEY_SUBPROTOCOL = /(?:^|,)\s*kf2\.key\.([\w-]+)/;
const LENGTH_BYTES = 4;

export function presentedKey(headers: IncomingHttpHeaders): string | undefined {
  const bearer = /^Bearer +(\S+)$/i.exec(headers.authorization ?? "")?.[1];
  if (bearer) return bearer;
  const encoded = KEY_SUBPROTOCOL.exec(headers["sec-websocket-protocol"] ?? "")?.[1];
  return encoded && Buffer.from(encoded, "base64url").toString();
}

/** Compares with every key, at one fixed length, so that timing tells nothing of a key or its length. */
export function keyFinder(keys: readonly ApiKey[]): (presented: string) => ApiKey | undefined {
  const size = LENGTH_BYTES + Math.max(...keys.map(({ key }) => key.length));
  // The length goes first, so that a guess cannot match by being padded or cut.
  const pack = (key: string, into: Buffer): Buffer => {
    into.fill(0).writeUInt32LE(key.length);
    into.write(key, LENGTH_BYTES);
    return into;
  };
  const packed = keys.map((apiKey) => ({ apiKey, bytes: pack(apiKey.key, Buffer.alloc(size)) }));
  const candidate = Buffer.alloc(size);
  return (presented) => {
    pack(presented, candidate);
    let found: ApiKey | undefined;
    for (const { apiKey, bytes } of packed) if (timingSafeEqual(bytes, candidate)) found = apiKey;
    return found;
  };
}
