// History through the API of a real gateway.
import { readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { expect, onTestFinished, test, vi } from "vitest";
import { faultyDisk } from "../../../../test/support/faulty-disk.js";
import { folderWith } from "../../../../test/support/folder.js";
import { succeed } from "../../../../test/support/process.js";
import { eventually, item, openPlant, simulatedLine } from "../support/gateway.js";
import { serveConfig } from "../support/gateway-process.js";

const TAGS = { count: item("N7:0", { history: true, scanRateMs: 20 }), plain: item("N7:1") };
const HISTORY = "/v1/tags/count/history";

const pointsOf = async ({ get }, query = "") => (await get(HISTORY + query)).body.points;
const valuesOf = async (...query) => (await pointsOf(...query)).map(({ value = "bad" }) => value);
/** On a loaded machine the gateway may stand still at any time, which adds a bad point and repeats a value. */
const changesOf = (values) =>
  values.filter((value) => value !== "bad").filter((value, n, all) => value !== all[n - 1]);
const faultMetric = async ({ get }) => /^kf2_history_fault (\d)/m.exec((await get("/metrics")).body)?.[1];

async function record(gateway, press, value) {
  press.set("N7:0", value);
  await eventually(async () => expect((await valuesOf(gateway)).at(-1)).toBe(value));
}

async function serveTags(tags = TAGS, env = {}) {
  const { simulator, press, port } = simulatedLine();
  const { host, port: number } = await simulator.listen();
  const ports = { line1: { ...port, transport: { type: "tcp", host, port: number } } };
  return {
    press,
    gateway: await serveConfig({ dataDir: folderWith({}), http: { port: 0 }, ports, tags }, env),
  };
}

test("changes and outages of the line are stored, and a steady value shows in any range", async () => {
  const plant = await openPlant({ tags: TAGS });
  const { press, simulator, get } = plant;
  for (const value of [0, 5, -7]) await record(plant, press, value);
  expect(changesOf(await valuesOf(plant))).toEqual([0, 5, -7]);
  await eventually(async () => {
    const since = new Date().toISOString();
    expect(await pointsOf(plant, `?since=${since}`)).toEqual([
      { timestamp: since, quality: "good", value: -7, carried: true },
    ]);
  });
  await simulator.close();
  await eventually(async () => expect((await valuesOf(plant)).slice(-2)).toEqual([-7, "bad"]));

  const csv = await get(`${HISTORY}?format=csv&maxPoints=2`);
  expect(csv.body).toMatch(/^timestamp,quality,value\r\n.*Z,good,5\r\n.*Z,good,-7\r\n$/);
  expect(csv.headers.get("kf2-thinned")).toBe("true");
  expect((await get("/v1/tags?search=count")).body.tags[0].history).toBe(true);
  expect((await get("/v1/tags/plain/history")).body).toMatchObject({ status: 404, code: "no-history" });
  for (const query of ["since=today", "maxPoints=0", "format=xls", "since=2026-02-01&until=2026-01-01"])
    expect((await get(`${HISTORY}?${query}`)).status).toBe(400);
});

test("the gap of a line that goes silent starts when the next reading was due", async () => {
  const plant = await openPlant({ tags: TAGS, port: { replyTimeoutMs: 2000 } });
  await record(plant, plant.press, 5);
  plant.simulator.interceptMessage = () => undefined;
  const silentAt = Date.now();
  await eventually(async () => expect((await valuesOf(plant)).at(-1)).toBe("bad"));
  // A reply that was already on its way may still have come.
  expect(Date.parse((await pointsOf(plant)).at(-1).timestamp)).toBeLessThan(silentAt + 1000);
});

test("a step of the clock, forward and back, erases nothing and leaves no flat line", async () => {
  const plant = await openPlant({ tags: TAGS });
  await record(plant, plant.press, 0);
  const realNow = Date.now;
  const ahead = vi.spyOn(Date, "now").mockImplementation(() => realNow() + 100 * 86_400_000);
  onTestFinished(() => ahead.mockRestore());
  await record(plant, plant.press, 1);
  ahead.mockRestore();
  await record(plant, plant.press, 2);
  const all = await valuesOf(plant, "?since=2000-01-01&until=2200-01-01");
  expect(all.join(" ")).toMatch(/^0 bad .*2 .*1 bad$/);
});

test("a damaged file stops only the history, which starts again once the file is moved away", async () => {
  const dataDir = folderWith({ "history.db": "not a database, ".repeat(500) });
  const plant = await openPlant({ tags: TAGS, dataDir });
  await eventually(async () => expect(await faultMetric(plant)).toBe("1"));
  expect((await plant.get(HISTORY)).body).toMatchObject({ status: 503, code: "history-damaged" });
  expect(plant.logs.filter(({ code }) => code === "history-damaged")).toHaveLength(1);
  await eventually(async () =>
    expect((await plant.put("/v1/tags/count", { value: 3 })).body.outcome).toBe("written"),
  );
  expect((await plant.get("/v1/journal")).body.entries.at(-1).outcome).toBe("written");
  rmSync(join(dataDir, "history.db"));
  await record(plant, plant.press, 3);
  expect(await faultMetric(plant)).toBe("0");
});

test("a kill keeps all that was shown, and the time until the restart is bad", async () => {
  let { press, gateway } = await serveTags();
  await record(gateway, press, 0);
  for (const value of [1, 2]) {
    await record(gateway, press, value);
    const shown = await pointsOf(gateway);
    await gateway.stop("SIGKILL");
    const killedAt = Date.now();
    gateway = await serveConfig(gateway.config);
    await record(gateway, press, value);
    const points = await pointsOf(gateway);
    expect(points.slice(0, shown.length)).toEqual(shown);
    expect(points[shown.length].quality).toBe("bad");
    expect(Date.parse(points[shown.length].timestamp)).toBeLessThanOrEqual(killedAt + 1);
  }
}, 120_000);

test("changes reach the disk with nobody asking for them", async () => {
  const { press, gateway } = await serveTags();
  await record(gateway, press, 0);
  press.set("N7:0", 23_456);
  const log = join(gateway.config.dataDir, "history.db-wal");
  await eventually(() => expect(readFileSync(log, "latin1")).toContain("23456]"));
  await gateway.stop("SIGKILL");
  press.set("N7:0", 0);
  expect(await valuesOf(await serveConfig(gateway.config))).toContain(23_456);
}, 120_000);

test("the time for which the process was stopped is bad", async () => {
  const { press, gateway } = await serveTags();
  await record(gateway, press, 4);
  gateway.child.kill("SIGSTOP");
  await sleep(1000);
  const during = new Date().toISOString();
  await sleep(2000);
  gateway.child.kill("SIGCONT");
  expect((await valuesOf(gateway, `?since=${during}`))[0]).toBe("bad");
  await record(gateway, press, 4);
}, 120_000);

test("a full disk leaves a bad point and a log line, and recording resumes by itself", async () => {
  const disk = faultyDisk();
  const { press, gateway } = await serveTags(TAGS, disk.env);
  await record(gateway, press, 1);
  disk.set({ isFull: true });
  await gateway.prints(/history-full/);
  expect(await faultMetric(gateway)).toBe("1");
  expect((await gateway.get("/v1/tags/count")).body.value).toBe(1);
  expect((await valuesOf(gateway)).slice(-2)).toEqual([1, "bad"]);
  disk.set();
  await record(gateway, press, 1);
  await gateway.prints(/The history works again/);
}, 120_000);

test("there is no history file until a reload adds a history tag, and kf2 history prints it", async () => {
  const { press, gateway } = await serveTags({ count: item("N7:0") });
  const { config, file, url } = gateway;
  expect(readdirSync(config.dataDir).filter((name) => name.startsWith("history"))).toEqual([]);
  writeFileSync(join(file, "../tags.csv"), "Name,Address,History\ncount,N7:0,yes\n");
  const tagFiles = [{ path: "tags.csv", port: "line1", station: "press" }];
  writeFileSync(file, JSON.stringify({ ...config, tags: {}, tagFiles, history: { maxAgeDays: 7 } }));
  expect((await gateway.post("/v1/config/reload")).body.needsRestart).toEqual([]);
  await record(gateway, press, 12);
  const kf2 = (...args) =>
    succeed(process.execPath, ["dist/kf2.js", "history", "count", "--url", url, ...args]);
  expect(await kf2("--since", "5m")).toMatch(/^\d{4}-\d\d-\d\d [\d:.]{12} {2}12$/m);
  expect(await kf2("--csv")).toMatch(/^\uFEFFtimestamp,quality,value\r\n.*Z,good,12\r\n/s);
}, 120_000);
