import { spawn, spawnSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";
import Database from "libsql";
import { beforeAll, expect, onTestFinished, test, vi } from "vitest";
import { WORKERS } from "../../../../scripts/workers.mjs";
import { eventually } from "../../../../test/support/eventually.js";
import { folderWith } from "../../../../test/support/folder.js";
import { StorageError } from "../../src/core/storage/error.js";
import { BULK, MESSAGE, open, take, WRITE } from "./helpers.js";

const BUILT = resolve("node_modules/.cache/kf2-doomed");
const DOOMED_GATEWAY = join(BUILT, "doomed.js");

beforeAll(async () => {
  const doomed = fileURLToPath(new URL("doomed-gateway.ts", import.meta.url));
  const settings = { bundle: true, platform: "node", format: "esm", external: ["libsql"] } as const;
  await build({
    entryPoints: { doomed, "journal.worker": WORKERS["journal.worker"] },
    outdir: BUILT,
    conditions: ["@kf2/source"],
    ...settings,
  });
  writeFileSync(join(BUILT, "package.json"), '{ "type": "module" }');
});

function folderWithDatabase(sql: string) {
  const folder = folderWith({});
  const database = new Database(join(folder, "journal.db"));
  database.exec(sql);
  database.close();
  return folder;
}

test("after kill -9 nothing acknowledged is lost, open work reads unknown, and no lock is left", async () => {
  const dataDir = folderWith({});
  const child = spawn(process.execPath, [DOOMED_GATEWAY, dataDir], {
    stdio: ["ignore", "pipe", "inherit"],
  });
  onTestFinished(() => void child.kill("SIGKILL"));
  let output = "";
  child.stdout.on("data", (chunk) => {
    output += chunk;
  });
  await eventually(() => expect(output).toContain("\n20\n"));
  await expect(open(dataDir)).rejects.toThrow(/another gateway.*its own dataDir/);
  child.kill("SIGKILL");
  await new Promise((resolve) => child.once("close", resolve));

  const { journal, once } = await open(dataDir);
  const acknowledged = Number(output.trim().split("\n").at(-1));
  const [last] = (await journal.list({ types: ["message"], newestFirst: true })).entries;
  expect(last?.value).toBeGreaterThanOrEqual(acknowledged);
  expect(Buffer.from((await journal.loadWords("line1"))[0]?.data ?? []).readUInt16LE()).toBe(last?.value);
  expect((await journal.list({ types: ["write", "transfer"] })).entries).toMatchObject([
    { seq: 1, outcome: "unknown", value: 5 },
    { seq: 2, outcome: "started" },
    { outcome: "unknown", startSeq: 2, direction: "download", station: "oven" },
  ]);
  const work = vi.fn();
  expect(await once({ scope: "mes", key: "order-1", request: 5 }, work)).toEqual({
    status: "interrupted",
  });
  expect(work).not.toHaveBeenCalled();
});

test("a write that the operating system refuses is never acknowledged", async () => {
  const dataDir = folderWith({});
  const limited = ["-c", 'ulimit -f 2000; exec "$@"', "sh", process.execPath, DOOMED_GATEWAY, dataDir];
  const { stdout, stderr } = spawnSync("sh", limited, { encoding: "utf8", timeout: 25_000 });
  expect(stderr).toMatch(/StorageError: Cannot use the journal in .*disk/);
  const acknowledged = stdout.trim().split("\n").map(Number);
  const { entries } = await (await open(dataDir)).journal.list({ types: ["message"], limit: 1000 });
  expect(entries.map(({ value }) => value)).toEqual(acknowledged);
});

test("every commit is synced to a write-ahead log", async () => {
  const { store } = await open();
  expect(store.get("PRAGMA journal_mode")).toMatchObject({ journal_mode: "wal" });
  expect(store.get("PRAGMA synchronous")).toMatchObject({ synchronous: 2 });
});

test("a dataDir has one owner until it is closed", async () => {
  const { journal, begin, dataDir } = await open();
  await journal.append(MESSAGE);
  await expect(open(dataDir)).rejects.toThrow(expect.objectContaining({ code: "journal-in-use" }));
  await journal.close();
  await expect(begin(WRITE)).rejects.toThrow(/shutting down/);
  expect(await (await open(dataDir)).journal.append(MESSAGE)).toBe(2);
});

test("a version 1 database opens whole", async () => {
  vi.setSystemTime("2026-01-05T09:00:00Z");
  onTestFinished(() => void vi.useRealTimers());
  const { journal, once } = await open(
    folderWithDatabase(readFileSync(new URL("version-1.sql", import.meta.url), "utf8")),
  );
  const timestamp = "2026-01-05T08:00:00.000Z";
  expect(await journal.list()).toMatchObject({
    removedThrough: 40,
    entries: [
      { seq: 41, timestamp, ...WRITE, outcome: "written" },
      { seq: 42, ...MESSAGE, value: [258] },
      { seq: 43, type: "mode", value: "program", outcome: "unknown" },
      { seq: 44, type: "transfer", outcome: "started" },
      { seq: 45, type: "transfer", outcome: "unknown", startSeq: 44 },
    ],
  });
  expect(await journal.cursor("mqtt")).toBe(41);
  expect(await journal.loadWords("line1")).toEqual([{ area: "N7", start: 3, data: Uint8Array.of(2, 1) }]);
  expect(await once({ scope: "mes", key: "order-1", request: { value: 5 } }, vi.fn())).toEqual({
    status: "repeat",
    answer: { outcome: "written" },
  });
});

test("a version 2 database opens whole", async () => {
  const { journal, once } = await open(
    folderWithDatabase(readFileSync(new URL("version-2.sql", import.meta.url), "utf8")),
  );
  expect((await journal.list()).entries).toMatchObject([
    { seq: 41, timestamp: "2026-01-05T08:00:00.000Z", ...WRITE, outcome: "written" },
    { seq: 42, type: "program", outcome: "changed", backup: "20260105T080001Z" },
    { seq: 43, type: "transfer", outcome: "started" },
    { seq: 44, type: "transfer", outcome: "unknown", startSeq: 43, stationState: "half-written" },
  ]);
  const transferState = {
    state: "half-written",
    detail: "Do not start it.",
    releases: ["exitDownloadUploadMode"],
  };
  expect(journal.inherited.transferStates).toMatchObject([{ port: "line1", number: 0o12, transferState }]);
  expect(await journal.cursor("mqtt")).toBe(41);
  expect(await journal.loadWords("line1")).toEqual([{ area: "N7", start: 3, data: Uint8Array.of(2, 1) }]);
  expect(await once({ scope: "mes", key: "order-1", request: { value: 5 } }, vi.fn())).toEqual({
    status: "repeat",
    answer: { outcome: "written" },
  });
});

test.each([
  [
    "a newer version",
    () => folderWithDatabase("PRAGMA user_version = 99"),
    /newer gateway \(schema version 99.*Upgrade/,
  ],
  ["a damaged file", () => folderWith({ "journal.db": BULK }), /damaged. Restore a backup/],
  ["a file for a folder", () => join(folderWith({ data: "" }), "data"), /Check that dataDir is a folder/],
])("%s is refused, and not left locked", async (_name, prepare, message) => {
  const dataDir = prepare();
  await expect(open(dataDir)).rejects.toThrow(message);
  await expect(open(dataDir)).rejects.toThrow(message);
});

test("a full disk refuses entry and words together, and all works again once there is room", async () => {
  const onFault = vi.fn();
  const { journal, begin, fillDisk, freeDisk } = await open(undefined, { onFault });
  await journal.append(MESSAGE);
  fillDisk();
  await expect(begin({ ...WRITE, value: BULK })).rejects.toThrow(/disk is full. Free some space/);
  const words = [{ area: "N7", start: 0, data: Uint8Array.of(1, 0) }];
  await expect(journal.saveWords("line1", words, [{ ...MESSAGE, value: BULK }])).rejects.toThrow(
    StorageError,
  );
  expect(await journal.loadWords("line1")).toEqual([]);
  expect((await journal.list()).entries).toHaveLength(1);
  expect(journal.fault?.code).toBe("journal-full");

  freeDisk();
  expect(await begin(WRITE)).toBe(2);
  expect(onFault.mock.calls).toEqual([[expect.any(StorageError)], [undefined]]);
});

test("outcomes that the disk refuses still reach followers, and are saved later", async () => {
  const { journal, begin, dataDir, fillDisk, freeDisk } = await open();
  const follower = journal.follow();
  const [transfer, write] = [await begin({ type: "transfer", port: "line1" }), await begin(WRITE)];
  fillDisk();
  journal.finish(write, { outcome: "refused", error: BULK });
  journal.finish(transfer, { outcome: "done" });
  await journal.stored();
  expect(journal.fault?.code).toBe("journal-full");
  expect(await take(follower, 2)).toMatchObject([{ outcome: "started" }, { outcome: "refused" }]);

  freeDisk();
  await journal.append(MESSAGE);
  expect(await take(follower, 2)).toMatchObject([{ seq: 3, outcome: "done", startSeq: 1 }, { seq: 4 }]);
  await journal.close();
  const outcomes = (await (await open(dataDir)).journal.list()).entries.map(({ outcome }) => outcome);
  expect(outcomes).toEqual(["started", "refused", "done", "written"]);
});
