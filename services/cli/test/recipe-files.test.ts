import { join } from "node:path";
import { expect, test } from "vitest";
import { folderWith } from "../../../test/support/folder.js";
import { readRecipeFile } from "../src/recipes/file.js";

const read = (name, text) => readRecipeFile(join(folderWith({ [name]: text }), name));
const valueIn = (text, kind, count?) => read("r.csv", text).items[0].valueFor({ label: "X", kind, count });

test.each([
  ["float", "Tag,Value\nx,1.500", 1.5],
  ["float", "Tag;Value\nx;-12,5", -12.5],
  ["float", 'Tag,Value\nx,"0,125"', 0.125],
  ["integer", "Tag\tValue\nx\t250.00", 250],
  ["integer", "Press 4,Monday\n\n# first\nTAG , VALUE,Note\r\n,,\r\n# a, b\r\nx, 7 ,#1 die", 7],
  ["integer", "Address,Value\n#N7:0,7", 7],
  ["boolean", "Tag,Value\nx,FALSE", false],
  ["string", "Tag,Value\nx,007", "007"],
  ["string", "Tag,Value\nx,TRUE", "TRUE"],
  ["string", 'Tag,Value\nx,=""', ""],
  ["string", 'Tag,Value\nx,="a "', "a "],
  ["string", "Value,Tag\n#1,x", "#1"],
])("a cell for a %s in %j is %j", (kind, text, value) => {
  expect(valueIn(text, kind)).toBe(value);
});

test.each([
  ["float", "1,500", "thousands separator or a decimal mark"],
  ["float", "1.500", "thousands separator or a decimal mark"],
  ["float", "1.234,5", "no thousands separator"],
  ["float", "250 185", "one number or several"],
  ["float", "01,5", "leading zero"],
  ["integer", "1.000", "ambiguous"],
  ["integer", "12,5", "whole decimal number"],
  ["integer", "1.23E+04", "rounded"],
  ["integer", "010", "leading zero"],
  ["integer", "0x10", "hex"],
  ["integer", "TRUE", "whole decimal number"],
  ["integer", "", "blank"],
  ["string", "", "blank"],
  ["string", '" a"', "starts or ends with a space"],
  ["string", "1,23E+11", "rounded"],
  ["boolean", "2", "0 or 1"],
])("a %s is not taken from %j", (kind, cell, words) => {
  expect(() => valueIn(`Tag;Value\nx;${cell}`, kind)).toThrow(words);
});

test("an array needs each of its values, and nothing else takes several", () => {
  const header = "Tag,Value,Value 2,Value 3\n";
  expect(valueIn(`${header}x,1,2,`, "integer", 2)).toEqual([1, 2]);
  expect(valueIn("Value 2,Value,Tag\n2,1,x", "integer", 2)).toEqual([1, 2]);
  expect(() => valueIn(`${header}x,1,,3`, "integer", 3)).toThrow("blank");
  expect(() => valueIn(`${header}x,1,2`, "integer", 3)).toThrow("takes 3 values");
  expect(() => valueIn(`${header}x,12,5`, "float")).toThrow("takes 1 value,");
});

test.each([
  ["r.csv", "x,1", /line 1: There is no header/],
  ["r.csv", "Tag,Value\n", /no values/],
  ["r.csv", "Tag,Value\nx,12,5", /line 2: "5" is in a column with no title/],
  ["r.csv", "Tag,Value,Note\nx,12,5", /line 2: "12,5" may be one number/],
  ["r.csv", "Stp,Tag,Value\nrequire,x,1", /line 2: "require" is in the column "Stp"/],
  ["r.csv", "Step,Tag,Value\nrequire,x,1\n,y,1", /line 3: The step must be/],
  ["r.csv", "Step,Tag,Value\ncommit,x,1\nwrite,y,1", /line 3: This row is out of order/],
  ["r.csv", "x,1\nTag,Value\ny,1", /line 1: This row is above the header/],
  ["r.csv", "Tag,Value,Value\nx,1,2", /line 1: The value columns/],
  ["r.csv", "Tag,Value\nx,1\nX,2", /line 3: This writes "2" where .*line 2/],
  ["r.csv", "Tag,Value\nx,1\n,2", /line 3: This row has no tag/],
  ["r.json", '{"x": 1,\n"x": 2}', /line 2: "x" is given twice/],
  ["r.json", '{"x": 1,\n"y": 010}', /line 2: This is not valid JSON/],
  ["r.json", '{"items": [], "commit": []}', /"commit" must be a list with an item/],
  ["r.json", '{"x": null}', /"x" is null/],
  ["r.json", '{"items": [],\n"comit": []}', /line 2: "comit" is not known/],
  ["r.json", '{"items": [], "verify": "false"}', /"verify" must be true or false/],
  ["r.json", '[{"tag": "x"}]', /needs a tag or an address, and a value/],
])("%s with %j is refused", (name, text, message) => {
  expect(() => read(name, text)).toThrow(message);
});

test("a map keeps the order of the file, also for addresses that are numbers", () => {
  const { items } = read("r.json", '{\n\t"210": 1,\n\t"020": 2,\n\t"110": 3\n}');
  expect(items.map(({ name }) => name)).toEqual(["210", "020", "110"]);
});
