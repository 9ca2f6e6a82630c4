// What is known of a station's images, so that listing them parses none. All but `scheduled` can be rebuilt from them.
import { readFileSync } from "node:fs";
import type { Static } from "typebox";
import * as Type from "typebox";
import * as Value from "typebox/value";
import { writeDurably } from "./files.js";

const VERSION = 1;

const Kept = Type.Object({
  id: Type.String(),
  created: Type.String(),
  fileBytes: Type.Integer(),
  programChanged: Type.Optional(Type.Boolean()),
  fingerprint: Type.Object({ program: Type.String(), unknown: Type.String() }),
});
export type Kept = Static<typeof Kept>;

const Index = Type.Object({
  version: Type.Literal(VERSION),
  /** Since when the station has had this schedule, in milliseconds since 1970. */
  scheduled: Type.Optional(Type.Object({ schedule: Type.String(), since: Type.Number() })),
  /** The backups are listed in the order in which they were made, which a wrong clock does not change. */
  backups: Type.Array(Kept),
});
export type Index = Static<typeof Index>;

/** An index that is missing, damaged or of another version counts as empty. */
export function readIndex(path: string): Index {
  const empty: Index = { version: VERSION, backups: [] };
  try {
    const index: unknown = JSON.parse(readFileSync(path, "utf8"));
    return Value.Check(Index, index) ? index : empty;
  } catch {
    return empty;
  }
}

export function writeIndex(path: string, index: Index): void {
  try {
    writeDurably(path, JSON.stringify(index));
  } catch {
    // A full disk must not hide the images. They are read again at the next start.
  }
}
