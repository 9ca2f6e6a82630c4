import { describe, expect, test } from "vitest";
import { PROFILES } from "../../../../packages/highway/src/families/index.js";
import { faultsOf, load, PLANT } from "./helpers.js";

const times = (count, line) => Array.from({ length: count }, (_, index) => line(index)).join("");
const TAG_FILE = `${PLANT}tagFiles: [{ path: t.csv, port: line1, station: press }]\n`;

describe("a long section, which is read in batches", () => {
  const COUNT = 2000;
  const flow = (index) => `{ port: line1, station: press, address: "N7:${index % 1000}" }`;
  const STYLES = {
    "one line a tag": `tags:\n${times(COUNT, (index) => `  t${index}: ${flow(index)} # note\n`)}`,
    "one line a key": `tags:\n${times(COUNT, (index) => `\n  # note\n  t${index}:\n    port: line1\n    station: press\n    address: N7:${index % 1000}\n`)}`,
    "in braces": `tags: {\n${times(COUNT, (index) => `  "t${index}": ${flow(index)},\n`)}  }\n`,
    "with anchors": `tags:\n${times(COUNT, (index) =>
      index % 700 === 0
        ? `  t${index}: &base ${flow(index)}\n`
        : `  t${index}: { address: "N7:${index % 1000}", <<: *base }\n`,
    )}`,
  };

  test.each(Object.keys(STYLES))("%s: every tag arrives, and so does what follows", (style) => {
    const { tags, log } = load(`${PLANT}${STYLES[style]}log: { level: warn }\n`);
    expect(tags.all.map(({ name, address }) => `${name} ${address}\n`).join("")).toBe(
      times(COUNT, (index) => `t${index} N7:${index % 1000}\n`),
    );
    expect(log.level).toBe("warn");
  });

  test.each([
    ["t900: { port", "t900: { prot", /^kf2.yaml:908: tags.t900.prot?: /],
    ["t1500:", "t3:", /^kf2.yaml:1508: tags.t3: Given twice, here and on line 11\./],
    ["t900: { port: line1,", 't900: { port: "line1" x,', /^kf2.yaml:908: Not valid YAML/],
  ])("a fault in the middle names its line: %s as %s", (right, wrong, fault) => {
    const faults = faultsOf(PLANT + STYLES["one line a tag"].replace(right, wrong));
    expect(faults).toContainEqual(expect.stringMatching(fault));
  });
});

test.each([
  ["brackets", "[".repeat(1e6), /Nested more than 32 levels/],
  ["an endless list", `a: [${"{},".repeat(1e6)}`, /too long to read/],
  ["blank lines", "\n".repeat(2e6), /more than 1500000 lines/],
  [
    "aliases of aliases",
    `a0: &a0 [x]\n${times(30, (index) => `a${index + 1}: &a${index + 1} [*a${index}, *a${index}]\n`)}`,
    /With its aliases, the config holds more than 1500000 values/,
  ],
])("a config of %s is refused before it fills the memory", (_, config, fault) => {
  expect(faultsOf(config)).toEqual([expect.stringMatching(fault)]);
});

test.each([
  ["a million rows", "t,N7:0\n".repeat(1e6), /more than 250000 lines, and the limit is 100000 tags/],
  ["one endless line", ",".repeat(1e6), /^t.csv:2: This line is longer than 65536 characters/],
  ["one endless row", `${",".repeat(60_000)}"\n"`.repeat(100), /more than 5000000 cells/],
])("a tag file of %s is refused before it is parsed", (_, rows, fault) => {
  expect(faultsOf(TAG_FILE, { "t.csv": `Name,Address\n${rows}` })).toEqual([expect.stringMatching(fault)]);
});

test.each([{ family: "plc5" }, { family: "slc" }, { family: "slc", model: "5/02" }])(
  "on %o, an array counts as many pieces only if it does not fit in one reply",
  (settings) => {
    const { maxReadWords } = PROFILES[settings.family](settings);
    const plant = PLANT.replace("family: plc5", JSON.stringify(settings).slice(1, -1));
    const bytesFor = (count) =>
      load(`${plant}tags: { a: { port: line1, station: press, address: "N7:0[${count}]", history: true } }`)
        .tagBytes;
    expect(bytesFor(maxReadWords)).toBeLessThan(4000);
    expect(bytesFor(maxReadWords + 1)).toBeGreaterThan(8000);
  },
);
