// Rules of the lower layers, as a client of the gateway meets them.
import { listenOnRfc2217, SimulatedModem } from "@kf2/simulator";
import { expect, onTestFinished, test } from "vitest";
import { openFromFile } from "../support/from-file.js";
import { eventually, item, STATIONS } from "../support/gateway.js";
import { endOf, openAllFamilies, PRESS } from "./helpers.js";

test("an image names its port, and a restore that leaves a PLC-5 stopped says so everywhere", async () => {
  const plant = await openAllFamilies();
  const { get, post, put } = plant;
  const { body: image } = await get((await endOf(plant, await post(`${PRESS}/uploads`, {}))).imageUrl);
  expect(image.station).toEqual({ port: "line1", name: "press", number: "011" });
  const restore = async (restart) =>
    endOf(plant, await post(`${PRESS}/downloads`, { image, confirm: "press", restart }));
  await restore(false);
  const advice = expect.stringMatching(/is not running.*set its mode to run/);
  expect((await restore(true)).result).toMatchObject({
    stationState: "stopped",
    message: advice,
    warnings: [],
  });
  expect((await get("/v1/journal?type=transfer")).body.entries.at(-1)).toMatchObject({
    stationState: "stopped",
    detail: advice,
  });
  const state = async () => (await get("/v1/ports/line1")).body.stations[0].transferState;
  expect(await state()).toMatchObject({ state: "stopped" });
  await put(`${PRESS}/mode`, { mode: "run" });
  expect(await state()).toBeUndefined();
});

test("a negative preset never reaches an SLC", async () => {
  const tags = { dwell: { port: "line1", station: "packer", address: "T4:0.PRE" } };
  const { post, stations } = await openAllFamilies({ tags });
  const before = stations.packer.get("T4:0.PRE");
  const answers = [
    await post("/v1/write", { items: [item("T4:0.PRE", { station: "packer", value: -5 })] }),
    await post("/v1/write", { items: [{ tag: "dwell", value: -5 }], verify: true }),
    await post(`${STATIONS}/packer/commands/slcWrite`, { address: "T4:0.PRE", data: [0xfffb] }),
  ];
  for (const { body } of answers) expect(JSON.stringify(body)).toContain("major fault 0034");
  expect(stations.packer.get("T4:0.PRE")).toBe(before);
});

test("the demo's PLC-3 gets no cause from a layout that is a guess", async () => {
  const { body } = await (await openAllFamilies()).get(`${STATIONS}/mill/counters`);
  expect(body).toMatchObject({ guessed: true, assumption: expect.stringContaining("`network`") });
  expect(body.counters.filter(({ value }) => value > 0)).not.toEqual([]);
  expect(body.counters.filter(({ cause }) => cause)).toEqual([]);
});

test("no reload lets a modem dial past its redial limit", async () => {
  const { reload, get, simulator } = await openFromFile();
  const modem = new SimulatedModem(simulator);
  modem.results.push(...Array(9).fill("BUSY"));
  const server = await listenOnRfc2217(modem);
  onTestFinished(() => server.close());
  const line = { type: "rfc2217", host: server.host, port: server.port };
  const transport = {
    type: "modem",
    line,
    dial: "5550100",
    mode: "stay-connected",
    redial: { minDelayMs: 1, maxAttempts: 2 },
  };
  for (const window of [1, 1, 2]) {
    const { status, body } = await reload((_, line1) => Object.assign(line1, { transport, window }));
    expect(status, body.detail).toBe(200);
    await eventually(async () => expect((await get("/v1/ports/line1")).body.code).toBe("redial-limit"));
    expect(modem.calls).toHaveLength(2);
  }
});
