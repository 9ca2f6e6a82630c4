import { fileURLToPath } from "node:url";
import { importTags, readTextFile } from "@kf2/tag-files";
import { expect, test } from "vitest";
import { checkTagRow, warningsOf } from "../../src/config/index.js";
import { load, PLANT } from "../config/helpers.js";

const sample = (name: string) =>
  readTextFile(
    fileURLToPath(new URL(`../../../../packages/tag-files/test/exports/${name}`, import.meta.url)),
  );

/** Imports an export, and loads the result as a gateway would. */
function imported(text: string, plc?: string) {
  const { csv, leftOut, notes } = importTags(text, {
    plc,
    family: "slc",
    check: (row) => checkTagRow("slc", row),
  });
  const config = load(
    `${PLANT.replace("plc5", "slc")}tagFiles: [{ path: t.csv, port: line1, station: press }]`,
    { "t.csv": csv },
  );
  expect(warningsOf(config)).toEqual([]);
  const tags = Object.fromEntries(config.tags.all.map((tag) => [tag.name, tag]));
  return { csv, tags, notes, leftOut: leftOut.map(({ line, key }) => [line, key]) };
}

test("RSLogix: names are made, made usable and made unique", () => {
  const { csv, tags, leftOut, notes } = imported(sample("rslogix.csv"));
  expect(csv).toBe(`Tag Name,Address,Client Access,Description
RUN_HOURS,C5:0,R/W,Hours since last service
I_1_0_1,I:1.0/1,R/W,Air pressure switch
ALARM_1,N13:16/11,R/W,'=High °C
run_hours_2,N7:1,R/W,
`);
  expect(tags.ALARM_1.description).toBe("=High °C");
  expect(leftOut).toEqual([
    [4, "U:3"],
    [5, "FAST"],
  ]);
  expect(notes.map(({ key }) => key)).toEqual(["ALARM#1", "run_hours"]);
});

test("InTouch: one PLC is picked, with its scaling and reversed bits", () => {
  const text = sample("intouch.csv");
  expect(() => imported(text)).toThrow("Pick one with --plc: PLC1 (4), PLC2 (1).");
  expect(() => imported(text, "PLC3")).toThrow(/does not name one PLC/);
  const { tags, leftOut } = imported(text, "plc1");
  expect(tags).toMatchObject({
    Door_1: { address: "B3:0/1", invert: true, readOnly: false, description: "Door shut" },
    B3_2: { address: "B3:0/2", invert: undefined, readOnly: true },
    Tank1_Level: { units: "%", scaling: { rawLow: 0, rawHigh: 4095, scaledLow: 0, scaledHigh: 100.5 } },
    Count: { scaling: undefined },
  });
  expect(leftOut).toEqual([
    [3, "PLC1"],
    [10, "Other"],
  ]);
});

test.each([",", "\t", ";"])("RSView32, with %j between cells", (delimiter) => {
  const { tags, leftOut } = imported(sample("rsview32.csv").replaceAll(",", delimiter));
  expect(tags).toMatchObject({
    "Tank.Level": { address: "N7:0", readOnly: true, units: "°C", scaling: { scale: 0.1, offset: -40 } },
    "Tank.Full": { address: "B3:0/4", readOnly: false },
  });
  expect(leftOut).toEqual([
    [3, "Tank"],
    [6, "Scratch"],
  ]);
});

test("RSView32 with its columns in another order", () => {
  const text = ";###001\nTag Name,Tag Type,Address,Scale\nLevel,A,N7:3,0.5";
  expect(imported(text).tags).toMatchObject({ Level: { address: "N7:3", scaling: { scale: 0.5 } } });
});

test("FactoryTalk View", () => {
  expect(imported(sample("factorytalk.csv")).tags).toMatchObject({
    "Tank.Level": { address: "N7:0", as: "uint16", scaling: undefined },
    Batch: { address: "ST9:0", kind: "string" },
  });
});

test("a Kepware project", () => {
  const { tags, leftOut } = imported(sample("kepware.json"), "PLC1");
  expect(tags).toMatchObject({
    Letter: { address: "A10:2.CHAR[0]" },
    "Oven.Heat": {
      readOnly: true,
      scanRateMs: 500,
      scaling: { scaledLow: -10, scaledHigh: 260.125, clampLow: true },
    },
  });
  expect(leftOut).toEqual([[undefined, "Big"]]);
});

test("a Kepware CSV export keeps the meaning of its A files", () => {
  const { tags } = imported(
    "Tag Name,Address,Data Type,Respect Data Type\n-a,A10:0/8,String,1\nb,A10:3[2],Byte,1",
  );
  expect(tags).toMatchObject({
    "-a": { address: "A10:0.TEXT[8]" },
    b: { address: "A10:1.CHAR[1]", count: 2 },
  });
});

test.each([
  ["Dear all,\nhere are the tags.", /not recognized/],
  ['N7:0,0,A,"open\nN7:1,0,B,', /never closed/],
  ['{"project": {"channels": [', /cannot be read/],
])("%j is refused as a whole", (text, message) => {
  expect(() => imported(text)).toThrow(message);
});

test.each([
  ["Station", "", "packer"],
  ["Port", "line1", "line2"],
])("rows that differ in their %s keep it", (title, first, second) => {
  const text = `Name,Address,${title}\nA,N7:0,${first}\nB,N7:0,${second}\n`;
  expect(importTags(text, { check: (row) => checkTagRow("slc", row) }).csv).toBe(
    `Tag Name,Address,${title},Client Access\nA,N7:0,${first},R/W\nB,N7:0,${second},R/W\n`,
  );
});

