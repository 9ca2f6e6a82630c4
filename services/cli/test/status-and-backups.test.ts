import { appendFileSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test, vi } from "vitest";
import { faultyDisk } from "../../../test/support/faulty-disk.js";
import { backUp, edit, listOf } from "../../gateway/test/backups/helpers.js";
import { openFromFile } from "../../gateway/test/support/from-file.js";
import { eventually } from "../../gateway/test/support/gateway.js";
import { servePlant } from "../../gateway/test/support/gateway-process.js";
import { plantAndUser, user } from "./helpers.js";

vi.setConfig({ testTimeout: 180_000 });

test("status shows stations and bridges, and lists each problem with what to do", async () => {
  const bridges = [{ name: "laptop", type: "df1", port: 0 }];
  const { url, press, file, get } = await servePlant({ port: { heartbeatMs: 200, bridges } });
  const { kf2 } = user({ KF2_URL: url });
  const showsBattery = (batteryLow) =>
    eventually(async () =>
      expect((await get("/v1/ports/line1/stations/press")).body.health).toMatchObject({ batteryLow }),
    );
  await showsBattery(false);
  expect(await kf2("status --check")).toMatchObject({
    code: 0,
    stdout: expect.stringMatching(
      /^Port line1: up.*press +011 +PLC-5\/40 +up +remote-run\n.*Bridge laptop: up.*No problems/s,
    ),
  });
  press.set("S:10/0", true);
  appendFileSync(file, "\n");
  await showsBattery(true);
  expect(await kf2("status line1")).toMatchObject({
    code: 0,
    stdout: expect.stringMatching(
      /BATTERY LOW.*- line1\/press: The battery is low.*- config: .*kf2\.json\. Run kf2 reload/s,
    ),
  });
  const { code, stdout } = await kf2("status --check --json");
  expect([code, JSON.parse(stdout).problems.length]).toEqual([5, 2]);
});

test("status and report tell of a journal that cannot record", async () => {
  const disk = faultyDisk();
  const { url, put } = await servePlant({ env: disk.env });
  const { kf2, cwd } = user({ KF2_URL: url });
  disk.set({ isFull: true });
  await eventually(async () =>
    expect((await put("/v1/ports/line1/stations/press/data/N7:0", { value: 1 })).body.code).toBe(
      "journal-full",
    ),
  );
  expect(await kf2("status --check")).toMatchObject({
    code: 5,
    stdout: expect.stringMatching(/- journal: .*writes are refused.*the disk is full/),
  });
  await kf2("report r.json --seconds 0");
  expect(JSON.parse(readFileSync(join(cwd, "r.json"), "utf8")).gateway.journalFault.code).toBe(
    "journal-full",
  );
});

test("kept backups are listed, compared and restored, and files are compared without a gateway", async () => {
  const plant = await plantAndUser();
  const { kf2, press } = plant;
  expect(await kf2("diff press")).toMatchObject({
    code: 2,
    stderr: expect.stringContaining("no kept backups"),
  });
  const memory = press.snapshot();
  await kf2("backup press old.json");
  edit(press);
  press.set("N7:0", 9);
  await kf2("backup press new.json");
  const [newer, older] = (await listOf(plant)).map(({ id }) => id);
  expect((await kf2("backups press")).stdout).toMatch(new RegExp(`${newer} .*CHANGED\n${older} `));
  const report =
    /The program has CHANGED.\n {2}Program: 1 word changed: byte \w+ hex\n {2}Data table \(not program\): 1 word/;
  expect((await kf2("diff press")).stdout).toMatch(report);
  expect((await kf2("diff old.json new.json --url 127.0.0.1:1")).stdout).toMatch(report);
  expect(JSON.parse((await kf2(`diff press ${older} ${older} --json`)).stdout)).toMatchObject({
    programChanged: false,
    differences: [],
  });

  const restore = `restore press ${older} --kept --confirm press`;
  expect(await kf2(restore)).toMatchObject({
    code: 2,
    stderr: expect.stringContaining("--restart or --no-restart"),
  });
  expect([(await kf2(`${restore} --restart`)).code, press.mode, press.snapshot()]).toEqual([
    0,
    "run",
    memory,
  ]);
});

test("a kept backup of a station that had another number draws a warning before the confirmation", async () => {
  const plant = await openFromFile();
  const { backup } = await backUp(plant);
  await plant.reload((_, { stations }) => Object.assign(stations.press, { number: "013" }));
  const { code, stderr } = await user({ KF2_URL: plant.gateway.url }).kf2(`restore press ${backup} --kept`);
  expect(stderr).toMatch(/Warning: The image is of another station: line1\/press \(011\).*--confirm/s);
  expect(code).toBe(2);
});
