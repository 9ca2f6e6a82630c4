import { expect, test } from "vitest";
import { negativeTimeIn, prepareWrite } from "../src/index.js";

const slc = { family: "slc" } as const;

test.each([
  ["T4:0.PRE", -5, undefined, "T4:0.PRE"],
  ["T4:2.ACC", -1, undefined, "T4:2.ACC"],
  ["T4:1", { DN: true, PRE: 5, ACC: -5 }, undefined, "T4:1.ACC"],
  ["T10:1", [{ PRE: 5 }, { PRE: -5 }], undefined, "T10:2.PRE"],
  ["T4:0.PRE", [1, 2, -3], undefined, "T4:2.PRE"],
  ["T4:0.PRE", 32768, "uint16", "T4:0.PRE"],
  ["T4:0.PRE", "8000", "hex", "T4:0.PRE"],
  ["T4:0.PRE", 8000, "bcd", "T4:0.PRE"],
  ["T4:0.ACC/15", true, undefined, "T4:0.ACC"],
] as const)(
  "%s = %j as %s is refused for an SLC alone, and may be compared",
  (address, value, as, member) => {
    expect(() => prepareWrite(slc, address, value, { as })).toThrow(
      `would make ${member} negative, which stops an SLC or MicroLogix with major fault 0034`,
    );
    expect(prepareWrite(slc, address, value, { as, toCompare: true }).steps).not.toEqual([]);
    expect(negativeTimeIn(prepareWrite({ family: "plc5" }, address, value, { as }))).toBe(member);
  },
);

test.each([
  ["T4:0.PRE", 32767],
  ["T4:0.PRE/15", false],
  ["T4:1.EN", true],
  ["C5:0.PRE", -5],
  ["N7:1", -5],
])("%s = %j is no negative time", (address, value) => {
  expect(negativeTimeIn(prepareWrite(slc, address, value))).toBeUndefined();
});
