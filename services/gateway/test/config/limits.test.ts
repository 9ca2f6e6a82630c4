import { describe, expect, test } from "vitest";
import { faultsOf, load, PLANT } from "./helpers.js";

const times = (count, line) => Array.from({ length: count }, (_, index) => line(index)).join("");
const TAG_FILE = `${PLANT}tagFiles: [{ path: t.csv, port: line1, station: press }]\n`;

describe("a long section", () => {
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

test("MQTT and history may poll 25,000,000 values together", () => {
  const tags = (count) =>
    `${PLANT}tags:\n${times(count, (n) => `  t${n}: { port: line1, station: press, address: "N7:0[1000]", history: true }\n`)}`;
  const mqtt = "mqtt: { url: mqtt://127.0.0.1 }\n";
  expect(faultsOf(mqtt + tags(12_500))).toEqual([]);
  expect(faultsOf(mqtt + tags(12_501))).toEqual([
    expect.stringMatching(/tags: MQTT and history would poll 25002000 values, and the limit is 25000000\./),
  ]);
});
