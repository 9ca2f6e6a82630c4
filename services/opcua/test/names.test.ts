import { AttributeIds, makeBrowsePath } from "node-opcua";
import { expect, test } from "vitest";
import { openNetwork } from "../../../packages/client/test/support.js";
import { eventually, item, openGateway, openPlant } from "../../gateway/test/support/gateway.js";
import { idOf, openServer, uaUser } from "./support.js";

const scaling = { type: "linear", rawLow: 0, rawHigh: 1000, scaledLow: 0, scaledHigh: 100 };
const TAGS = {
  level: item("N7:0", { scaling, units: "%" }),
  cycle: item("T4:0"),
  "timers[0]": item("T4:1"),
  timers: item("T4:0", { count: 2 }),
};

/** These are the usual ids of other nodes, and names that could mean something to node-opcua. */
const AWKWARD_NAMES = [
  ...["level-EURange", "level-EngineeringUnits", "level.EURange", "cycle.PRE", "timers[1].ACC"],
  ...["_Status", "_Status.State", "_Status.State.x", "tank", "tank.level", "tank..level", ".tank", "tank."],
  ...["1000", "i=85", "ns=1;s=x", "2:count", "N7:0", "line1", "Server"],
  ...["constructor", "toString", "then", "emit", "on", "dispose", "parent", "nodeId", "addressSpace"],
  ...[
    "addReference",
    "findReferences",
    "findReferencesEx",
    "browseNode",
    "readAttribute",
    "namespace.x",
    "last",
  ],
];

test("no tag's name takes the place of another node, when it is added or when it is removed", async () => {
  const { url, press, gateway, line1 } = await openPlant({ tags: TAGS });
  press.set("T4:0.PRE", 100);
  press.set("T4:1.PRE", 101);
  const network = await openNetwork(url);
  const { endpoint, logs } = await openServer(network.url);
  const { session, read, children, monitor } = await uaUser()(endpoint);
  async function child(owner, path) {
    const { targets } = await session.translateBrowsePath(makeBrowsePath(idOf(owner), path));
    return (await session.read({ nodeId: targets[0].targetId, attributeId: AttributeIds.Value })).value.value;
  }
  async function expectUsualIds() {
    expect(
      await read(["level-EURange", "level-EngineeringUnits", "cycle.PRE", "timers[0].PRE"]),
    ).toMatchObject([{ high: 100 }, { displayName: { text: "%" } }, 100, 101]);
    expect(await child("timers", ".2:[0]&.PRE")).toBe(100);
  }
  await expectUsualIds();
  const level = await monitor("level");
  const usualChildren = await children(idOf("/line1/press"));

  const values = AWKWARD_NAMES.map((_, n) => n + 1);
  press.set("N7:1", values);
  const added = Object.fromEntries(AWKWARD_NAMES.map((name, n) => [name, item(`N7:${n + 1}`)]));
  await gateway.close();
  const second = await openGateway({ ports: { line1 }, tags: { ...TAGS, ...added } });
  network.target = second.url;
  await eventually(async () => expect(await read(AWKWARD_NAMES)).toEqual(values));
  expect(await child("level", ".EURange")).toMatchObject({ high: 100 });
  expect(await child("level", ".EngineeringUnits")).toMatchObject({ displayName: { text: "%" } });
  expect(await child("cycle", ".2:PRE")).toBe(100);
  expect(await children(idOf("/line1/press"))).toEqual(
    expect.arrayContaining(["emit", "browseNode", "last"]),
  );
  await eventually(async () => expect(await read(["/line1/press/_Status/State"])).toEqual(["up"]));

  await second.gateway.close();
  network.target = (await openGateway({ ports: { line1 }, tags: TAGS })).url;
  await eventually(expectUsualIds);
  expect(await children(idOf("/line1/press"))).toEqual(usualChildren);
  press.set("N7:0", 500);
  await level.shows(50);
  expect(logs.join()).not.toContain("left out");
});
