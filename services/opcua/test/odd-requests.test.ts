import { Client } from "@kf2/client";
import { AttributeIds, NumericRange, TimestampsToReturn } from "node-opcua";
import { expect, test } from "vitest";
import { item, openPlant } from "../../gateway/test/support/gateway.js";
import { idOf, openServer, uaUser } from "./support.js";

test("a request that node-opcua cannot handle is refused, and the server goes on", async () => {
  const { url, press } = await openPlant({ tags: { count: item("N7:0"), lot: item("ST9:0") } });
  press.set("ST9:0", "A-17");
  const { endpoint, logs } = await openServer(url);
  const { session, monitor } = await uaUser()(endpoint);
  const count = await monitor("count");

  await expect(monitor("count", Number.NaN)).rejects.toThrow("BadInternalError");
  await expect(count.item.modify({ samplingInterval: -5 })).rejects.toThrow("BadInternalError");
  expect(logs.filter((line) => line.includes("could not be handled"))).toHaveLength(2);

  const part = (name, range) => ({
    nodeId: idOf(name),
    attributeId: AttributeIds.Value,
    indexRange: new NumericRange(range),
  });
  const values = await session.read([
    part("lot", "0:1,0:1"),
    part("/line1/_Status/State", "0:1,0:1"),
    part("lot", "2:3"),
  ]);
  expect(values.map(({ statusCode, value }) => value.value ?? statusCode.name)).toEqual([
    "BadIndexRangeInvalid",
    "BadIndexRangeInvalid",
    "17",
  ]);
  const noParts = await session.read([
    part("count", "0"),
    part("lot", "9"),
    { ...part("count", "0"), attributeId: AttributeIds.AccessLevel },
    { ...part("count", "0"), nodeId: "i=2259" },
  ]);
  expect(noParts.map(({ statusCode }) => statusCode.name)).toEqual(Array(4).fill("BadIndexRangeNoData"));
  const watched = await count.item.subscription.monitor(part("lot", "0:1,0:1"), {}, TimestampsToReturn.Both);
  expect(watched.statusCode.name).toBe("BadIndexRangeInvalid");

  press.set("N7:0", 4);
  await count.shows(4);
}, 120_000);

test("a tag that the gateway no longer has does not spoil the other nodes of a Read", async () => {
  const { url } = await openPlant({ tags: { count: item("N7:0") } });
  // The server's list of tags is out of date, as it is for a moment after a reload.
  const gateway = new Client({ url });
  const [count] = (await gateway.tags()).tags;
  gateway.eachTag = () => [count, { ...count, name: "removed" }, { ...count, name: "gone" }];
  const { read } = await uaUser()((await openServer(url, { gateway })).endpoint);
  expect(await read(["removed", "count", "gone"])).toEqual(["BadNodeIdUnknown", 0, "BadNodeIdUnknown"]);
});
