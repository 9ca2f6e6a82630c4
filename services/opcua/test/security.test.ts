import { readdirSync, renameSync } from "node:fs";
import { join } from "node:path";
import { MessageSecurityMode, SecurityPolicy } from "node-opcua";
import { expect, test } from "vitest";
import { openNetwork } from "../../../packages/client/test/support.js";
import { eventually, item, openGateway, openPlant } from "../../gateway/test/support/gateway.js";
import { openServer, uaUser } from "./support.js";

const VIEWER = { name: "viewer", key: "a-key-that-may-only-read-0123456789" };
const MES = { name: "mes", key: "a-key-that-may-also-write-0123456789" };
const apiKeys = [
  { ...VIEWER, role: "read" },
  { ...MES, role: "write" },
];
const tags = { count: item("N7:0"), other: item("N7:1") };
const ENCRYPTED = {
  securityMode: MessageSecurityMode.SignAndEncrypt,
  securityPolicy: SecurityPolicy.Basic256Sha256,
};

test("a session acts with the key that it logged in with, until that key is removed", async () => {
  const stations = { press: { number: "011", family: "plc5", writable: ["N7:0"] } };
  const { url, press, get, gateway, line1 } = await openPlant({
    apiKeys,
    tags,
    port: { stations },
    http: { failedKeyLimit: { max: 2 } },
  });
  const network = await openNetwork(url);
  const { endpoint, dataDir, logs } = await openServer(network.url, { key: VIEWER.key });
  const connect = uaUser();
  await expect(connect(endpoint)).rejects.toThrow(/anonymous/i);
  for (const login of [
    { ...MES, key: "wrong" },
    { ...MES, key: VIEWER.key },
  ]) {
    await expect(connect(endpoint, login)).rejects.toThrow("BadUserAccessDenied");
  }

  // The same wrong password, tried again and again, does not lock the others out.
  for (let n = 0; n < 3; n++) await expect(connect(endpoint, { ...MES, key: "wrong" })).rejects.toThrow();

  const viewer = await connect(endpoint, VIEWER);
  expect(await viewer.write(["count", "Int16", 1])).toEqual(["BadUserAccessDenied"]);
  expect(await viewer.read(["count"], "UserAccessLevel")).toEqual([1]);
  await (await viewer.monitor("count", 50, { attribute: "UserAccessLevel" })).shows(1);
  const mes = await connect(endpoint, { ...MES, ...ENCRYPTED });
  await (await mes.monitor("count", 50, { attribute: "UserAccessLevel" })).shows(3);
  expect(await mes.write(["other", "Int16", 2], ["count", "Int16", 2])).toEqual(["BadNotWritable", "Good"]);
  expect([press.get("N7:0"), press.get("N7:1")]).toEqual([2, 0]);
  const journal = await get("/v1/journal", { headers: { authorization: `Bearer ${MES.key}` } });
  expect(journal.body.entries).toMatchObject([{ key: "mes", tag: "count", value: 2 }]);
  // A certificate that was let in on loopback must not count as trusted later.
  expect(readdirSync(join(dataDir, "pki/trusted/certs"))).toEqual([]);

  const watched = await viewer.monitor("count");
  await gateway.close();
  await expect(connect(endpoint, MES)).rejects.toThrow("BadNoCommunication");
  const sessions = (await viewer.session.read({ nodeId: "i=2277", attributeId: 13 })).value.value;
  press.set("N7:0", 3);
  network.target = (await openGateway({ ports: { line1 }, tags, apiKeys: [apiKeys[0]] })).url;
  await watched.shows(3);
  await eventually(() => expect(logs.filter((line) => line.includes("no longer valid"))).toHaveLength(1));
  // The server counts its open sessions in this standard node.
  expect((await viewer.session.read({ nodeId: "i=2277", attributeId: 13 })).value.value).toBeLessThan(
    sessions,
  );
});

test("a secure server takes only an encrypted client whose certificate was moved to the trusted folder", async () => {
  const { url, press, simulator } = await openPlant({ tags });
  const { endpoint, dataDir } = await openServer(url, { secure: true });
  const connect = uaUser();
  await expect(connect(endpoint)).rejects.toThrow();
  await expect(connect(endpoint, { endpointMustExist: false })).rejects.toThrow();
  await expect(connect(endpoint, ENCRYPTED)).rejects.toThrow();

  const [certificate, ...others] = readdirSync(join(dataDir, "pki/rejected"));
  expect(others).toEqual([]);
  renameSync(join(dataDir, "pki/rejected", certificate), join(dataDir, "pki/trusted/certs", certificate));
  const { write, monitor } = await connect(endpoint, ENCRYPTED);
  const count = await monitor("count");
  expect(await write(["count", "Int16", 6])).toEqual(["Good"]);
  await count.shows(6);
  expect(press.get("N7:0")).toBe(6);
  simulator.disconnect();
  await eventually(() => expect(count.seen.join()).toMatch(/BadNotConnected|BadCommunicationError/));
  press.set("N7:0", 1);
  await count.shows(1);
  await expect(uaUser("stranger")(endpoint, ENCRYPTED)).rejects.toThrow();
});
