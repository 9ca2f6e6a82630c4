import { isDeepStrictEqual } from "node:util";
import type { Reading } from "@kf2/highway";
import { Problem, problemAt } from "../problem.js";
import { type ReadTarget, readAll, readStations } from "./reads.js";

const TRIES = 3;

/**
 * Reads the targets between two equal readings of the guard, such as a part counter, so that they belong together.
 * Nothing comes from the cache. Throws a Problem if the guard cannot be read, or keeps changing.
 */
export async function readGuarded(
  targets: readonly ReadTarget[],
  guard: ReadTarget,
  signal: AbortSignal,
): Promise<{ readings: Reading[]; guardReading: Reading }> {
  const { address } = guard.selection;
  const readGuard = async (): Promise<Reading & { quality: "good" }> => {
    const reading = (await readStations([guard], { signal }))[0] as Reading;
    if (reading.quality === "good") return reading;
    const problem = problemAt(address, reading.error);
    throw problem.with({}, `The guard could not be read. ${problem.message}`);
  };
  let before = await readGuard();
  for (let tries = 0; tries < TRIES; tries++) {
    const readings = await readAll(targets, { signal });
    const after = await readGuard();
    if (isDeepStrictEqual(before.value, after.value)) return { readings, guardReading: after };
    before = after;
  }
  throw new Problem(
    "guard-changed",
    `The guard ${address} changed during each of ${TRIES} tries, so the values may not belong together. ` +
      "Read fewer items, keep them next to each other in the PLC, or have the ladder hold a copy until it has been read.",
  );
}
