import { execFileSync } from "node:child_process";
import { once } from "node:events";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { connect as connectTls } from "node:tls";
import { expect, onTestFinished, test, vi } from "vitest";
import { folderWith } from "../../../../test/support/folder.js";
import { launch } from "../../../../test/support/process.js";
import { requireProgram } from "../../../../test/support/program.js";
import { TagCatalog } from "../../src/config/index.js";
import { followTags } from "../../src/core/feeds/tag-feeds.js";
import { loadInWorker } from "../../src/core/reload/load.js";
import { df1Client } from "../bridges/helpers.js";
import { startBroker } from "../mqtt/broker.js";
import { connect } from "../streams/helpers.js";
import { openFromFile, tagAt } from "../support/from-file.js";
import { eventually, item, STATIONS, simulatedLine } from "../support/gateway.js";
import { servePlant } from "../support/gateway-process.js";
import { dropRepliesTo, executed, LOCAL, OVEN, PRESS, portState, WORD_WRITE } from "./helpers.js";

const keyOf = (name, role) => ({ name, key: name.repeat(12), role });
const as = ({ key }) => ({ headers: { authorization: `Bearer ${key}` } });

async function subscribe(url, items) {
  const socket = await connect(url, "/v1/values");
  socket.send({ type: "subscribe", id: 1, items, intervalMs: 20 });
  const results = () => socket.messages.flatMap((message) => message.results ?? []);
  const reaches = (result) => eventually(() => expect(results().at(-1)).toMatchObject(result));
  await reaches({ quality: "good" });
  return { results, reaches };
}

test.each(["full", "half"])(
  "in %s-duplex, stations and tags are added while the line and its subscriptions go on",
  async (duplex) => {
    const isHalf = duplex === "half";
    const stations = { press: { number: "011", family: "plc5" } };
    const plant = await openFromFile({
      simulator: { duplex, multidrop: isHalf },
      port: { link: { duplex }, stations },
    });
    const { url, get, put, reload, press, gateway } = plant;
    const { results, reaches } = await subscribe(url, [{ tag: "count" }]);
    const events = await connect(url, "/v1/ports/line1/events?topics=link,config");
    const { highway } = gateway.plant.ports[0];
    const { body } = await reload((settings, line1) => {
      line1.stations.oven = { number: "012", family: "plc2" };
      line1.stations.press.writable = ["N7"];
      line1.dataTable = { N7: 5 };
      settings.tags.zone = { ...tagAt("020"), station: "oven" };
      settings.http.port = 1;
    });
    const changes = [
      { key: "ports.line1.stations.press.writable", change: "changed" },
      { key: "ports.line1.stations.oven", change: "added" },
      { key: "ports.line1.dataTable.N7", change: "added" },
      { key: "tags.zone", change: "added" },
    ];
    expect(body).toEqual({
      changes: expect.arrayContaining(changes),
      total: 4,
      needsRestart: ["http.port"],
      warnings: [],
    });
    expect((await get("/v1/tags/zone")).body.quality).toBe("good");
    expect((await put(`${LOCAL}/data/N7:4`, { value: 1 })).body.outcome).toBe("written");
    expect((await put("/v1/tags/count", { value: 9 })).body.outcome).toBe("written");
    await reaches({ value: 9 });
    expect(results().map(({ quality }) => quality)).toEqual(["good", "good"]);
    expect([gateway.plant.ports[0].highway === highway, press.get("N7:1")]).toEqual([true, 9]);
    expect(events.messages).toMatchObject([
      { type: "link" },
      { type: "config", total: 4, needsRestart: ["http.port"] },
    ]);
  },
);

test("a config with faults changes nothing, reports them all, and shows as different on the disk", async () => {
  const { get, reload, file } = await openFromFile();
  expect((await get("/v1/config")).body).toMatchObject({ file, changedOnDisk: [] });
  const { body } = await reload((settings, line1) => {
    delete settings.tags.count;
    settings.tags.broken = tagAt("Q9");
    line1.window = 0;
  });
  expect(body).toMatchObject({
    status: 422,
    code: "bad-config",
    faults: [{ key: "ports.line1.window" }, { key: "tags.broken" }],
  });
  expect((await get("/v1/tags/count")).body.quality).toBe("good");
  expect((await get("/v1/config")).body.changedOnDisk).toEqual([file]);
  expect((await get("/v1/journal")).body.entries).toEqual([]);
});