/** A DBDump with one tag, whose access name has that application. */
const inTouch = (application, section, item) =>
  `:mode=ask\n:IOAccess,Application,Topic\nPlc1,${application},One\n:${section},AccessName,ItemName\nT,PLC1,"${item}"\n`;
/** A FactoryTalk View export with one analog tag, and no header. */
const factoryTalk = (nativeType, address) =>
  `;###002\n"A","T","","F","D","*","F","${nativeType}","F",0,100,0,1,0,0,"",,,,,,0,"${address}",,,,,,\n`;
const kepware = (address, type) => `Tag Name,Address,Data Type,Respect Data Type\nT,${address},${type},1\n`;

test.each([
  ["DASABCIP", "IODisc", "O:1/3", { address: "O:x.1/3" }],
  ["\\\\hmi1\\DASABTCP", "IODisc", "$I1:2/15", { address: "I:x.2/15" }],
  ["OI.ABCIP.1", "IOInt", "O0:12", { address: "O:x.12" }],
  ["DASABDHPlus", "IOInt", "I:3 4BCD", { address: "I:x.3", as: "bcd" }],
  ["RSLinx", "IODisc", "O:1/3", { address: "O:1.0/3" }],
  ["\\\\abtcp\\RSLinx", "IODisc", "O:1/3", { address: "O:1.0/3" }],
  ["FSGateway", "IODisc", "[Press]O:1/3", { address: "O:1.0/3" }],
  ["server_runtime", "IODisc", "O:12.1/3", { address: "O:12.1/3" }],
  ["DASABCIP", "IOMsg", "A9:0-19", { address: "A9:0.TEXT[40]", kind: "string" }],
  ["MyDriver", "IOMsg", "A20:3-3", { address: "A20:3.TEXT[2]" }],
  ["DASABCIP", "IOInt", "A20:3", { address: "A20:3", kind: "integer" }],
  ["DASABCIP", "IOInt", "N7:4 3BCD", { address: "N7:4", as: "bcd3" }],
  ["DASABCIP", "IOInt", "T4:2", { address: "T4:2.0", kind: "integer" }],
  ["DASABCIP", "IODisc", "T4:2.DN/3", { address: "T4:2.DN" }],
  ["DASABCIP", "IODisc", "T4:2.ACC/3", { address: "T4:2.ACC/3" }],
])("InTouch through %s: the %s item %s is %j", (application, section, item, tag) => {
  const { tags, notes } = imported(inTouch(application, section, item));
  expect([tags.T, notes]).toMatchObject([tag, []]);
});

test.each([
  ["server_runtime", "IODisc", "O:1/3", /slot 1 \(O:1.0\/3\) or word 1 .*\(O:x.1\/3\).*by hand/],
  ["", "IOInt", "I:4", /slot 4 .* or word 4/],
  ["DASABCIP", "IOMsg", "A9:5-4", /A9:5-4/],
  ["DASABCIP", "IODisc", "N7:0 4BCD", /4BCD/],
])("InTouch through %j: the %s item %s is left out", (application, section, item, reason) => {
  const options = { family: "slc", check: (row) => checkTagRow("slc", row) };
  const { tags, leftOut } = importTags(inTouch(application, section, item), options);
  expect([tags, leftOut.at(-1)]).toMatchObject([0, { key: "T", message: expect.stringMatching(reason) }]);
});

test.each(["DASABTCP", "server_runtime"])("a PLC-5's I/O has one reading, also through %s", (application) => {
  const options = { family: "plc5", check: (row) => checkTagRow("plc5", row) };
  const { csv, notes } = importTags(inTouch(application, "IODisc", "O:12/17"), options);
  expect([csv, notes]).toEqual([expect.stringContaining("T,O:012/17,"), []]);
});

test.each([
  ["a Kepware export", kepware("O:1/3", "Boolean"), "O:1.0/3", 1],
  ["a tag list", "Name,Address,Bit\nT,I:2,5\n", "I:2.0/5", 1],
  ["an RSView32 node", ";###001\nTag Name,Tag Type,Address\nT,D,O:1/3", "O:1.0/3", 1],
  ["a Kepware export", kepware("O:1.0/3", "Boolean"), "O:1.0/3", 0],
  ["a FactoryTalk shortcut", factoryTalk("D", "::[PLC1]O:1"), "O:1.0", 0],
  ["RSLogix", "O:1/3,0,T,", "O:1.0/3", 0],
])("an SLC's I/O from %s draws a warning only if it has two readings", (_, text, address, warnings) => {
  const { tags, notes } = imported(text);
  expect(tags.T.address).toBe(address);
  expect(notes.filter(({ message }) => /may mean slot/.test(message))).toHaveLength(warnings);
});

test.each([
  [factoryTalk("F", "[PLC1]N7:2"), 1],
  [factoryTalk("L", "[PLC1]B3:2"), 1],
  [kepware("N7:2[3]", "DWord Array"), 1],
  [kepware("N7:2", "LBCD"), 1],
  [factoryTalk("F", "[PLC1]F8:2"), 0],
  [factoryTalk("L", "[PLC1]L9:2"), 0],
  [kepware("N7:2[3]", "Word Array"), 0],
])("a type draws a warning if it is wider than its address: %j", (text, warnings) => {
  const { tags, notes } = imported(text);
  expect(Object.keys(tags)).toEqual(["T"]);
  expect(notes.filter(({ message }) => /wider than .* a write changes both/.test(message))).toHaveLength(
    warnings,
  );
});

test("FactoryTalk View without its header has the column Retentive before the address", () => {
  expect(imported(factoryTalk("I", "/::[PLC1]N7:2")).tags.T).toMatchObject({ address: "N7:2" });
  expect(importTags(factoryTalk("I", ""), { check: ({ address }) => ({ address }) }).tags).toBe(0);
});
