/**
 * Item n takes a database from format version n to n + 1. Never edit one that has been released:
 * append another, and add a fixture of the new version to the tests.
 */
export const MIGRATIONS: readonly string[] = [
  `
  -- An unbroken recording. Outside the runs nothing is known, and every tag is bad.
  -- since and until are null before the first batch. running_ms is the RunningClock at the last one.
  CREATE TABLE runs (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    since INTEGER,
    until INTEGER,
    running_ms INTEGER NOT NULL
  );

  -- sealed_through: the tag's points in batches up to this one are in chunks.
  -- remnant: [run, time, value] of the last point that retention removed, since that value may still hold.
  CREATE TABLE tags (
    id INTEGER PRIMARY KEY,
    name TEXT NOT NULL,
    sealed_through INTEGER NOT NULL DEFAULT 0,
    remnant TEXT
  );

  -- The newest points of all tags, one row for each commit: [tag ids, times less base, values].
  CREATE TABLE batches (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    run INTEGER NOT NULL,
    base INTEGER NOT NULL,
    points TEXT NOT NULL
  );

  -- Consecutive points of one tag, as [time steps, values]. A long chunk has them all in points, deflated,
  -- and those that thinning would keep in outline. A short one has them all in outline.
  CREATE TABLE chunks (
    id INTEGER PRIMARY KEY,
    tag INTEGER NOT NULL,
    run INTEGER NOT NULL,
    first INTEGER NOT NULL,
    last INTEGER NOT NULL,
    running_ms INTEGER NOT NULL,
    outline TEXT NOT NULL,
    points BLOB
  );
  CREATE INDEX chunks_by_time ON chunks (tag, run, last, first);
  `,
];
