// A result says which controller it is about, where its image came from, and whether the machine runs.
import { describe, expect, test } from "vitest";
import { compareImages, describeImage, parseImage, planUpload } from "../../src/index.js";
import { encodeImage } from "../../src/transfer/image.js";
import { finish } from "../support/virtual-time.js";
import { ALL_KINDS, failureOf, imageOf, isProducing, KINDS, openBench } from "./bench.js";

const versionOf = (image: Uint8Array) => JSON.parse(Buffer.from(image).toString()).version;

test("an image records its port, and is restored to another with a warning", async () => {
  const { station, download } = await openBench(KINDS["PLC-5"]);
  const { image } = await finish(planUpload(station, { port: "line1" }).then((plan) => plan.run()));
  expect(versionOf(image)).toBe(2);
  expect((await download(image, { port: "line1" })).warnings).toEqual([]);
  expect((await download(image, { port: "line2" })).warnings).toEqual([
    "The image is of another station: line1/press (011).",
  ]);
});

test("an image with no port is restored, and the result says what could not be checked", async () => {
  const { upload, download } = await openBench(KINDS["PLC-5"]);
  const { image } = await upload();
  expect(versionOf(image)).toBe(1);
  expect((await download(image, { port: "line1" })).warnings).toEqual([
    expect.stringContaining("does not record its port"),
  ]);
});

test("a PLC-4's transfers name the controller, and its image is foreign to the next one", async () => {
  const loop = { ...KINDS["PLC-4"], controllers: [1, 2, 3] };
  const { image, message, warnings } = await (await openBench(loop, {}, { controller: 2 })).upload();
  expect(message).toMatch(/^Controller 2 of station press \(011\)/);
  expect(warnings).toEqual([expect.stringMatching(/only controller 2.*\(1, 3\)/)]);
  expect(describeImage(parseImage(image))).toContain("from controller 2 of press (011)");

  const third = await openBench(loop, {}, { controller: 3 });
  const own = parseImage((await third.upload()).image);
  expect(compareImages(parseImage(image), own).notes).toContain(
    "The images are of different controllers of the loop: 2 and 3.",
  );
  expect((await failureOf(third.download(image))).message).toContain("made of controller 2 of press (011)");
  // The simulator gives each controller its own processor ID, which no manual promises.
  expect(await third.download(encodeImage({ ...parseImage(image), identity: own.identity }))).toMatchObject({
    message: expect.stringMatching(/^Controller 3 of station press/),
    warnings: ["The image is of another station: controller 2 of press (011)."],
  });
});

describe.each(ALL_KINDS)("a %s", (kind) => {
  test.each(["half-written", "stopped"])("that was left %s runs, or is reported stopped", async (left) => {
    const { plc, download } = await openBench(KINDS[kind]);
    const image = await imageOf(KINDS[kind]);
    const cancel = new AbortController();
    const first = download(image, {
      restart: false,
      signal: cancel.signal,
      onProgress: ({ phase, done }) =>
        left === "half-written" && phase === "writing" && done && cancel.abort(),
    });
    expect((await (left === "stopped" ? first : failureOf(first))).stationState).toBe(left);

    const { stationState, message } = await download(image, { restart: true });
    const runs = plc.family !== "plc4" && plc.family !== "plc5";
    expect([stationState, isProducing(plc)]).toEqual([runs ? "restored" : "stopped", runs]);
    expect(message.includes("When it is safe for the machine to move, set its mode to run.")).toBe(!runs);
  });

  test("that was in program mode is not passed off as running", async () => {
    const { upload, download } = await openBench({ ...KINDS[kind], mode: "program" });
    expect((await download((await upload()).image)).message).toContain(
      "When it is safe for the machine to move",
    );
  });
});