test("a subscribed tag follows its address, is bad while it is removed, and comes back", async () => {
  const { url, reload, press } = await openFromFile();
  press.set("N7:2", 22);
  const { results, reaches } = await subscribe(url, [{ tag: "count" }]);
  await reload(({ tags }) => Object.assign(tags.count, { address: "N7:2" }));
  press.set("N7:1", 11);
  await reaches({ address: "N7:2", value: 22 });
  await reload(({ tags }) => delete tags.count);
  await reaches({ quality: "bad", error: { code: "unknown-tag" } });
  await reload(({ tags }) => Object.assign(tags, { count: tagAt("N7:2") }));
  await reaches({ value: 22 });
  expect(results().map(({ value }) => value)).not.toContain(11);
});

test("a subscription follows its port to another line, and is bad once the port is gone", async () => {
  const { url, reload, get } = await openFromFile();
  const other = simulatedLine();
  other.press.set("N7:1", 77);
  const { port } = await other.simulator.listen();
  const { reaches } = await subscribe(url, [item("N7:1")]);
  await reload((_, line1) => Object.assign(line1.transport, { port }));
  await reaches({ value: 77 });
  await reload((settings, line1) => Object.assign(settings, { ports: { line2: line1 }, tags: {} }));
  await reaches({ quality: "bad", error: { code: "unknown-port" } });
  expect((await get("/v1/ports/line2/stations/press/data/N7:1")).body.value).toBe(77);
  expect((await get("/metrics")).body).toMatch(
    /kf2_command_duration_seconds_count{port="line2",station="press"}/,
  );
});

const [ADMIN, MES] = [keyOf("ad", "program"), keyOf("me", "write")];

test.each([
  ["writable is narrowed", (_, { stations }) => Object.assign(stations.press, { writable: ["N7:0"] })],
  ["its key's role is lowered", ({ apiKeys }) => Object.assign(apiKeys[1], { role: "read" })],
  ["its key is removed", ({ apiKeys }) => apiKeys.pop()],
  ["its tag moves", ({ tags }) => Object.assign(tags.count, { address: "N7:2" })],
  ["its station gets another number", (_, { stations }) => Object.assign(stations.press, { number: "013" })],
  [
    "its line is reopened",
    (_, line1) => Object.assign(line1, { window: 2 }),
    { status: 503, code: "port-down", detail: expect.stringContaining("reopened") },
  ],
])("a waiting write is not sent once %s", async (_what, edit, refusal = { status: 403 }) => {
  const port = { replyTimeoutMs: 60_000, requestTimeoutMs: 60_000 };
  const { put, get, reload, simulator } = await openFromFile({
    apiKeys: structuredClone([ADMIN, MES]),
    port,
  });
  await eventually(async () => expect((await get(`${PRESS}/data/N7:0`, as(ADMIN))).status).toBe(200));
  dropRepliesTo(simulator, WORD_WRITE);
  put(`${PRESS}/data/N7:0`, { value: 1 }, as(ADMIN)).catch(() => undefined);
  await eventually(() => expect(executed(simulator, WORD_WRITE)).toHaveLength(1));
  const waiting = put("/v1/tags/count", { value: 2 }, as(MES));
  await eventually(async () => expect((await get("/v1/ports/line1", as(ADMIN))).body.waiting.writes).toBe(1));
  expect((await reload(edit, as(ADMIN))).status).toBe(200);
  expect((await waiting).body).toMatchObject({ ...refusal, outcome: "not-sent" });
  expect(executed(simulator, WORD_WRITE)).toHaveLength(1);
  await simulator.close();
});

test("new keys apply at once, and close the streams of those who have none", async () => {
  const { url, get, reload } = await openFromFile();
  const stream = await connect(url, "/v1/values");
  const closed = once(stream.socket, "close");
  await reload((settings) => Object.assign(settings, { apiKeys: [ADMIN, MES] }));
  expect((await closed)[0]).toBe(1008);
  expect([(await get("/v1/ports")).status, (await get("/v1/ports", as(MES))).status]).toEqual([401, 200]);
  expect((await reload(undefined, as(MES))).status).toBe(403);
});

test("a reload is refused during a transfer", async () => {
  const plant = await openFromFile({ simulator: { latencyMs: 500 } });
  await portState(plant, "up");
  await plant.post(`${OVEN}/uploads`, { confirm: "oven" });
  const { body } = await plant.reload((_, { stations }) => delete stations.oven);
  expect(body).toMatchObject({ status: 409, code: "transfer-in-progress" });
  expect((await plant.get(`${STATIONS}/oven`)).status).toBe(200);
});

