import { expect, test } from "vitest";
import { user } from "./helpers.js";

const files = { "press.csv": "N7:0,0,COUNT,Parts,made\nU:3,0,PUMPS,\n" };

test("import prints the tag file alone, and tells what it left out", async () => {
  const { code, stdout, stderr } = await user({}, files).kf2("import press.csv --family plc5");
  expect([code, stdout]).toEqual([
    0,
    "Tag Name,Address,Client Access,Description\nCOUNT,N7:0,R/W,Parts made\n",
  ]);
  expect(stderr).toMatch(/press.csv:2: U:3: Left out\. .*\n.*RSLogix.*1 tag imported, 1 row left out/);
});

test("an export with no tag of the family prints nothing, and fails", async () => {
  const { code, stdout, stderr } = await user({}, files).kf2("import press.csv --family plc2");
  expect([code, stdout]).toEqual([2, ""]);
  expect(stderr).toMatch(/none of its rows is a tag of family plc2/);
});

test("import tells the importer the family, and prints its warnings", async () => {
  const list = { "tags.csv": "Name,Address,Type\nValve,O:1/3,\nFlow,N7:2,Float\n" };
  const { code, stderr } = await user({}, list).kf2("import tags.csv --family slc");
  expect([code, stderr]).toEqual([
    0,
    expect.stringMatching(/:2: Valve: O:1\/3 may mean.*\n.*:3: Flow: .* wider/),
  ]);
});
