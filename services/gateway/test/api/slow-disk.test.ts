// A gateway in a process of its own, on a disk that stalls or is full.
import { once } from "node:events";
import { writeFileSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { expect, test } from "vitest";
import { faultyDisk } from "../../../../test/support/faulty-disk.js";
import { folderWith } from "../../../../test/support/folder.js";
import { df1Client } from "../bridges/helpers.js";
import { connect, EVENTS } from "../streams/helpers.js";
import { eventually, item } from "../support/gateway.js";
import { serveConfig, servePlant } from "../support/gateway-process.js";
import { executed, LOCAL, openSocket, PRESS, portState, WORD_WRITE, withKey } from "./helpers.js";

const N7 = `${PRESS}/data/N7:0`;
const COUNT = `${LOCAL}/data/020`;
const STALLED = { syncMs: 600_000 };

async function serveOnFaultyDisk(port = {}) {
  const disk = faultyDisk();
  const plant = await servePlant({ env: disk.env, port });
  await portState(plant, "up");
  const outcomes = async () => (await plant.get("/v1/journal")).body.entries.map(({ outcome }) => outcome);
  return { ...plant, disk, outcomes };
}

test("a stalled disk holds up no read, and a write that runs out of time on it is never sent", async () => {
  const { get, put, disk, simulator, outcomes } = await serveOnFaultyDisk({ requestTimeoutMs: 1500 });
  disk.set(STALLED);
  const writes = [put(N7, { value: 1 }), put(COUNT, { value: 1 })];
  expect((await get(N7)).body.quality).toBe("good");
  for (const { body } of await Promise.all(writes)) {
    expect(body).toMatchObject({ code: "journal-unavailable", outcome: "not-sent" });
  }
  disk.set();
  await eventually(async () => expect(await outcomes()).toEqual(["not-sent", "not-sent"]));
  expect(executed(simulator, WORD_WRITE)).toEqual([]);
  expect((await get(COUNT)).body.value).toBe(0);
});

test("news of a reload does not wait for a full disk, and its entry is written when it can be", async () => {
  const { url, get, post, put, disk, config, file } = await serveOnFaultyDisk();
  const socket = await connect(url, `${EVENTS}?topics=reload,config`);
  disk.set({ isFull: true });
  writeFileSync(file, JSON.stringify({ ...config, tags: { count: item("N7:1") } }));
  expect((await post("/v1/config/reload")).body.total).toBe(1);
  const answeredAt = new Date().toISOString();
  await eventually(() => expect(socket.messages).toMatchObject([{ type: "reload" }]));
  disk.set();
  await put(N7, { value: 1 });
  await eventually(() =>
    expect(socket.messages).toMatchObject([{ type: "reload" }, { type: "config", total: 1 }]),
  );
  expect((await get("/v1/journal?type=config")).body.entries[0].timestamp <= answeredAt).toBe(true);
});

test("a write whose caller leaves during a stall is never sent", async () => {
  const { get, put, disk, simulator, outcomes } = await serveOnFaultyDisk({ requestTimeoutMs: 60_000 });
  disk.set(STALLED);
  await expect(put(N7, { value: 1 }, { signal: AbortSignal.timeout(1000) })).rejects.toThrow();
  await get(N7);
  disk.set();
  expect((await put(`${PRESS}/data/N7:1`, { value: 2 })).body.outcome).toBe("written");
  expect((await outcomes()).slice(0, -1)).not.toContain("written");
  expect(executed(simulator, WORD_WRITE)).toHaveLength(1);
});

test("a stop during a stall keeps a bridged write in the journal, and neither it nor its late copy is sent", async () => {
  const bridges = [{ name: "laptop", type: "df1", role: "write", port: 0 }];
  const plant = await serveOnFaultyDisk({ requestTimeoutMs: 1000, bridges });
  const { address } = (await plant.get("/v1/ports/line1")).body.bridges[0];
  const write = "09 05 0F 00 02 00 00 00 00 01 00 06 07 05 01 00";
  plant.disk.set(STALLED);
  const first = await df1Client(address, { acks: false });
  await first.ask(write);
  first.socket.destroy();
  // The copy has the deadline of the first, which has passed, so it is answered at once and gets no entry.
  expect(await (await df1Client(address)).ask(write)).toBe("05 09 4F 05 02 00");
  const stopped = plant.stop();
  await sleep(1000);
  plant.disk.set();
  await stopped;
  const { entries } = (await (await serveConfig(plant.config)).get("/v1/journal")).body;
  // It is unknown if the journal has closed before the disk is back, as it has unless the machine is busy.
  expect(entries.map(({ outcome }) => outcome)).toEqual([expect.toBeOneOf(["unknown", "not-sent"])]);
  expect(executed(plant.simulator, WORD_WRITE)).toEqual([]);
});

test("a repeat that cannot be looked up is not told not-sent", async () => {
  const { put, disk, simulator } = await serveOnFaultyDisk({ requestTimeoutMs: 1500 });
  const write = () => put(N7, { value: 1 }, withKey("order-1"));
  expect((await write()).body.outcome).toBe("written");
  disk.set(STALLED);
  await put(N7, { value: 2 });
  const { body, headers } = await write();
  expect([body.outcome, headers.get("retry-after")]).toEqual(["unknown", null]);
  disk.set();
  await eventually(async () => expect((await write()).body.outcome).toBe("written"));
  expect(executed(simulator, WORD_WRITE)).toHaveLength(1);
});

test("a PLC gets its reply only once its message is on the disk", async () => {
  const { get, disk, report } = await serveOnFaultyDisk();
  disk.set(STALLED);
  const reply = report("07");
  expect(await Promise.race([reply, sleep(500, "waiting")])).toBe("waiting");
  expect((await get(COUNT)).body.value).toBe(0);
  disk.set();
  expect(await reply).toBe(0);
  expect((await get(COUNT)).body.value).toBe(7);
});

test("a write that waited out its time while the process was stopped is not sent", async () => {
  const { url, child, simulator } = await serveOnFaultyDisk({ requestTimeoutMs: 1000 });
  const socket = await openSocket(url);
  child.kill("SIGSTOP");
  const head = "host: localhost\r\ncontent-type: application/json\r\ncontent-length: 11";
  socket.write(`PUT ${N7} HTTP/1.1\r\n${head}\r\n\r\n{"value":2}`);
  await sleep(1500);
  child.kill("SIGCONT");
  expect(String(await once(socket, "data"))).toMatch(/"timeout".*"not-sent"/s);
  expect(executed(simulator, WORD_WRITE)).toEqual([]);
});

test.each(["its journal", "no journal yet"])(
  "on a full disk with %s, the gateway starts and serves reads",
  async (kind) => {
    const first = await serveOnFaultyDisk();
    const { disk, config, simulator } = first;
    expect(await first.report("2A")).toBe(0);
    await first.stop();
    disk.set({ isFull: true });
    const hasJournal = kind === "its journal";
    const next = await serveConfig(hasJournal ? config : { ...config, dataDir: folderWith({}) }, disk.env);
    await portState(next, "up");
    expect((await next.get(N7)).body.quality).toBe("good");
    expect((await next.get(COUNT)).body.value).toBe(hasJournal ? 42 : 0);
    expect((await next.put(N7, { value: 1 }, withKey("a"))).body).toMatchObject({
      code: "journal-full",
      detail: expect.stringContaining("the disk is full"),
      outcome: "not-sent",
    });
    expect((await next.get("/readyz")).status).toBe(503);
    expect((await next.get("/v1/session")).body.journalFault.detail).toContain("the disk is full");
    expect(executed(simulator, WORD_WRITE)).toEqual([]);

    disk.set();
    expect((await next.put(N7, { value: 1 }, withKey("a"))).body.outcome).toBe("written");
  },
);

test("a table that a reload enlarges while the disk has stalled is enlarged once the disk is back", async () => {
  const { get, put, post, disk, config, file } = await serveOnFaultyDisk({ requestTimeoutMs: 1000 });
  disk.set(STALLED);
  await put(N7, { value: 1 });
  await eventually(async () => expect((await get("/v1/session")).body.journalFault).toBeDefined());
  config.ports.line1.dataTable = { plc2: 64 };
  writeFileSync(file, JSON.stringify(config));
  const reloading = post("/v1/config/reload");
  await eventually(async () => expect((await get("/v1/config")).body.changedOnDisk).toEqual([]));
  disk.set();
  expect((await reloading).status).toBe(200);
  await eventually(async () => expect((await get(`${LOCAL}/data/077`)).body.value).toBe(0));
});
