import { EthernetSimulator } from "@kf2/simulator";
import { describe, expect, onTestFinished, test } from "vitest";
import { backUp } from "../backups/helpers.js";
import { df1Client } from "../bridges/helpers.js";
import { faultsOf, load } from "../config/helpers.js";
import { openFromFile } from "../support/from-file.js";
import { eventually, item, openEthernetPlant } from "../support/gateway.js";
import { endOf, PRESS, portState } from "./helpers.js";

const DHRIO = { type: "ethernet-ip", dhrio: { slot: 3, channel: "A" } };

async function open(form, port) {
  const plant = await openEthernetPlant({ form, port });
  await portState(plant, "up");
  return plant;
}

describe.each([{ type: "ethernet-ip" }, { type: "csp" }, DHRIO])("a port with %j", (form) => {
  test("reads, writes, recipes, file lists, backups, health, scans and bridges work", async () => {
    const plant = await open(form, { bridges: [{ name: "laptop", type: "df1", port: 0 }] });
    const { get, put, post, press, simulator } = plant;
    expect((await put(`${PRESS}/data/N7:0`, { value: 258 })).body.outcome).toBe("written");
    expect((await get(`${PRESS}/data/N7:0`)).body.value).toBe(258);
    const recipe = { require: [item("N7:0", { value: 258 })], items: [item("F8:1", { value: 1.5 })] };
    expect([(await post("/v1/write", recipe)).body.outcome, press.get("F8:1")]).toEqual(["written", 1.5]);
    expect(JSON.stringify((await get(`${PRESS}/files`)).body)).toContain("N7");
    expect((await backUp(plant)).bytes).toBeGreaterThan(1000);
    await eventually(async () =>
      expect((await get(PRESS)).body.health).toMatchObject({ model: "PLC-5/40", problems: [] }),
    );
    const { result } = await endOf(plant, await post("/v1/ports/line1/scans", {}));
    expect(result.stations).toMatchObject([{ number: "001", name: "press" }]);

    const laptop = await df1Client((await get("/v1/ports/line1")).body.bridges[0].address);
    expect(await laptop.ask("01 00 0F 00 01 00 01 00 00 01 00 07 00 07 00 02")).toBe(
      "00 01 4F 00 01 00 02 01",
    );
    expect(await laptop.ask("02 00 06 00 02 00 03")).toMatch(/^00 02 46 0[27] 02 00$/);
    expect(simulator.socketsOpened).toBe(1);
  });

  test("a write that timed out is not delivered when the network returns", async () => {
    const plant = await open(form, { replyTimeoutMs: 1500, heartbeatMs: 0 });
    const { get, put, press, simulator } = plant;
    await get(`${PRESS}/data/N7:0`);
    simulator.setStalled(true);
    expect((await put(`${PRESS}/data/N7:0`, { value: 9 })).body).toMatchObject({
      code: "timeout",
      outcome: "unknown",
    });
    await eventually(() => expect(simulator.socketsOpened).toBeGreaterThan(1));
    simulator.setStalled(false);
    await portState(plant, "up");
    expect([(await get(`${PRESS}/data/N7:0`)).body.value, press.get("N7:0")]).toEqual([0, 0]);
  });
});

test("what belongs to a serial line is left out", async () => {
  const { get } = await open({ type: "ethernet-ip" });
  const { body } = await get("/v1/ports/line1");
  expect(body).toMatchObject({ transport: expect.stringMatching(/^ethernet-ip 127/), window: { size: 1 } });
  for (const key of ["link", "lineUse", "counters", "station"]) expect(body).not.toHaveProperty(key);
  const metrics = (await get("/metrics")).body;
  expect(metrics).toContain('kf2_port_state{port="line1",state="up"} 1');
  expect(metrics).not.toMatch(/^kf2_(link_|line_use)/m);
  for (const path of [`${PRESS}/counters`, "/v1/ports/line1/stations/local/status"])
    expect((await get(path)).body.code).toBe("unsupported");
});

