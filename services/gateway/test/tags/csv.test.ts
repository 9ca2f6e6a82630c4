import iconv from "iconv-lite";
import { expect, test } from "vitest";
import { warningsOf } from "../../src/config/index.js";
import { faultsOf, load, PLANT } from "../config/helpers.js";

const CONFIG = `${PLANT}tagFiles: [{ path: t.csv, port: line1, station: press }]`;
const tagsOf = (csv: string | Uint8Array) => load(CONFIG, { "t.csv": csv }).tags.all;

const KEPWARE = `Tag Name,Address,Data Type,Respect Data Type,Client Access,Scan Rate,Scaling,Raw Low,Raw High,Scaled Low,Scaled High,Scaled Data Type,Clamp Low,Clamp High,Eng Units,Description,Negate Value
"Count","N7:0",Word,1,R/W,100,,,,,,,,,,"Parts made",
"Heat","N7:1",Short,1,RO,500,Square Root,0,4095,0.5,260.125,Double,1,0,"°C","The 5"" die – top",1
`;
const RANGES = "name;address;raw low;raw high;scaled low;scaled high\n";

test("a Kepware export", () => {
  expect(tagsOf(KEPWARE)).toMatchObject([
    {
      name: "Count",
      port: "line1",
      station: "press",
      address: "N7:0",
      as: "uint16",
      readOnly: false,
      scanRateMs: 100,
      scaling: undefined,
    },
    {
      name: "Heat",
      readOnly: true,
      units: "°C",
      description: 'The 5" die – top',
      scaling: {
        type: "square-root",
        rawLow: 0,
        rawHigh: 4095,
        scaledLow: 0.5,
        scaledHigh: 260.125,
        clampLow: true,
        clampHigh: false,
        negate: true,
      },
    },
  ]);
});

test.each<[string, string | Uint8Array]>([
  ["a byte-order mark and CRLF", `\ufeff${KEPWARE.replaceAll("\n", "\r\n")}`],
  ["UTF-16 and tabs", iconv.encode(KEPWARE.replaceAll(",", "\t"), "utf-16le", { addBOM: true })],
  ["unmarked UTF-16", iconv.encode(KEPWARE, "utf-16be")],
  ["Windows-1252", iconv.encode(KEPWARE, "windows-1252")],
  [
    "semicolons and decimal commas",
    KEPWARE.replaceAll(",", ";").replaceAll(".", ",").replace("\n", "\n; a remark\n;;;\n"),
  ],
  ["two encodings", Buffer.from(Buffer.from(KEPWARE).toString("latin1").replace("Â°", "°"), "latin1")],
  ["flags with decimals", KEPWARE.replace("Double,1,0", "Double,1.00,0.00")],
  ["a sep= line", `sep=~\n${KEPWARE.replaceAll(",", "~")}`],
  ["a title", `"Press tags, by name and address\n,,,\n${KEPWARE}`],
  ["empty and comment rows", KEPWARE.replace("\n", '\n\n,,,\n; 5" dies\n#Old,N7:9\n')],
  ["other titles", KEPWARE.replace("Tag Name,Address", " NAME , plc_address")],
  ["spaces round cells", KEPWARE.replaceAll(",", " , ")],
  ["a repeated header", KEPWARE + KEPWARE.split("\n")[0]],
  ["columns in reverse", KEPWARE.replace(/.+/g, (line) => line.split(",").reverse().join())],
])("the same export with %s", (_variant, csv) => {
  expect(tagsOf(csv)).toEqual(tagsOf(KEPWARE));
});

test("every spelling of access, without Negate Value", () => {
  const tags = tagsOf("Tag Name,Address,Client Access\na,N7:0,RW\nb,N7:0,r/w\nc,N7:0,\nd,N7:0,RO\ne,N7:0,R");
  expect(tags.map(({ readOnly }) => readOnly)).toEqual([false, false, false, true, true]);
});

test("a description in the first column is no comment", () => {
  expect(tagsOf("Description,Name,Address\n#1 pump,Pump,B3/1")).toMatchObject([{ description: "#1 pump" }]);
});

test("rows may name their own station, and a prefix lets a file serve twice", () => {
  const config = `${PLANT}tagFiles: [{ path: t.csv, port: line1, prefix: A. }, { path: t.csv, port: line1, prefix: B. }]`;
  expect(load(config, { "t.csv": 'name,address,station\nx,="020",oven' }).tags.all).toMatchObject([
    { name: "A.x", station: "oven", address: "020" },
    { name: "B.x" },
  ]);
});

