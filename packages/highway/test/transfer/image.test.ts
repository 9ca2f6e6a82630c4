import { readFileSync } from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { describeImage, MAX_IMAGE_BYTES, parseImage, TransferError } from "../../src/index.js";
import { KINDS, openBench } from "./bench.js";

// Made by the first release. Users' backups have to stay readable, so never make it anew.
const text = readFileSync(new URL("./version-1.kf2image", import.meta.url), "utf8");
const json = JSON.parse(text);

test("a version 1 image is opened and downloaded", async () => {
  expect(describeImage(parseImage(text))).toBe(
    "PLC-4 series A revision B processor ID 1, 1536 bytes, uploaded from washer (015) at 2026-01-05T08:00:00.000Z",
  );
  const { plc, download } = await openBench(KINDS["PLC-4"]);
  const { warnings } = await download(text);
  expect(Buffer.from(plc.memory).toString("hex")).toBe(json.segments[0].data.join(""));
  expect(warnings).toEqual(["The image is of another station: washer (015)."]);
});

test("a version 2 image is opened and downloaded", async () => {
  // Never make this one anew either.
  const file = readFileSync(new URL("./version-2.kf2image", import.meta.url), "utf8");
  expect(parseImage(file).station).toEqual({ name: "washer", number: "015", port: "line1", controller: 1 });
  const { plc, download } = await openBench(KINDS["PLC-4"]);
  const { warnings } = await download(file, { port: "line1" });
  expect(Buffer.from(plc.memory).toString("hex")).toBe(JSON.parse(file).segments[0].data.join(""));
  expect(warnings).toEqual(["The image is of another station: controller 1 of line1/washer (015)."]);
});

test.each([
  ["parsed", json],
  ["without indentation", JSON.stringify(json)],
  ["with CRLF", text.replaceAll("\n", "\r\n")],
  ["with a byte-order mark", `\uFEFF${text}`],
  ["as UTF-8 bytes with a byte-order mark", Buffer.from(`\uFEFF${text}`)],
  ["as UTF-16", Buffer.from(`\uFEFF${text}`, "utf16le")],
  ["with its time in another zone", { ...json, created: "2026-01-05T09:00:00+01:00" }],
  ["with its keys reordered", JSON.stringify(json, (_, value) => reversed(value))],
])("an image is the same %s", (_, file) => {
  expect(parseImage(file)).toEqual(parseImage(text));
});

function reversed(value: unknown) {
  return value?.constructor === Object ? Object.fromEntries(Object.entries(value).reverse()) : value;
}

test.each([
  ["empty", "", "not JSON"],
  ["cut short", text.slice(0, -100), "not JSON"],
  ["other JSON", { ports: {} }, "not a kf2-image"],
  ["missing", undefined, "not a kf2-image"],
  ["of a later version", { ...json, version: 3 }, "version 3"],
  ["without memory", { ...json, segments: [] }, "damaged at /segments"],
  ["given another key", { ...json, note: "x" }, "damaged"],
  ["renamed", { ...json, station: { ...json.station, name: "press" } }, "checksum"],
  ["too large", " ".repeat(MAX_IMAGE_BYTES + 1), "larger than the limit"],
])("an image that is %s is refused", (_, file, cause) => {
  expect(() => parseImage(file)).toThrow(
    expect.objectContaining({ code: "bad-image", message: expect.stringContaining(cause) }),
  );
});

test("no change of one character gets through", () => {
  const compact = JSON.stringify(json);
  const edits = fc.tuple(fc.nat(compact.length - 1), fc.constantFrom(...'019afAx",:[]{}'));
  fc.assert(
    fc.property(edits, ([at, character]) => {
      fc.pre(compact[at] !== character);
      expect(() => parseImage(compact.slice(0, at) + character + compact.slice(at + 1))).toThrow(
        TransferError,
      );
    }),
    { seed: 1, numRuns: 500 },
  );
});