test("a reload moves a port from DF1 to Ethernet, and keeps the socket when only its stations change", async () => {
  const plant = await openFromFile();
  const simulator = new EthernetSimulator({ ...DHRIO, stations: [plant.press, plant.oven] });
  onTestFinished(() => simulator.close());
  const { host, port } = await simulator.listen();
  await plant.reload((_, line1) =>
    Object.assign(line1, { transport: { ...DHRIO, host, port }, station: undefined }),
  );
  await portState(plant, "up");
  expect((await plant.put("/v1/ports/line1/stations/oven/data/020", { value: 5 })).body.outcome).toBe(
    "written",
  );
  await plant.reload((_, line1) => Object.assign(line1.stations.oven, { writable: [] }));
  expect((await plant.put("/v1/ports/line1/stations/oven/data/020", { value: 6 })).body.code).toBe(
    "not-allowed",
  );
  expect([plant.oven.get("020"), simulator.executions.length, simulator.socketsOpened]).toEqual([5, 1, 1]);
});

describe("the config", () => {
  const port = (transport, rest = "stations: { a: { family: slc } }", name = "cell") =>
    `  ${name}: { transport: { host: plc.invalid, ${transport} }, ${rest} }\n`;
  const CHASSIS = "type: ethernet-ip, dhrio: { slot: 3, channel: A }";

  test.each([
    [
      "type: ethernet-ip",
      "stations: { a: { family: slc }, b: { family: slc } }",
      /stations\.b.*reaches one controller/,
    ],
    ["type: csp", "link: { check: crc }", /link.*Only for a serial line/],
    ["type: csp", "window: 2", /window.*take 1/],
    ["type: csp, route: '1,0'", undefined, /route.*Unknown key/],
    ["type: ethernet-ip, route: '1,3,2'", undefined, /route.*pairs/],
    ["type: ethernet-ip, route: '1,3,2,011'", undefined, /route.*no leading zero/],
    [CHASSIS, undefined, /a\.number.*Missing/],
    [CHASSIS, "stations: { a: { number: 100, family: slc } }", /000 to 077/],
    [CHASSIS, "replyTimeoutMs: 40000", /replyTimeoutMs.*after 32 s/],
    [`${CHASSIS}, adapter: eni`, "stations: {}", /adapter.*has no DHRIO/],
  ])("%s with %s is refused", (transport, rest, fault) => {
    expect(faultsOf(`ports:\n${port(transport, rest)}`).filter((line) => fault.test(line))).toHaveLength(1);
  });

  test("a serial server's address is refused only if its zeros would lead to another machine", () => {
    const withHost = (host) =>
      faultsOf(`ports:\n  line1: { transport: { type: tcp, host: "${host}", port: 4001 } }`);
    expect(withHost("192.0.2.010").join()).toMatch(/host.*Leave the zeros out/);
    expect(withHost("192.000.002.007")).toEqual([]);
  });

  test.each(["192.0.2.010", "192.0.21", "192.0.2.21:44818"])("the host %s is refused", (host) => {
    const config = `ports:\n${port("type: csp")}`;
    expect(faultsOf(config.replace("plc.invalid", `"${host}"`)).join()).toMatch(/host.*no leading zeros/);
    expect(faultsOf(config.replace("plc.invalid", '"2001:db8::10"'))).toEqual([]);
  });

  test.each([
    ["type: csp", "type: ethernet-ip, port: 44818"],
    ["type: ethernet-ip, route: '1,4'", "type: ethernet-ip, route: '1, 4'"],
  ])("%s and %s are one controller", (first, second) => {
    const config = `ports:\n${port(first)}${port(second, undefined, "other")}`;
    expect(faultsOf(config).join()).toMatch(/Port cell also uses/);
  });

  test("two ports may share a chassis, but not a channel", () => {
    const two = (channel) =>
      `ports:\n${port(CHASSIS, "stations: {}")}${port(CHASSIS.replace("A", channel), "stations: {}", "other")}`;
    expect(load(two("B")).ports).toHaveLength(2);
    expect(faultsOf(two("A")).join()).toMatch(
      /also uses ethernet-ip plc.invalid:44818, DHRIO in slot 3, channel A/,
    );
  });
});