test.each([
  ["0,5;1,250", 1.25],
  ["0;1.250,5", 1250.5],
  ["0;1 250", 1250],
  ["0;1,250,000", 1_250_000],
  ["0;0,125", 0.125],
  ["0;1,5E+03", 1500],
])("the range %s ends at %d", (range, scaledHigh) => {
  expect(tagsOf(`${RANGES}a;N7:0;0;100;${range}`)).toMatchObject([
    { scaling: { type: "linear", scaledHigh } },
  ]);
});

test.each<[string | Uint8Array, RegExp]>([
  [`${RANGES}a;N7:0;0;100;0;1,000`, /^t.csv:2: Scaled High: "1,000" could have .* Write 1000 or 1,0000/],
  [`${RANGES}a;N7:0;0;4.095;0;0,5`, /Raw High: "4.095" could have/],
  [`${RANGES.replaceAll(";", ",")}a,N7:0,0,100,0,"1,000"`, /"1,000" could have/],
  [`${RANGES.replaceAll(";", ",")}a,N7:0,0,100,0,2,5`, /:2: More cells than the header's 6/],
  [`${RANGES}a;N7:0;0;0x10;0;1`, /"0x10" is not a number/],
  [`${RANGES}a;N7:0;0;100;;1`, /Scaled Low: Is blank/],
  [`${RANGES};N7:0;;;;`, /Tag Name: Is blank/],
  ["name,address,scan rate\na,N7:0,1.000", /ambiguous/],
  ["name,address,Client Acess\na,N7:0,RO", /:1: Unknown column "Client Acess". Did you mean "Client Access"/],
  ["name,address,Address\na,N7:0,N7:1", /Two columns/],
  ["name,address,station\na,020,oven", /^kf2.yaml:7: tagFiles\[0\]: Line 2 .* another port or station/],
  ['name,address\na,N7:0\n"b,N7:1\nc,N7:2', /:3: A quote in this row is never closed/],
  ['name,address,description\na,N7:0,"open\n"b",N7:1,x', /:2: A quote in this row is never closed/],
  [iconv.encode("name,address\nПечь,N7:0", "windows-1251"), /line 2 .* code page .* Save the file as UTF-8/],
  ["a,N7:0", /No header row/],
  [
    Buffer.from("PK\x03\x04\x14\x00\x06\x00[Content_Types].xml"),
    /tagFiles\[0\].path: .*Save a workbook as CSV/,
  ],
  [Buffer.alloc(17 * 2 ** 20, "a"), /over 16 MB/],
])("fault %#", (csv, fault) => {
  expect(faultsOf(CONFIG, { "t.csv": csv })).toEqual([expect.stringMatching(fault)]);
});

test("faults come all at once, on the lines where their rows start", () => {
  const csv =
    'Title\nname,address,access,description\na,N7:0,RW,"two\nlines"\n\nb,Q7:0,,"two\nmore"\na,N7:1,W\nc/d,N7:2';
  expect(faultsOf(CONFIG, { "t.csv": csv })).toEqual([
    expect.stringMatching(/^t.csv:6: b: Address "Q7:0"/),
    't.csv:8: Client Access: Must be RO or R/W, not "W".',
    expect.stringMatching(/^t.csv:8: The name "a" is already used at t.csv:3/),
    expect.stringMatching(/^t.csv:9: The name "c\/d" cannot be used/),
  ]);
});

test("a wrong station in tagFiles is one fault, not one a row", () => {
  expect(faultsOf(CONFIG.replace("station: press", "station: pres"), { "t.csv": KEPWARE })).toEqual([
    'kf2.yaml:7: tagFiles[0]: Port line1 has no station "pres". Did you mean "press"?',
  ]);
});

test("an SLC's I/O address with two readings draws a warning in a Kepware export, as it does in an import", () => {
  const rows = "a,O:1/3,1\nb,O:1.0/3,1\nc,N7:0,1\n";
  const doubts = (family: string, csv: string) =>
    warningsOf(load(CONFIG.replace("plc5", family), { "t.csv": csv })).filter((text) =>
      /may mean/.test(text),
    );
  const header = "Tag Name,Address,Respect Data Type\n";
  expect(doubts("slc", header + rows)).toEqual([expect.stringMatching(/t.csv:2: a: O:1\/3 may mean slot 1/)]);
  expect(doubts("slc", `Tag Name,Address,Note\n${rows}`)).toEqual([]);
  expect(doubts("plc5", `${header}a,O:1/3,1\n`)).toEqual([]);
});