test("a bridge that is unchanged keeps its clients, and one that is narrowed loses them", async () => {
  const bridges = ["one", "two"].map((name) => ({ name, type: "df1", port: 0, role: "write" }));
  const { get, reload } = await openFromFile({ port: { bridges } });
  const [one, two] = await Promise.all(
    (await get("/v1/ports/line1")).body.bridges.map(({ address }) => df1Client(address)),
  );
  const closed = once(two.socket, "close");
  await reload(() => Object.assign(bridges[1], { role: "read" }));
  await closed;
  expect(await one.ask("09 05 06 00 01 00 00 AB")).toBe("05 09 46 00 01 00 AB");
  expect((await get("/v1/ports/line1")).body.bridges).toMatchObject([
    { role: "write" },
    { role: "read", state: "up" },
  ]);
});

test("a write that a client sends again, after a reload has cut it off, is executed once", async () => {
  const bridge = { name: "one", type: "df1", port: 0, role: "write" };
  const { get, reload, simulator } = await openFromFile({ port: { bridges: [bridge] } });
  async function write() {
    const client = await df1Client((await get("/v1/ports/line1")).body.bridges[0].address, { acks: false });
    return client.ask("09 05 0F 00 02 00 00 00 00 01 00 06 07 01 2A 00");
  }
  expect(await write()).toBe("05 09 4F 00 02 00");
  await reload(() => Object.assign(bridge, { allow: ["127.0.0.1"] }));
  expect(await write()).toBe("05 09 4F 00 02 00");
  expect(executed(simulator, WORD_WRITE)).toHaveLength(1);
});

test("MQTT starts with a reload, and publishes the tags that later ones add and remove", async () => {
  const broker = await startBroker();
  const live = await broker.watch();
  const { reload } = await openFromFile();
  await reload((settings) => Object.assign(settings, { mqtt: { url: broker.url } }));
  await eventually(() => expect(live.on("kf2/tags/count")).toMatchObject([{ quality: "good" }]));
  await reload((settings) => Object.assign(settings, { tags: { speed: tagAt("N7:2") } }));
  await eventually(() => expect(live.on("kf2/tags/speed")).toMatchObject([{ quality: "good" }]));
  expect(live.on("kf2/tags/count")).toMatchObject([{ quality: "good" }, { quality: "bad" }]);
  // Topics tell upper case from lower, although tag names do not.
  await reload((settings) => Object.assign(settings, { tags: { Speed: tagAt("N7:2") } }));
  await eventually(() => expect(live.on("kf2/tags/Speed")).toMatchObject([{ quality: "good" }]));
  expect(live.on("kf2/tags/speed")).toMatchObject([{ quality: "good" }, { quality: "bad" }]);
});

test("a renewed certificate is served after a reload", async () => {
  const folder = folderWith({});
  const issue = (name) => {
    const request =
      "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes -keyout key.pem -out cert.pem";
    execFileSync(requireProgram("openssl"), [...request.split(" "), "-subj", `/CN=${name}`], {
      cwd: folder,
      stdio: "ignore",
    });
  };
  issue("old");
  const { gateway } = await openFromFile(
    { http: { port: 0, tls: { cert: "cert.pem", key: "key.pem" } } },
    folder,
  );
  issue("localhost");
  expect((await gateway.reload()).changes.map(({ key }) => key)).toEqual(["http.tls.cert", "http.tls.key"]);
  const ca = readFileSync(join(folder, "cert.pem"));
  const socket = connectTls({
    host: "127.0.0.1",
    port: Number(new URL(gateway.url).port),
    servername: "localhost",
    ca,
  });
  await once(socket, "secureConnect");
  expect(socket.getPeerCertificate().subject.CN).toBe("localhost");
  socket.destroy();
});

test("SIGHUP and kf2 reload apply the file to a running kf2 serve", async () => {
  const { url, child, config, file, prints, get } = await servePlant();
  const save = (tags) => writeFileSync(file, JSON.stringify({ ...config, tags }));
  const reload = () => launch(process.execPath, ["dist/kf2.js", "reload", "--url", url]).ended;
  save({ count: tagAt("N7:1") });
  child.kill("SIGHUP");
  await prints(/Reloaded the config: 1 change/);
  expect((await get("/v1/tags/count")).body.quality).toBe("good");
  save({ speed: tagAt("N7:2") });
  expect(await reload()).toMatchObject({
    code: 0,
    stdout: "added    tags.speed\nremoved  tags.count\nReloaded, with 2 changes.\n",
  });
  save({ speed: tagAt("Q7:2") });
  expect(await reload()).toMatchObject({
    code: 2,
    stderr: expect.stringMatching(/nothing has changed.*\n.*tags\.speed/),
  });
});

