import { onTestFinished } from "vitest";
import { folderWith } from "../../../../test/support/folder.js";
import { JournalDatabase } from "../../src/core/journal/database/database.js";
import { Journal, type JournalOptions } from "../../src/core/journal/journal.js";

export const WRITE = {
  type: "write",
  port: "line1",
  station: "press",
  address: "N7:0",
  value: 5,
  key: "mes",
} as const;
export const MESSAGE = { type: "message", port: "line1", station: "oven", outcome: "written" } as const;

/** A journal whose database is on the test's own thread, within reach of its fake clocks. */
export async function open(dataDir = folderWith({}), { onFault, ...options }: Partial<JournalOptions> = {}) {
  let database: JournalDatabase;
  const journal = new Journal((notify) => {
    database = new JournalDatabase(
      { dataDir, maxAgeDays: 30, maxSizeMb: 100, ...options },
      { notify, onFault },
    );
    const call = async (name, ...args) => database[name](...args);
    return {
      call,
      insist: call,
      tell: call,
      close: () => database.close(),
      get fault() {
        return database.store.fault;
      },
    };
  });
  onTestFinished(() => journal.close());
  await journal.start();
  const { store } = database;
  return {
    journal,
    database,
    store,
    dataDir,
    begin: async (entry) => (await journal.begin([entry]))[0],
    /** Does `work` once for a key. */
    once: (claim, work) =>
      journal.idempotency.once({ ...claim, deadline: performance.now() + 20_000 }, { check: () => work }),
    /** SQLite raises a limit below the present size to that size. */
    fillDisk: () => store.get("PRAGMA max_page_count = 1"),
    freeDisk: () => store.get("PRAGMA max_page_count = 1000000"),
  };
}

/** Too long for the room left in any page. */
export const BULK = "x".repeat(20_000);

export async function take<T>(follower: AsyncGenerator<T, void>, count: number) {
  const items: T[] = [];
  while (items.length < count) items.push((await follower.next()).value as T);
  return items;
}
