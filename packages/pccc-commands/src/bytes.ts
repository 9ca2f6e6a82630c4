import { ProtocolError } from "./errors.js";

export function concat(parts: readonly Uint8Array[]): Uint8Array {
  const whole = new Uint8Array(parts.reduce((length, part) => length + part.length, 0));
  let offset = 0;
  for (const part of parts) {
    whole.set(part, offset);
    offset += part.length;
  }
  return whole;
}

export function toHex(bytes: Uint8Array): string {
  return Buffer.from(bytes).toString("hex");
}

/** A code as the manuals print it: `0F`. */
export function hexCode(code: number): string {
  return code.toString(16).toUpperCase().padStart(2, "0");
}

export function toLittleEndian(value: number, width: number): Uint8Array {
  const bytes = new Uint8Array(width);
  for (let index = 0; index < width; index++) bytes[index] = Math.floor(value / 256 ** index) % 256;
  return bytes;
}

export function fromLittleEndian(bytes: Uint8Array): number {
  return bytes.reduceRight((value, byte) => value * 256 + byte, 0);
}

/** Reads a peer's bytes from front to back. */
export class Reader {
  readonly #bytes: Uint8Array;
  #offset = 0;

  constructor(bytes: Uint8Array) {
    this.#bytes = bytes;
  }

  /** How many bytes have not been read yet. */
  get remaining(): number {
    return this.#bytes.length - this.#offset;
  }

  /** What has not been read yet. */
  get rest(): Uint8Array {
    return this.#bytes.subarray(this.#offset);
  }

  /** Returns a copy, so that decoded values outlive a reused receive buffer. */
  take(length: number, name: string): Uint8Array {
    if (length > this.remaining) {
      throw new ProtocolError(`${name} is cut short: ${this.remaining} of ${length} bytes`);
    }
    const taken = new Uint8Array(length);
    for (let index = 0; index < length; index++) taken[index] = this.#bytes[this.#offset++] ?? 0;
    return taken;
  }

  unsigned(width: number, name: string): number {
    return fromLittleEndian(this.take(width, name));
  }
}
