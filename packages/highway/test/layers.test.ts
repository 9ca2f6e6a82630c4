import { readdirSync, readFileSync } from "node:fs";
import { dirname, join, sep } from "node:path";
import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";

const SOURCE = fileURLToPath(new URL("../src", import.meta.url));
/** From the bottom up. Each may import itself and those before it, so nothing below the port knows a channel by name. */
const LAYERS = [
  "errors",
  "pause",
  "channel",
  "wait-queue",
  "families",
  "reads",
  "scheduling",
  "writes",
  "stations",
  "diagnostics",
  "files",
  "transfer",
  "channels",
  "base-port",
  "port",
  "ethernet-port",
  "discovery",
  "probe",
  "index",
];

const rank = (file: string) => LAYERS.indexOf((file.split(sep)[0] as string).replace(/\.[jt]s$/, ""));
const files = readdirSync(SOURCE, { recursive: true, encoding: "utf8" }).filter((file) =>
  file.endsWith(".ts"),
);

test("every file belongs to a layer", () => {
  expect(files.filter((file) => rank(file) < 0)).toEqual([]);
});

test("no import runs up to a higher layer", () => {
  const imports = files.flatMap((file) =>
    [...readFileSync(join(SOURCE, file), "utf8").matchAll(/(?:from |import\(?\s?)"(\.[^"]*)"/g)].map(
      ([, path]) => ({
        file,
        target: join(dirname(file), path as string),
      }),
    ),
  );
  expect(imports.length).toBeGreaterThan(files.length);
  expect(imports.filter(({ file, target }) => rank(target) > rank(file))).toEqual([]);
});

test("between the channel's interface and the channels, nothing imports the DF1 link or a transport", () => {
  const between = files.filter((file) => rank(file) > rank("channel") && rank(file) < rank("channels"));
  const knowsTheLine = (file) =>
    /"@kf2\/(df1-link|transport)"/.test(readFileSync(join(SOURCE, file), "utf8"));
  expect(between).toContain(join("scheduling", "scheduler.ts"));
  expect(between.filter(knowsTheLine)).toEqual([]);
});
