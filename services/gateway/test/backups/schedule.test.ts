import { readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { parseImage } from "@kf2/highway";
import { createStation } from "@kf2/simulator";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { faultyDisk } from "../../../../test/support/faulty-disk.js";
import { configFrom } from "../../src/config/index.js";
import { StationSchedule } from "../../src/features/backups/station-schedule.js";
import { executed, onlyPress, PRESS } from "../api/helpers.js";
import { eventually, openGateway, openPlant } from "../support/gateway.js";
import { serveConfig, servePlant } from "../support/gateway-process.js";
import { EVERY_SECOND, edit, folderOf, listOf, problemsOf } from "./helpers.js";

vi.setConfig({ testTimeout: 120_000 });

const often = { backup: { schedule: EVERY_SECOND, keep: 100 } };
const NIGHTLY = "0 2 * * *";

/** Waits for a backup that was begun after this call. */
async function nextBackup(plant) {
  const { length } = await listOf(plant);
  await eventually(async () => expect((await listOf(plant)).length).toBeGreaterThan(length + 1));
}

test("the next scheduled backup reports a changed program, and not a changed value", async () => {
  const plant = await openPlant({ port: onlyPress(often) });
  const changes = async () => (await plant.get("/v1/journal?type=program")).body.entries;
  await nextBackup(plant);
  plant.press.set("N7:0", 5);
  await nextBackup(plant);
  expect(await changes()).toEqual([]);
  edit(plant.press);
  await nextBackup(plant);
  expect(await changes()).toHaveLength(1);
  expect((await listOf(plant)).filter(({ programChanged }) => programChanged)).toHaveLength(1);
  const job = (await plant.get("/v1/jobs")).body.jobs.at(-1);
  expect(job).toMatchObject({ type: "upload", scheduled: true, state: "succeeded" });
  expect((await plant.get(job.imageUrl)).body.format).toBe("kf2-image");
  // The schedule permits its own uploads, and nothing else.
  expect((await plant.post(`${PRESS}/uploads`, {})).status).toBe(403);
});

test("the stations of a line take turns", async () => {
  const numbers = ["011", "012", "013"];
  const plant = await openPlant({
    simulator: {
      stations: numbers.map((number) =>
        createStation({ family: "plc5", number: Number.parseInt(number, 8) }),
      ),
    },
    port: {
      stations: Object.fromEntries(
        numbers.map((number) => [`s${number}`, { number, family: "plc5", ...often }]),
      ),
    },
  });
  const entries = async () => (await plant.get("/v1/journal?type=transfer&limit=6")).body.entries;
  await eventually(async () => expect(await entries()).toHaveLength(6));
  const all = await entries();
  expect(all.map(({ outcome }) => outcome)).toEqual(numbers.flatMap(() => ["started", "succeeded"]));
  expect(new Set(all.map(({ station }) => station)).size).toBe(3);
});

test("a PLC-5 that would have to be stopped is only asked for its status, and that is a problem", async () => {
  const early = createStation({ family: "plc5", number: 0o11, model: "PLC-5/15" });
  const plant = await openPlant({
    simulator: { stations: [early] },
    port: onlyPress({ programmable: true, ...often }),
  });
  await eventually(async () =>
    expect(await problemsOf(plant)).toEqual([expect.stringContaining("never made unattended")]),
  );
  expect([...new Set(executed(plant.simulator))]).toEqual(["06 03"]);
});

test.each([
  ["run", "program"],
  ["program", "run"],
])("a mode changed from %s to %s during a scheduled backup is not changed back", async (before, after) => {
  const press = createStation({ family: "plc5", number: 0o11, mode: before });
  const undo = press.override("readBytesPhysical", (_command, usual) => {
    press.mode = after;
    undo();
    return usual();
  });
  const plant = await openPlant({ simulator: { stations: [press] }, port: onlyPress(often) });
  await eventually(async () =>
    expect(await problemsOf(plant)).toEqual(
      [/may still be in upload mode/, /not done unattended/].map((words) => expect.stringMatching(words)),
    ),
  );
  expect([press.mode, executed(plant.simulator, "0F 55")]).toEqual([after, []]);
  press.mode = before;
  await eventually(async () => expect(await problemsOf(plant)).toEqual([]));
  expect(await listOf(plant)).not.toEqual([]);
});

test.each([
  [
    "the station refuses",
    /memory protected/,
    ({ press }, isBroken) => Object.assign(press, { memoryProtected: isBroken }),
  ],
  [
    "the disk refuses",
    /Cannot use the backups/,
    ({ config }, isBroken) => {
      const path = join(config.dataDir, "backups");
      rmSync(path, { recursive: true, force: true });
      if (isBroken) writeFileSync(path, "");
    },
  ],
])("a backup that %s is a problem until one is made", async (_name, cause, setBroken) => {
  const plant = await openPlant({ port: onlyPress(often) });
  setBroken(plant, true);
  await eventually(async () => expect(await problemsOf(plant)).toEqual([expect.stringMatching(cause)]));
  expect((await plant.get("/metrics")).body).toContain(
    'kf2_station_problem{port="line1",station="press",kind="backup"} 1',
  );
  setBroken(plant, false);
  await eventually(async () => expect(await problemsOf(plant)).toEqual([]));
  expect((await plant.get("/metrics")).body).toMatch(
    /^kf2_backup_timestamp_seconds{port="line1",station="press"} \d{10}/m,
  );
});

test("a backup whose time passed while the gateway was off is made at the start", async () => {
  vi.useFakeTimers({ toFake: ["Date"], shouldAdvanceTime: true, now: new Date(2026, 0, 5, 12) });
  onTestFinished(() => void vi.useRealTimers());
  const plant = await openPlant({ port: onlyPress({ backup: { schedule: NIGHTLY } }) });
  const expected = { backups: [], keep: 30, schedule: NIGHTLY, next: new Date(2026, 0, 6, 2).toISOString() };
  await eventually(async () => expect((await plant.get(`${PRESS}/backups`)).body).toEqual(expected));
  await plant.gateway.close();
  vi.setSystemTime(new Date(2026, 0, 8, 12));
  const again = await openGateway({ dataDir: plant.config.dataDir, ports: { line1: plant.line1 } });
  await eventually(async () => expect(await listOf(again)).toHaveLength(1));
  expect(again.logs).toContainEqual(
    expect.objectContaining({ problem: "backup", msg: expect.stringContaining("was missed") }),
  );
  expect((await again.get(`${PRESS}/backups`)).body.next).toBe(new Date(2026, 0, 9, 2).toISOString());
});

describe("a duty", () => {
  const at = (day, hour, second = 0) => new Date(2026, 0, day, hour, 0, second).getTime();

  test("is retried ever less often, and at once when its station comes back", () => {
    const duty = new StationSchedule(NIGHTLY, at(5, 12), at(5, 12));
    expect([duty.isDue(at(6, 2, -1)), duty.isDue(at(6, 2)), duty.trouble]).toEqual([false, true, undefined]);
    const waits = Array.from({ length: 9 }, () => {
      const now = duty.dueAt;
      duty.failed(now, "Off.");
      return (duty.dueAt - now) / 1000;
    });
    expect(waits).toEqual([30, 60, 120, 240, 480, 960, 1920, 3600, 3600]);
    const now = duty.dueAt - 1000;
    duty.hurry(now);
    expect(duty.isDue(now)).toBe(true);
  });

  test("is not put off by a clock that was ahead", () => {
    const duty = new StationSchedule(NIGHTLY, at(5, 12), at(5, 12));
    expect(duty.isDue(at(105, 12))).toBe(true);
    duty.done(at(105, 12));
    expect([duty.isDue(at(5, 13)), duty.isDue(at(6, 2))]).toEqual([false, true]);
    expect(new StationSchedule(NIGHTLY, at(105, 12), at(5, 13)).dueAt).toBe(at(6, 2));
  });

  test("that waits for its turn is not called missed", () => {
    const duty = new StationSchedule(NIGHTLY, at(5, 12), at(5, 12));
    expect([duty.isDue(at(6, 2)), duty.isDue(at(6, 4)), duty.trouble]).toEqual([true, true, undefined]);
  });
});

test.each([
  ["plc2", NIGHTLY, /backup.schedule: An upload from a plc2 may stop its machine/],
  ["plc3", NIGHTLY, /may stop its machine/],
  ["plc5", "nightly", /not a cron schedule.*"0 2 \* \* \*"/],
  ["plc5", "02:00", /not a cron schedule/],
  ["plc5", "61 2 * * *", /minute: 61/],
  ["plc5", "0 2 30 2 *", /never comes/],
])("a %s with the schedule %s is a fault of the config", (family, schedule, message) => {
  const line1 = {
    transport: { type: "tcp", host: "127.0.0.1", port: 1 },
    ...onlyPress({ family, backup: { schedule } }),
  };
  expect(() => configFrom({ ports: { line1 } })).toThrow(message);
});

test("a kill while an image is being written loses none that was listed, and leaves no part of one", async () => {
  const disk = faultyDisk();
  const plant = await servePlant({ env: disk.env, port: onlyPress(often) });
  const folder = folderOf(plant.config.dataDir);
  await nextBackup(plant);
  const listed = await listOf(plant);
  disk.set({ syncMs: 500 });
  await eventually(() => expect(readdirSync(folder).join()).toContain(".json.partial"));
  plant.child.kill("SIGKILL");
  await plant.ended;

  const line1 = { ...plant.config.ports.line1, ...onlyPress({}) };
  const again = await serveConfig({ ...plant.config, ports: { line1 } });
  expect(await listOf(again)).toEqual(expect.arrayContaining(listed));
  for (const name of readdirSync(folder).filter((each) => each !== ".index")) {
    expect(parseImage(readFileSync(join(folder, name))).identity.model).toBe("PLC-5/40");
  }
});

test("a reload adds a schedule, and takes it away", async () => {
  const plant = await servePlant({ port: onlyPress({}) });
  const reload = (settings) => {
    const line1 = { ...plant.config.ports.line1, ...onlyPress(settings) };
    writeFileSync(plant.file, JSON.stringify({ ...plant.config, ports: { line1 } }));
    // A reload is refused during a transfer.
    return eventually(async () => expect((await plant.post("/v1/config/reload")).status).toBe(200));
  };
  await reload({ backup: { schedule: "*/3 * * * * *" } });
  await eventually(async () => expect(await listOf(plant)).not.toEqual([]));
  await reload({});
  await eventually(async () =>
    expect(Object.keys((await plant.get(`${PRESS}/backups`)).body)).toEqual(["backups", "keep"]),
  );
});
