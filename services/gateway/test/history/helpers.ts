import { onTestFinished } from "vitest";
import { folderWith } from "../../../../test/support/folder.js";
import { HistoryDatabase } from "../../src/features/history/database/database.js";

export const START = Date.parse("2026-01-05T08:00:00Z");
export const LIMITS = { maxAgeDays: 30, maxSizeMb: 100 };

/** A history database on the test's own thread. Times are in milliseconds from START, and null is bad. */
export function openHistory(dataDir = folderWith({}), limits = LIMITS) {
  const database = new HistoryDatabase(dataDir);
  onTestFinished(() => database.close());
  const ask = (since, until, { tag = "a", now = 1e12, isRecording = false, ...more } = {}) =>
    database.query(
      tag,
      { since: START + since, until: START + until, format: "json", ...more },
      START + now,
      isRecording,
    );
  return {
    dataDir,
    database,
    ask,
    begin: () => database.beginRun(limits),
    /** Takes [time, value, tag] for each point. */
    async append(points, until = points.at(-1)[0]) {
      const tags = points.map(([, , tag = "a"]) => tag);
      const [times, values] = [points.map(([time]) => START + time), points.map(([, value]) => value)];
      await database.append({ tags, times, values, until: START + until }, limits);
      await database.keepUp(limits);
    },
    async read(...query) {
      const { points } = JSON.parse((await ask(...query)).text);
      return points.map(({ timestamp, value = null }) => [Date.parse(timestamp) - START, value]);
    },
  };
}
