import {
  copyFileSync,
  existsSync,
  mkdirSync,
  readFileSync,
  renameSync,
  rmSync,
  truncateSync,
  writeFileSync,
} from "node:fs";
import { join } from "node:path";
import { parseImage } from "@kf2/highway";
import { createStation } from "@kf2/simulator";
import { expect, test } from "vitest";
import { surplusOf } from "../../src/features/backups/archive/pruning.js";
import { endOf, executed, onlyPress, PRESS } from "../api/helpers.js";
import { connect, EVENTS } from "../streams/helpers.js";
import { openFromFile } from "../support/from-file.js";
import { eventually, openGateway, openPlant } from "../support/gateway.js";
import { backUp, edit, folderOf, imagesIn, listOf, problemsOf } from "./helpers.js";

test("an upload is kept as an ordinary image file, which outlasts the gateway", async () => {
  const plant = await openPlant();
  const { dataDir } = plant.config;
  expect((await plant.get(`${PRESS}/backups`)).body).toEqual({ backups: [], keep: 30 });
  const { backup } = await backUp(plant);
  const file = readFileSync(join(folderOf(dataDir), `${backup}.json`));
  await plant.gateway.close();

  const again = await openGateway({ dataDir, ports: { line1: plant.line1 } });
  expect(await listOf(again)).toEqual([
    { id: backup, created: parseImage(file).created, programChanged: false },
  ]);
  const answer = await fetch(`${again.url}${PRESS}/backups/${backup}`);
  expect(answer.headers.get("content-disposition")).toContain(`line1-press-${backup}.json`);
  expect(Buffer.from(await answer.arrayBuffer()).equals(file)).toBe(true);
});

test("a changed program is an event, a journal entry and a problem; a changed value is none", async () => {
  const plant = await openPlant();
  const events = await connect(plant.url, EVENTS);
  const first = await backUp(plant);
  plant.press.set("N7:0", 5);
  const second = await backUp(plant);
  expect([second.programChanged, await problemsOf(plant)]).toEqual([false, []]);
  edit(plant.press);
  const third = await backUp(plant);
  const entry = { station: "press", programChanged: true, backup: third.backup, previous: second.backup };
  expect((await plant.get("/v1/journal?type=program")).body.entries).toMatchObject([entry]);
  await eventually(() => expect(events.ofType("program")).toMatchObject([entry]));
  expect(await problemsOf(plant)).toEqual([expect.stringMatching(/Program: 1 word.*kf2 diff line1\/press/)]);

  const diff = async (query) => (await plant.get(`${PRESS}/backups/${third.backup}/diff${query}`)).body;
  expect(await diff("")).toMatchObject({
    before: { id: second.backup },
    programChanged: true,
    differences: [{ part: "Program" }],
  });
  expect((await diff(`?against=${first.backup}`)).differences).toMatchObject([
    { part: "Program" },
    { part: "Data table" },
  ]);
  await backUp(plant);
  expect(await problemsOf(plant)).toEqual([]);
});

test("the last backup of an earlier program outlasts newer backups of the present one", async () => {
  const plant = await openPlant({ port: onlyPress({ programmable: true, backup: { keep: 2 } }) });
  const ids = [];
  for (const isEdited of [false, false, true, false, false]) {
    if (isEdited) edit(plant.press);
    ids.push((await backUp(plant)).backup);
  }
  expect(new Set(ids).size).toBe(5);
  expect((await listOf(plant)).map(({ id }) => id)).toEqual([ids[4], ids[1]]);
  expect(imagesIn(plant.config.dataDir)).toHaveLength(2);
});

test.each([
  ["aaaa", 2, [0, 1]],
  ["abab", 2, [0, 1]],
  ["abbc", 3, [1]],
  ["abbc", 1, [1, 0, 2]],
  ["ab", 5, []],
])("of the programs %s, keeping %i prunes %j", (programs, keep, pruned) => {
  const backups = [...programs].map((program, id) => ({ id, fingerprint: { program, unknown: "" } }));
  expect(surplusOf(backups, keep).map(({ id }) => id)).toEqual(pruned);
});

test("a restore has to say whether the machine may restart", async () => {
  const plant = await openPlant();
  const memory = plant.press.snapshot();
  const { backup } = await backUp(plant);
  edit(plant.press);
  plant.simulator.executions.length = 0;
  const restore = (body, id = backup) => plant.post(`${PRESS}/backups/${id}/restore`, body);
  expect((await restore({ confirm: "press" })).body).toMatchObject({
    status: 400,
    detail: expect.stringContaining("restart"),
  });
  expect((await restore({ restart: true })).body.code).toBe("confirm-required");
  const missing = await restore({ confirm: "press", restart: true }, "nightly");
  expect(missing.body).toMatchObject({ status: 404, code: "unknown-backup", outcome: "not-sent" });
  expect(executed(plant.simulator)).toEqual([]);

  expect((await endOf(plant, await restore({ confirm: "press", restart: false }))).state).toBe("succeeded");
  expect([plant.press.mode, plant.press.snapshot()]).toEqual(["program", memory]);
  expect((await plant.get("/v1/journal?type=transfer")).body.entries[2]).toMatchObject({
    direction: "download",
    backup,
  });
});

