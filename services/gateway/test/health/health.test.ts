import { setTimeout as sleep } from "node:timers/promises";
import { expect, test } from "vitest";
import { endOf, executed, OVEN, onlyPress, openAllFamilies, PRESS } from "../api/helpers.js";
import { startBroker } from "../mqtt/broker.js";
import { connect, EVENTS } from "../streams/helpers.js";
import { eventually, item, openPlant, STATIONS, simulatedLine } from "../support/gateway.js";

const port = { heartbeatMs: 100, replyTimeoutMs: 2000 };
const healthOf = async ({ get }, path = PRESS) => (await get(path)).body.health;
const shows = (plant, expected, path) =>
  eventually(async () => expect(await healthOf(plant, path)).toMatchObject(expected));
const saying = (...patterns) => patterns.map((pattern) => expect.stringMatching(pattern));

test("every family is read soon after the start, and what it does not tell is left out", async () => {
  const { descriptions, stations } = await openAllFamilies();
  const configured = Object.fromEntries(
    descriptions.map(({ name, number, family }) => [name, { number, family }]),
  );
  const plant = await openPlant({
    simulator: { stations: Object.values(stations) },
    port: { heartbeatMs: 600_000, stations: configured },
  });
  const well = { faulted: false, problems: [], timestamp: expect.any(String) };
  await eventually(async () =>
    expect((await plant.get("/v1/ports")).body.ports[0].stations.map(({ health }) => health)).toEqual([
      { ...well, model: "PLC-5/40", mode: "remote-run", batteryLow: false, forces: false },
      { ...well, model: "PLC-2/30", mode: "run" },
      { ...well, model: "PLC-3", mode: "run" },
      {
        ...well,
        model: "SLC 5/04",
        mode: "remote-run",
        batteryLow: true,
        forces: false,
        problems: saying(/replace the battery/),
      },
      { ...well, model: "PLC-4" },
      { ...well, model: "1774-PLC", mode: "run" },
    ]),
  );
});

test("a fault, a low battery and forces reach the view, the events, the log, the metrics and MQTT, and clear", async () => {
  const broker = await startBroker();
  const live = await broker.watch();
  const plant = await openPlant({ port, mqtt: { url: broker.url } });
  const events = await connect(plant.url, `${EVENTS}?topics=health`);
  const lastEvent = () => events.messages.findLast(({ station }) => station === "press");
  plant.press.set("S:10", [1, 0x80, 20, 3, 17]);
  plant.press.set("S:1", 0x0300);
  const problems = saying(
    /fault code is 20, in program file 3 at rung 17/,
    /battery/,
    /installed and enabled/,
  );
  const ill = { faulted: true, batteryLow: true, forces: true, problems };
  await shows(plant, ill);
  await eventually(() =>
    expect([lastEvent(), live.last("kf2/health/line1/press")]).toMatchObject([ill, ill]),
  );
  const metrics = (await plant.get("/metrics")).body;
  for (const name of ["faulted", "battery_low", "forces"])
    expect(metrics).toContain(`kf2_station_${name}{port="line1",station="press"} 1`);
  expect(metrics).not.toContain('kf2_station_battery_low{port="line1",station="oven"}');

  plant.press.set("S:10", [2, 0]);
  plant.press.set("S:1", 0x0100);
  const well = { faulted: false, batteryLow: false, forces: false, problems: [] };
  await eventually(() =>
    expect([lastEvent(), live.last("kf2/health/line1/press")]).toMatchObject([well, well]),
  );
  expect(plant.logs.filter(({ problem }) => problem === "battery")).toHaveLength(1);
});

test("a station that is polled, and so gets no heartbeat, is still looked at", async () => {
  const plant = await openPlant({ port: { ...onlyPress(), heartbeatMs: 300 } });
  (await connect(plant.url)).subscribe([item("N7:0")], { intervalMs: 100 });
  await shows(plant, { mode: "remote-run", batteryLow: false });
  plant.press.keyswitch = "program";
  await shows(plant, { mode: "program" });
});

