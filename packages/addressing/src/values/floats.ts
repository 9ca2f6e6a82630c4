import { quote, ValueError } from "../errors.js";

const SMALLEST_NORMAL = 2 ** -126;
/** Every decimal of this many digits survives a trip through a normal float, so shorter ones need no trial. */
const SAFE_DIGITS = 6;
const SUFFICIENT_DIGITS = 9;
/** The decimals that round to a power of two reach further above it than below; this is their middle. */
const LOPSIDED_MIDDLE = 1 + 2 ** -26;

/** Decodes IEEE 754 by arithmetic, because allocating a buffer for every polled float would be slow. */
function exactValueOf(bits: number): number {
  const sign = bits >>> 31 ? -1 : 1;
  const exponent = (bits >>> 23) & 0xff;
  const fraction = bits & 0x7fffff;
  if (exponent === 0xff) return fraction ? Number.NaN : sign * Number.POSITIVE_INFINITY;
  return sign * (exponent ? fraction + 0x800000 : 2 * fraction) * 2 ** (exponent - 150);
}

/** The shortest decimal that is the same 32-bit float, or a name for what JSON has no number for. */
export function floatFromBits(bits: number): number | string {
  const exact = exactValueOf(bits);
  if (!Number.isFinite(exact)) return String(exact);
  const powerOfTwo = (bits & 0x7fffff) === 0;
  const guesses = powerOfTwo ? [exact, exact * LOPSIDED_MIDDLE] : [exact];
  const fewest = Math.abs(exact) < SMALLEST_NORMAL ? 1 : SAFE_DIGITS;
  for (let digits = fewest; digits < SUFFICIENT_DIGITS; digits++) {
    for (const guess of guesses) {
      const decimal = Number(guess.toPrecision(digits));
      if (Math.fround(decimal) === exact) return decimal;
    }
  }
  return Number(exact.toPrecision(SUFFICIENT_DIGITS));
}

/** Refuses NaN, infinities and denormals: classic PLC-5s and early SLCs have none (1770-6.5.16 11-5). */
export function floatToBits(value: unknown): number {
  if (typeof value !== "number" || !Number.isFinite(value)) {
    throw new ValueError(`a float takes a finite number without quotes, not ${quote(value)}`);
  }
  const magnitude = Math.abs(Math.fround(value));
  if (magnitude === Number.POSITIVE_INFINITY) {
    throw new ValueError(`${value} is too large for a 32-bit float: the largest magnitude is 3.4028235e38`);
  }
  if (value !== 0 && magnitude < SMALLEST_NORMAL) {
    throw new ValueError(`${value} is too small for a 32-bit float: write 0, or at least 1.1754944e-38`);
  }
  return new Uint32Array(Float32Array.of(value).buffer)[0] as number;
}