test("a reader may list and compare, and may neither fetch nor restore", async () => {
  const [reader, engineer] = ["r", "e"].map((letter) => letter.repeat(32));
  const apiKeys = [
    { name: "reader", key: reader, role: "read" },
    { name: "engineer", key: engineer, role: "program" },
  ];
  const { call } = await openPlant({ apiKeys });
  const statusOf = async (key, method, path, body) =>
    (await call(method, `${PRESS}/backups${path}`, body, { headers: { authorization: `Bearer ${key}` } }))
      .status;
  const requests = [
    ["GET", ""],
    ["GET", "/x/diff"],
    ["GET", "/x"],
    ["POST", "/x/restore", { restart: false }],
  ];
  expect(await Promise.all(requests.map((each) => statusOf(reader, ...each)))).toEqual([200, 404, 403, 403]);
  expect(await Promise.all(requests.map((each) => statusOf(engineer, ...each)))).toEqual([
    200, 404, 404, 404,
  ]);
});

test("the files are the truth: damaged ones are left out and left alone, and a lost index is rebuilt", async () => {
  const plant = await openPlant();
  const { dataDir } = plant.config;
  const pathOf = (id) => join(folderOf(dataDir), `${id}.json`);
  const ids = [];
  for (let count = 0; count < 4; count++) {
    edit(plant.press);
    ids.push((await backUp(plant)).backup);
  }
  truncateSync(pathOf(ids[0]), 100);
  writeFileSync(pathOf(ids[1]), readFileSync(pathOf(ids[1]), "utf8").replace("PLC-5/40", "PLC-5/60"));
  expect((await plant.get(`${PRESS}/backups/${ids[1]}`)).body).toMatchObject({
    status: 422,
    code: "backup-damaged",
  });
  expect((await listOf(plant)).map(({ id }) => id)).toEqual([ids[3], ids[2]]);
  await eventually(() => expect(plant.logs.filter(({ msg }) => /cannot be used/.test(msg))).toHaveLength(2));
  await plant.gateway.close();

  rmSync(join(folderOf(dataDir), ".index"));
  const again = await openGateway({ dataDir, ports: { line1: plant.line1 } });
  expect(await listOf(again)).toMatchObject([{ id: ids[3], programChanged: true }, { id: ids[2] }]);
  expect(imagesIn(dataDir)).toHaveLength(4);
});

test("backups of one second are compared in order when the index is rebuilt", async () => {
  const plant = await openPlant();
  const pathOf = (id) => join(folderOf(plant.config.dataDir), `${id}.json`);
  const first = await backUp(plant);
  edit(plant.press);
  const second = await backUp(plant);
  renameSync(pathOf(first.backup), pathOf("20260105T080000Z"));
  renameSync(pathOf(second.backup), pathOf("20260105T080000Z-2"));
  expect((await listOf(plant)).map(({ programChanged }) => programChanged)).toEqual([true, false]);
});

test("a file that is mended is listed again, though its size is the same", async () => {
  const plant = await openPlant();
  const { backup } = await backUp(plant);
  const path = join(folderOf(plant.config.dataDir), `${backup}.json`);
  const sound = readFileSync(path, "utf8");
  writeFileSync(path, sound.replace("PLC-5/40", "PLC-5/60"));
  expect((await plant.get(`${PRESS}/backups/${backup}`)).body.code).toBe("backup-damaged");
  expect(await listOf(plant)).toEqual([]);
  await eventually(async () => {
    writeFileSync(path, sound);
    expect(await listOf(plant)).toMatchObject([{ id: backup }]);
  });
});

test("a version 1 image that is copied in is listed and served", async () => {
  const plant = await openPlant();
  const folder = folderOf(plant.config.dataDir);
  const fixture = new URL("../../../../packages/highway/test/transfer/version-1.kf2image", import.meta.url);
  mkdirSync(folder, { recursive: true });
  for (const name of ["20260105T080000Z.json", "mine.json", "cut.json.partial"])
    copyFileSync(fixture, join(folder, name));
  expect(await listOf(plant)).toMatchObject([{ id: "20260105T080000Z" }]);
  expect((await plant.get(`${PRESS}/backups/20260105T080000Z`)).body).toEqual(
    JSON.parse(readFileSync(fixture, "utf8")),
  );
  expect(["mine.json", "cut.json.partial"].map((name) => existsSync(join(folder, name)))).toEqual([
    true,
    false,
  ]);
});

test("an image that cannot be kept is still handed over, with a warning", async () => {
  const plant = await openPlant();
  writeFileSync(join(plant.config.dataDir, "backups"), "a file where the folder belongs");
  const job = await endOf(plant, await plant.post(`${PRESS}/uploads`, {}));
  expect(job).toMatchObject({
    state: "succeeded",
    result: { warnings: [expect.stringContaining("could not keep it")] },
  });
  expect(job.result.backup).toBeUndefined();
  expect((await plant.get(job.imageUrl)).body.format).toBe("kf2-image");
});

test("a PLC-4's backup is compared with the one before it of the same controller", async () => {
  const washer = createStation({ family: "plc4", number: 0o11, controllers: [1, 2] });
  const press = { number: "011", family: "plc4", programmable: true };
  const plant = await openFromFile({
    simulator: { stations: [washer] },
    port: { stations: { press } },
    tags: {},
  });
  async function backUpController(controller) {
    await plant.reload(() => Object.assign(press, { controller }));
    return backUp(plant);
  }
  const first = await backUpController(1);
  washer.memory[0x200]++;
  const second = await backUpController(2);
  const third = await backUpController(1);
  expect([first, second, third].map(({ programChanged }) => programChanged)).toEqual([false, false, true]);
  expect((await plant.get("/v1/journal?type=program")).body.entries).toMatchObject([
    { backup: third.backup, previous: first.backup },
  ]);
  expect((await plant.get(`${PRESS}/backups/${third.backup}/diff`)).body.before.id).toBe(first.backup);
});