test("health that has not changed is no event", async () => {
  const plant = await openPlant({ port: { ...onlyPress(), ...port } });
  await shows(plant, { batteryLow: false });
  const events = await connect(plant.url, `${EVENTS}?topics=health`);
  const { length } = plant.simulator.executions;
  await eventually(() => expect(plant.simulator.executions.length).toBeGreaterThan(length + 12));
  expect(events.messages).toMatchObject([
    { type: "health", port: "line1", station: "press", mode: "remote-run" },
  ]);
});

test("what a station said is not shown once it, or its line, is lost", async () => {
  const plant = await openPlant({ port: { ...port, replyTimeoutMs: 500 } });
  await shows(plant, { batteryLow: false });
  const { execute } = plant.press;
  plant.press.execute = () => undefined;
  await eventually(async () =>
    expect(await healthOf(plant)).toEqual({ problems: saying(/stopped answering/) }),
  );
  expect((await plant.get("/metrics")).body).not.toContain(
    'kf2_station_faulted{port="line1",station="press"}',
  );
  plant.press.execute = execute;
  await shows(plant, { batteryLow: false, problems: [] });
  const events = await connect(plant.url, `${EVENTS}?topics=health`);
  await plant.simulator.close();
  await eventually(async () =>
    expect([await healthOf(plant), await healthOf(plant, OVEN)]).toEqual([undefined, undefined]),
  );
  await eventually(() =>
    expect(Object.keys(events.messages.at(-1))).toEqual(["type", "timestamp", "port", "station"]),
  );
});

test("a status file that can no longer be read leaves the battery unknown", async () => {
  const plant = await openPlant({ port });
  await shows(plant, { batteryLow: false });
  plant.press.refuse("wordRangeRead", 0xf0, 0x0b);
  await eventually(async () => expect(await healthOf(plant)).not.toHaveProperty("batteryLow"));
  expect((await healthOf(plant)).mode).toBe("remote-run");
});

test.each([
  [
    "edit time",
    (press) => Object.assign(press, { lastEdit: new Date("2026-03-04T05:06:07Z") }),
    /edited at 2026-03-04 05:06:07/,
  ],
  ["checksum", (press) => press.set("S:57", 1234), /checksum has changed/],
])("a changed %s is a problem until the next backup", async (_name, change, words) => {
  const { press } = simulatedLine();
  press.set("S:1/13", true);
  const plant = await openPlant({
    port: { ...onlyPress({ programmable: true }), ...port },
    simulator: { stations: [press] },
  });
  await shows(plant, { batteryLow: false, problems: [] });
  change(press);
  await shows(plant, { problems: saying(words) });
  await endOf(plant, await plant.post(`${PRESS}/uploads`, {}));
  expect((await healthOf(plant)).problems).toEqual([]);
});

test("a machine that a restore left stopped is a problem until someone starts it at its panel", async () => {
  const plant = await openPlant({ port });
  const { backup } = (await endOf(plant, await plant.post(`${PRESS}/uploads`, {}))).result;
  await endOf(
    plant,
    await plant.post(`${PRESS}/backups/${backup}/restore`, { confirm: "press", restart: false }),
  );
  await shows(plant, { mode: "remote-program", problems: saying(/set its mode to run/) });
  plant.press.keyswitch = "run";
  await shows(plant, { mode: "run", problems: [] });
  expect((await plant.get(PRESS)).body.transferState).toBeUndefined();
});

test("without a heartbeat nothing is sent, and a status that a client asks for is shown", async () => {
  const plant = await openPlant();
  expect(await healthOf(plant)).toBeUndefined();
  await plant.get(`${STATIONS}/press/status`);
  // The health looks for work once a second.
  await sleep(1100);
  await plant.get(`${STATIONS}/oven/status`);
  expect(await healthOf(plant)).toMatchObject({ model: "PLC-5/40", faulted: false });
  expect(executed(plant.simulator)).toEqual(["06 03", "06 03"]);
});

test("noise that a station keeps counting is a problem", async () => {
  const plant = await openPlant({ port: { ...onlyPress(), heartbeatMs: 20 } });
  plant.press.override("diagnosticRead", (_command, usual) => {
    plant.press.counters.receivedWithError = (plant.press.counters.receivedWithError ?? 0) + 20;
    return usual();
  });
  await shows(plant, { problems: saying(/error counters are rising. Noise on the highway/) });
});
