import { fromLittleEndian } from "../bytes.js";
import { ProtocolError } from "../errors.js";

const letter = (index: number): string =>
  index < 26 ? String.fromCharCode(0x41 + index) : String(index + 1);

/** A status block. Bytes are numbered from 1, as in the manuals. */
export class Block {
  constructor(readonly data: Uint8Array) {}

  bytes(first: number, length: number): Uint8Array {
    const last = first + length - 1;
    if (last > this.data.length) {
      throw new ProtocolError(
        `the diagnostic status has ${this.data.length} bytes; its type has ${last} or more`,
      );
    }
    return this.data.subarray(first - 1, last);
  }

  byte(number: number): number {
    return this.unsigned(number, 1);
  }

  word(first: number): number {
    return this.unsigned(first, 2);
  }

  unsigned(first: number, width: number): number {
    return fromLittleEndian(this.bytes(first, width));
  }

  bits(number: number, lowest: number, count: number): number {
    return (this.byte(number) >> lowest) & (2 ** count - 1);
  }

  bit(number: number, bit: number): boolean {
    return this.bits(number, bit, 1) === 1;
  }

  /** `seriesA` is the value that the module's first series reports. */
  release(number: number, seriesA = 0): { series: string; revision: string } {
    return { series: letter(this.bits(number, 5, 3) - seriesA), revision: letter(this.bits(number, 0, 5)) };
  }

  /** Some layouts insert an expansion byte as byte 3; without it they equal the plain layout. */
  withoutExpansionByte(): Block {
    return new Block(this.data.filter((_, index) => index !== 2));
  }
}

/** Returns the texts whose conditions hold. */
export function present(conditions: Record<string, boolean>): string[] {
  return Object.keys(conditions).filter((text) => conditions[text]);
}
