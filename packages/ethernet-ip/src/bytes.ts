/** Thrown for bytes that end too soon. */
export class Truncated extends Error {}

/** Reads little-endian numbers from the front of some bytes. */
export class CipReader {
  private offset = 0;

  constructor(private readonly bytes: Uint8Array) {}

  get left(): number {
    return this.bytes.length - this.offset;
  }

  take(count: number): Uint8Array {
    if (count > this.left) throw new Truncated();
    this.offset += count;
    return this.bytes.subarray(this.offset - count, this.offset);
  }

  rest(): Uint8Array {
    return this.take(this.left);
  }

  u8(): number {
    return this.take(1)[0] as number;
  }

  u16(): number {
    return this.u8() + 0x100 * this.u8();
  }

  u32(): number {
    return this.u16() + 0x10000 * this.u16();
  }
}

export function u16(value: number): number[] {
  return [value & 0xff, (value >>> 8) & 0xff];
}

export function u32(value: number): number[] {
  return [...u16(value), ...u16(value >>> 16)];
}

export function concat(...parts: readonly ArrayLike<number>[]): Uint8Array {
  const whole = new Uint8Array(parts.reduce((sum, { length }) => sum + length, 0));
  let offset = 0;
  for (const part of parts) {
    whole.set(part, offset);
    offset += part.length;
  }
  return whole;
}

export function isSame(a: Uint8Array, b: Uint8Array): boolean {
  return a.length === b.length && a.every((byte, index) => byte === b[index]);
}
