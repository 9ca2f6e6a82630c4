// What consumers and the journal itself get after a kill, a restore or a rename.
import { cpSync } from "node:fs";
import { join } from "node:path";
import Database from "libsql";
import { expect, test } from "vitest";
import { folderWith } from "../../../../test/support/folder.js";
import { LOCAL, PRESS } from "../api/helpers.js";
import { backUp, edit } from "../backups/helpers.js";
import { connect, EVENTS } from "../streams/helpers.js";
import { openFromFile } from "../support/from-file.js";
import { eventually, openGateway, openPlant } from "../support/gateway.js";
import { serveConfig, servePlant } from "../support/gateway-process.js";

const pageOf = async ({ get }, query = "") => (await get(`/v1/journal?${query}`)).body;

async function write({ put }, ...values) {
  for (const value of values) await put(`${PRESS}/data/N7:0`, { value });
}

test("a consumer that resumes by id misses nothing of a journal that was restored from a copy", async () => {
  const first = await openPlant();
  const reopen = (dataDir) => openGateway({ dataDir, ports: { line1: first.line1 } });
  await write(first, 1, 2);
  await first.gateway.close();
  const copy = folderWith({});
  cpSync(first.config.dataDir, copy, { recursive: true });
  const second = await reopen(first.config.dataDir);
  await write(second, 3, 4);
  const [, kept, , lost] = (await pageOf(second)).entries;
  await second.gateway.close();

  const restored = await reopen(copy);
  await write(restored, 5, 6, 7);
  const later = [5, 6, 7].map((value) => ({ value }));
  const gap = { after: 4, resumesAfter: 2, detail: expect.stringContaining("restored") };
  expect(await pageOf(restored, `after=${lost.id}`)).toMatchObject({ gap, entries: later });
  const known = await pageOf(restored, `after=${kept.id}`);
  expect([known.gap, known.entries]).toMatchObject([undefined, later]);
  expect(await pageOf(restored, "after=another-gateways-id")).toMatchObject({
    gap: { resumesAfter: 0 },
    entries: { length: 5 },
  });
  const socket = await connect(restored.url, `${EVENTS}?topics=write&after=${lost.id}`);
  await eventually(() => expect(socket.messages).toMatchObject([{ type: "gap", ...gap }, ...later]));
});

test("a copy of the whole dataDir, made after a kill, has every entry", async () => {
  const killed = await servePlant();
  await write(killed, 1, 2, 3);
  const { entries } = await pageOf(killed);
  await killed.stop("SIGKILL");
  const dataDir = folderWith({});
  cpSync(killed.config.dataDir, dataDir, { recursive: true });
  expect((await pageOf(await serveConfig({ ...killed.config, dataDir }))).entries).toEqual(entries);
});

test("a change of program that a kill kept out of the journal is recorded at the next start, once", async () => {
  const plant = await openPlant();
  const { backup: previous } = await backUp(plant);
  edit(plant.press);
  const { backup } = await backUp(plant);
  await plant.gateway.close();
  // This is what a kill leaves just after the image has been kept.
  const { dataDir } = plant.config;
  const database = new Database(join(dataDir, "journal.db"));
  database.exec(
    "DELETE FROM entries WHERE seq > 3; UPDATE sqlite_sequence SET seq = 3; INSERT INTO unfinished VALUES (3)",
  );
  database.close();
  for (let start = 0; start < 2; start++) {
    const again = await openGateway({ dataDir, ports: { line1: plant.line1 } });
    await again.get(`${PRESS}/backups`);
    await eventually(async () =>
      expect((await pageOf(again, "type=program")).entries).toMatchObject([
        { station: "press", backup, previous },
      ]),
    );
    await again.gateway.close();
  }
});

test("renaming a port warns of its stranded table, and dataTableName brings the values back", async () => {
  const { put, get, reload } = await openFromFile({ tags: {}, port: { dataTable: { N7: 10 } } });
  await put(`${LOCAL}/data/N7:0`, { value: 1234 });
  const renamed = await reload((settings, line1) => Object.assign(settings, { ports: { cell: line1 } }));
  expect(renamed.body.warnings).toContainEqual(
    expect.stringMatching(/table of port line1 .* port cell .*dataTableName: line1/),
  );
  const kept = await reload((_, line1) => Object.assign(line1, { dataTableName: "line1" }));
  expect(kept.body.warnings.join()).not.toMatch(/table/);
  expect((await get("/v1/ports/cell/stations/local/data/N7:0")).body.value).toBe(1234);
  const twin = { transport: { type: "tcp", host: "127.0.0.1", port: 1 }, dataTable: { N7: 1 } };
  const refused = await reload(({ ports }) => Object.assign(ports, { line1: twin }));
  expect(refused.body.detail).toMatch(/also stores its data table as line1/);
});
