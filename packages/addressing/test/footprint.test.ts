import { expect, test } from "vitest";
import { Footprint, prepareWrite } from "../src/index.js";

const of = (family, address, value = 0) => new Footprint().add(prepareWrite({ family }, address, value));

test.each([
  ["plc5", "N7:0", "N7:0/15", true],
  ["plc5", "N7:0/0", "N7:0/1", false],
  ["plc5", "B3/17", "B3:1/1", true],
  ["plc5", "N7:0", "N9:0", false],
  ["plc5", "T4:0.PRE", "T4:0.ACC", false],
  ["plc2", "020", "020/07", true],
  ["slc", "O:1/3", "O:2/3", false],
  // Only the station knows where a slot lies in its image, or what a symbol names.
  ["slc", "O:1/3", "O:x.5", true],
  ["plc3", "@SPEED", "N0:5", true],
  ["plc3", "E3.1.8.0.0.5", "B0:5", true],
  ["plc3", "E3.1.8.0.0.5", "E3.2.8.0.0.5", false],
])("on a %s, %s and %s overlap: %s", (family, a, b, overlaps) => {
  expect([of(family, a).overlaps(of(family, b)), of(family, b).overlaps(of(family, a))]).toEqual([
    overlaps,
    overlaps,
  ]);
});

test("a long write covers its own words and no others", () => {
  const long = of("plc5", "N7:100", Array(300).fill(0));
  const covered = Array.from({ length: 600 }, (_, word) => word).filter((word) =>
    long.covers(prepareWrite({ family: "plc5" }, `N7:${word}`, 0)),
  );
  expect(covered).toEqual(Array.from({ length: 300 }, (_, n) => 100 + n));
  expect([399, 400].map((word) => long.overlaps(of("plc5", `N7:${word}/15`)))).toEqual([true, false]);
  expect(of("plc5", "N7:0/0").covers(prepareWrite({ family: "plc5" }, "N7:0", 0))).toBe(false);
});

test("a word of one PLC-3 context is not certainly that of another", () => {
  const write = (address) => prepareWrite({ family: "plc3" }, address, 0);
  const footprint = of("plc3", "E3.1.8.0.0.5");
  expect(["E3.1.8.0.0.5", "E3.2.8.0.0.5", "B0:5"].map((each) => footprint.covers(write(each)))).toEqual([
    true,
    false,
    false,
  ]);
});

test("the words of the largest request take little memory", () => {
  const strings = prepareWrite({ family: "plc5" }, "ST9:0", Array(780).fill(""));
  const usedMb = () => (process.memoryUsage().heapUsed + process.memoryUsage().arrayBuffers) / 2 ** 20;
  const before = usedMb();
  const footprint = new Footprint();
  for (let n = 0; n < 128; n++)
    footprint.add({ ...strings, area: { ...strings.area, key: `ST${n}`, file: n } });
  expect(usedMb() - before).toBeLessThan(64);
  expect(footprint.covers(strings)).toBe(true);
});

test("a PLC-5 command that names no file type is placed by the other write's type", () => {
  const wire = new Footprint().addWire("plc5", {
    kind: "words",
    address: { form: "binary", levels: [0, 8, 2] },
    words: 2,
  });
  expect(
    ["F8:1", "F8:2", "F8:3", "N8:3", "N7:2"].map((address) => wire.overlaps(of("plc5", address))),
  ).toEqual([false, true, false, true, false]);
});

test("a write to a compatibility file may be anywhere", () => {
  const wire = new Footprint().addWire("plc5", { kind: "bytes", address: 0, bytes: 2 });
  expect(wire.overlaps(of("plc5", "N7:50"))).toBe(true);
});