test("when a station is replaced, all who subscribe to one of its files are served again", async () => {
  const { url, reload, press } = await openFromFile();
  const subscribers = [await subscribe(url, [item("N7:1")]), await subscribe(url, [item("N7:2")])];
  await reload((_, line1) => Object.assign(line1.stations.press, { floatOrder: "low-first" }));
  press.set("N7:1", [77, 77]);
  for (const { reaches } of subscribers) await reaches({ quality: "good", value: 77 });
});

test("a long subscription follows a moved tag to its last item, and turns bad when that is removed", async () => {
  const { url, press, reload } = await openFromFile();
  press.set("N7:1", [1, 2]);
  const socket = await connect(url);
  socket.subscribe(Array(9000).fill({ tag: "count" }), { intervalMs: 60_000 });
  const latest = () => [...new Map(socket.results().map((result) => [result.index, result])).values()];
  const valuesAt = (address) => latest().filter((result) => result.address === address && result.value);
  await eventually(() => expect(valuesAt("N7:1")).toHaveLength(9000));
  await reload(({ tags }) => Object.assign(tags, { count: tagAt("N7:2") }));
  await eventually(() => expect(valuesAt("N7:2")).toHaveLength(9000));

  await reload(({ tags }) => delete tags.count);
  await eventually(() =>
    expect(new Set(latest().map(({ error }) => error?.code))).toEqual(new Set(["unknown-tag"])),
  );
});

test("a reload cannot lengthen subscribed tags beyond the limit on elements", async () => {
  const { url, reload } = await openFromFile();
  const socket = await connect(url);
  socket.subscribe(Array(2600).fill({ tag: "count" }), { intervalMs: 60_000 });
  await eventually(() => expect(socket.results()).toHaveLength(2600));
  await reload(({ tags }) => Object.assign(tags, { count: tagAt("N7:0", { count: 100 }) }));
  const refused = () => socket.results().filter(({ error }) => error?.code === "too-many-items");
  await eventually(() => expect(refused()).toHaveLength(102));

  // Once there is room, whoever subscribes again is served.
  const short = await connect(url);
  await reload(({ tags }) => Object.assign(tags, { count: tagAt("N7:0"), other: tagAt("N7:0") }));
  short.subscribe([{ tag: "other" }]);
  await eventually(() => expect(short.seen()).toEqual([0]));
  const long = tagAt("N7:0", { count: 100 });
  await reload(({ tags }) => Object.assign(tags, { count: long, other: long }));
  await eventually(() => expect(short.seen().at(-1)).toBe("bad"));
  socket.send({ type: "unsubscribe", id: 1 });
  socket.send({ type: "ping" });
  await eventually(() => expect(socket.ofType("pong")).toHaveLength(1));
  short.subscribe([{ tag: "other" }]);
  await eventually(() => expect(short.seen().at(-1)).toHaveLength(100));
});

test("a tag's new spelling is reported after the end of its old one, and a removed tag can come back", async () => {
  const others = Object.fromEntries(Array.from({ length: 600 }, (_, n) => [`t${n}`, tagAt("N7:1")]));
  const { gateway, reload } = await openFromFile({ tags: { ...others, count: tagAt("N7:1") } });
  const news = [];
  const signal = new AbortController().signal;
  const note = (tag, { quality }) => /count/i.test(tag) && news.push(`${tag} ${quality}`);
  // Other long work, behind which the move has to wait.
  gateway.plant.on("reloaded", (follow) => follow(Array(1e6).values()));
  await followTags(gateway.plant, { owner: ["test"], signal }, note);
  await eventually(() => expect(news).toEqual(["count good"]));
  for (const [from, to] of [
    ["count", "Count"],
    ["Count", "count"],
  ]) {
    news.length = 0;
    await reload((settings) => Object.assign(settings, { tags: { ...others, [to]: tagAt("N7:1") } }));
    await eventually(() => expect(news).toEqual([`${from} bad`, `${to} good`]));
  }
});

test("a subscribed float follows its station's new word order", async () => {
  const { url, press, get, reload } = await openFromFile();
  press.set("F8:0", 1.1);
  const { results, reaches } = await subscribe(url, [item("F8:0")]);
  await reload((_, { stations }) => Object.assign(stations.press, { floatOrder: "low-first" }));
  const { value } = (await get(`${PRESS}/data/F8:0`)).body;
  expect(value).not.toBe(results()[0].value);
  await reaches({ value });
});

