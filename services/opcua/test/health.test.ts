import { expect, test, vi } from "vitest";
import { eventually, openEthernetPlant, openPlant } from "../../gateway/test/support/gateway.js";
import { statusId } from "../src/model/tree.js";
import { openServer, uaUser } from "./support.js";

vi.setConfig({ testTimeout: 120_000 });

test("a station's health reaches its status variables, and turns bad with the line", async () => {
  const { url, press, simulator } = await openPlant({ port: { heartbeatMs: 100, replyTimeoutMs: 5000 } });
  const { read } = await uaUser()((await openServer(url)).endpoint);
  const names = ["Model", "Mode", "Faulted", "BatteryLow", "Forces", "Problems"].map((name) =>
    statusId("line1/press", name),
  );
  const shows = (values) => eventually(async () => expect(await read(names)).toEqual(values));
  await shows(["PLC-5/40", "remote-run", false, false, false, []]);
  press.set("S:10/0", true);
  await shows(["PLC-5/40", "remote-run", false, true, false, [expect.stringContaining("battery")]]);
  expect(await read([statusId("line1/oven", "BatteryLow")])).toEqual(["BadNoDataAvailable"]);
  await simulator.close();
  await shows(Array(6).fill("BadCommunicationError"));
});

test("a controller on Ethernet has the same status variables", async () => {
  const { url, simulator } = await openEthernetPlant();
  const { read } = await uaUser()((await openServer(url)).endpoint);
  const names = [statusId("line1", "State"), statusId("line1/press", "Model")];
  await eventually(async () => expect(await read(names)).toEqual(["up", "PLC-5/40"]));
  await simulator.close();
  await eventually(async () => expect(await read(names)).toEqual(["down", "BadCommunicationError"]));
});
