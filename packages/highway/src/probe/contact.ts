import type { Duplex } from "./options.js";
import type { TrialLine } from "./trial-line.js";

/** Something that speaks DF1 at this baud rate. */
export interface Contact {
  readonly duplex: Duplex;
  /** The number that was polled. In half-duplex it is that of a slave. */
  readonly number: number;
  readonly latencyMs: number;
}

/** The share of the timeout that each poll of a sweep gets. The last gets it all, to catch late answers. */
const SWEEP_SHARE = 0.1;

/** Polls the numbers in quick succession until something answers. */
export async function makeContact(
  line: TrialLine,
  numbers: readonly number[],
  timeoutMs: number,
): Promise<Contact | undefined> {
  for (const [index, number] of numbers.entries()) {
    const isLast = index === numbers.length - 1;
    if (!(await line.poll(number, isLast ? timeoutMs : timeoutMs * SWEEP_SHARE))) continue;
    const contact = await confirm(line, numbers.slice(0, index + 1).reverse(), timeoutMs);
    if (contact) return contact;
  }
  return undefined;
}

/**
 * An answer to a poll carries no address, and may be late or be noise. So the latest numbers are polled again, slowly.
 */
async function confirm(
  line: TrialLine,
  latestFirst: readonly number[],
  timeoutMs: number,
): Promise<Contact | undefined> {
  if (latestFirst.length > 1) await line.drain(timeoutMs);
  for (const number of latestFirst.slice(0, 1 / SWEEP_SHARE + 1)) {
    const sentAt = performance.now();
    const duplex = await line.poll(number, timeoutMs);
    if (duplex) return { duplex, number, latencyMs: performance.now() - sentAt };
  }
  return undefined;
}