test("a reload renews neither a rate limit nor a lockout, and a changed limit applies at once", async () => {
  const [admin, mes, hmi] = [keyOf("admin", "program"), keyOf("mes", "read"), keyOf("hmi", "read")];
  const limit = (max) => ({ max, windowMs: 600_000 });
  const http = { port: 0, rateLimit: limit(3), failedKeyLimit: limit(2) };
  const { get, reload } = await openFromFile({ apiKeys: [admin, mes, hmi], http });
  const statusFor = async (key) => (await get("/v1/ports", as(key))).status;
  const statusesFor = async (keys) => {
    const statuses = [];
    for (const key of keys) statuses.push(await statusFor(key));
    return statuses;
  };
  const wrong = keyOf("wrong");
  expect(await statusesFor([admin, mes, mes, mes, mes])).toEqual([200, 200, 200, 200, 429]);
  expect(await statusesFor([wrong, wrong, wrong, hmi])).toEqual([401, 401, 429, 429]);

  expect((await reload(undefined, as(admin))).status).toBe(200);
  expect(await statusesFor([mes, wrong, hmi])).toEqual([429, 429, 429]);

  const loosen = () =>
    Object.assign(http, { rateLimit: limit(100), failedKeyLimit: { max: 2, windowMs: 1 } });
  expect((await reload(loosen, as(admin))).status).toBe(200);
  expect(await statusesFor([mes, hmi])).toEqual([200, 200]);
});

test("whatever a reload changes about a tag's value reaches WebSocket, MQTT and history", async () => {
  const broker = await startBroker();
  const live = await broker.watch();
  const always = { history: true, scanRateMs: 20 };
  const { url, get, reload, press } = await openFromFile({
    mqtt: { url: broker.url },
    tags: { count: tagAt("N7:0", { ...always, count: 2 }) },
  });
  press.set("N7:0", [1, 2, 3, -4]);
  const { reaches } = await subscribe(url, [{ tag: "count" }]);
  for (const [settings, value] of [
    [{ count: 2 }, [1, 2]],
    [{ count: 4 }, [1, 2, 3, -4]],
    [{ count: 4, as: "uint16" }, [1, 2, 3, 65_532]],
    [{ count: 1 }, [1]],
    [{}, 1],
    [{ scale: 2 }, 2],
    [{ scale: 2, units: "bar" }, 2],
  ]) {
    const change = ({ tags }) => (tags.count = tagAt("N7:0", { ...always, ...settings }));
    expect((await reload(change)).status).toBe(200);
    const result = { value, ...(settings.units && { units: settings.units }) };
    await reaches(result);
    await eventually(() => expect(live.last("kf2/tags/count")).toMatchObject(result));
    await eventually(async () =>
      expect((await get("/v1/tags/count/history")).body.points.at(-1)?.value).toEqual(value),
    );
  }
});

test("loading a config is given up after two minutes", async () => {
  vi.useFakeTimers({ toFake: ["setTimeout", "clearTimeout"] });
  onTestFinished(() => void vi.useRealTimers());
  const loading = loadInWorker(
    join(folderWith({}), "kf2.json"),
    new TagCatalog([]),
    new AbortController().signal,
  );
  vi.advanceTimersByTime(120_000);
  await expect(loading).rejects.toThrow(/took more than 120 s/);
});

test("a reload that a stop cuts short does not blame the config", async () => {
  const { gateway } = await openFromFile();
  const refused = expect(gateway.reload()).rejects.toMatchObject({ code: "shutting-down" });
  await gateway.close();
  await refused;
});

test("a reload that does not fit in the heap is refused, and the gateway goes on", async () => {
  const { config, file, get, post } = await servePlant({ env: { NODE_OPTIONS: "--max-old-space-size=96" } });
  const reload = async (count, tag) => {
    const tags = Object.fromEntries(Array.from({ length: count }, (_, n) => [`t${n}`, tag]));
    writeFileSync(file, JSON.stringify({ ...config, tags }));
    return (await post("/v1/config/reload")).body.detail;
  };
  expect(await reload(2000, tagAt("N7:0[1000]", { history: true }))).toMatch(/tags: .* at least 305 MB/);
  expect(await reload(100_000, tagAt("N7:0"))).toMatch(/too large to load in Node's heap/);
  expect((await get(`${PRESS}/data/N7:1`)).body.quality).toBe("good");
}, 120_000);
