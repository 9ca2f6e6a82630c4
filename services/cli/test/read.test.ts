import { createServer } from "node:http";
import { expect, onTestFinished, test } from "vitest";
import { freePort } from "../../../test/support/ser2net.js";
import { simulatedLine } from "../../gateway/test/support/gateway.js";
import { elementLabels } from "../src/data/items.js";
import { onPress, plantAndUser, user } from "./helpers.js";

test("addresses come as an aligned table, and as JSON", async () => {
  const { kf2, press } = await plantAndUser();
  press.set("N7:0", -789);
  press.set("F8:0", 3.14);
  press.set("T4:0.PRE", 50);
  expect(await kf2("read press N7:0 f8:0 B3:10/15 T4:0")).toEqual({
    code: 0,
    stdout: [
      "Address   Value",
      "N7:0      -789",
      "F8:0      3.14",
      "B3:10/15  false",
      "T4:0      EN=false TT=false DN=false PRE=50 ACC=0\n",
    ].join("\n"),
    stderr: "",
  });
  expect((await kf2("read line1/11 N7:0 --count 2 --as hex")).stdout).toBe(
    "Address  Value\nN7:0     0xFCEB\nN7:1     0x0000\n",
  );
  expect(JSON.parse((await kf2("read press N7:0 --json")).stdout)).toMatchObject({
    results: [{ address: "N7:0", value: -789, quality: "good" }],
  });
});

test.each([
  ["plc5", "N7:7", undefined, "N7:9"],
  ["plc5", "N7:7", "float", "N7:11"],
  ["plc5", "I:007", undefined, "I:011"],
  ["plc5", "T4:9.ACC", undefined, "T4:11.ACC"],
  ["plc5", "ST9:0", undefined, "ST9:2"],
  ["plc2", "077", undefined, "101"],
  ["plc5", "B3:0/15", undefined, "B3:0/15 +2"],
  ["plc5", "F8:0", "hex", "F8:0 +2"],
] as const)("the third value from %s %s as %s is labelled %s", (family, address, as, label) => {
  expect(elementLabels({ family }, address, 3, as)(2)).toBe(label);
});

test("a bad reading shows beside the good ones, with its cause and exit code 5", async () => {
  const { kf2 } = await plantAndUser();
  const { code, stdout, stderr } = await kf2("read press N7:0 N7:900");
  expect(code).toBe(5);
  expect(stdout).toMatch(/N7:0 +0\nN7:900 +BAD \(plc-error\)/);
  expect(stderr).toContain("EXT STS 07");
});

test("control characters from a PLC never reach the terminal", async () => {
  const { kf2, press } = await plantAndUser();
  const text = "\x1b[2J\x9b31m\r\n\x7f";
  press.set("ST9:0", text);
  const [plain, json] = await Promise.all([kf2("read press ST9:0"), kf2("read press ST9:0 --json")]);
  expect(plain.stdout).toContain(String.raw`"\u001b[2J\u009b31m\r\n\u007f"`);
  expect(json.stdout).toMatch(/^[ -~]+\n$/);
  expect(JSON.parse(json.stdout).results[0].value).toBe(text);
});

test("tags are read in any letter case, and one named like a station is not guessed", async () => {
  const tags = { "Oven.Temp": onPress("N7:0", { units: "°C" }), press: onPress("N7:0", { count: 2 }) };
  const { kf2, press } = await plantAndUser({ tags });
  press.set("N7:0", 21);
  expect((await kf2("read oven.temp press")).stdout).toBe(
    "Tag        Value\nOven.Temp  21 °C\npress[0]   21\npress[1]   0\n",
  );
  expect(await kf2("read press N7:0")).toMatchObject({ code: 2, stderr: expect.stringContaining("both") });
  expect((await kf2("read --tag press")).stdout).toContain("press[0]  21");
  expect((await kf2("read line1/press N7:0")).stdout).toContain("N7:0     21");
});

test("the port is left out only where there is no doubt", async () => {
  const other = simulatedLine();
  const { host, port } = await other.simulator.listen();
  other.press.set("N7:0", 2);
  const line2 = { transport: { type: "tcp", host, port }, stations: { press: other.port.stations.press } };
  const { kf2 } = await plantAndUser({ ports: { line2 } });
  for (const line of ["read press N7:0", "write 011 N7:0 1"]) {
    expect(await kf2(line)).toMatchObject({
      code: 2,
      stderr: expect.stringMatching(/line1.press, line2.press/),
    });
  }
  expect(await kf2("who")).toMatchObject({ code: 2, stderr: expect.stringContaining("line1, line2") });
  expect((await kf2("read line2/press N7:0")).stdout).toContain("N7:0     2");
  expect((await kf2("read oven 020")).code).toBe(0);
});

test.each([
  ["read pres N7:0", "line1/press 011"],
  ["read 019 N7:0", "octal"],
  ["read press", "Give an address"],
  ["read oven 028", "octal"],
  ["read press N7:0 --count 0", "from 1 to 16000"],
  ["read press N7:0 --url ftp://x", "not a gateway's address"],
])("kf2 %s is a usage error", async (line, words) => {
  const { kf2 } = await plantAndUser();
  expect(await kf2(line)).toEqual({ code: 2, stdout: "", stderr: expect.stringContaining(words) });
});

test("the key comes from KF2_KEY or --key, and its role counts", async () => {
  const key = "a-key-that-may-only-read-0123456789";
  const { kf2, url } = await plantAndUser({ apiKeys: [{ name: "viewer", key, role: "read" }] });
  expect(await kf2("read press N7:0")).toMatchObject({ code: 4, stderr: expect.stringContaining("KF2_KEY") });
  expect((await kf2("read press N7:0 --key", key)).code).toBe(0);
  const viewer = user({ KF2_URL: url, KF2_KEY: key });
  await viewer.start("watch press N7:0").prints(/N7:0 +0/);
  expect(await viewer.kf2("write press N7:0 1")).toMatchObject({
    code: 4,
    stderr: expect.stringContaining("role"),
  });
});

test("no gateway, or another server in its place, is exit code 3", async () => {
  const { kf2 } = user();
  const absent = await kf2(`read press N7:0 --json --url 127.0.0.1:${await freePort()}`);
  expect(absent).toMatchObject({ code: 3, stderr: expect.stringContaining("Start kf2 serve") });
  expect(JSON.parse(absent.stdout).error.code).toBe("gateway-unreachable");

  const server = createServer((_, response) => response.end("<h1>Printer</h1>"));
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  onTestFinished(() => void server.close());
  expect(await kf2(`read press N7:0 --url 127.0.0.1:${server.address().port}`)).toMatchObject({
    code: 3,
    stderr: expect.stringContaining("not a kf2 gateway"),
  });
});

test("an array size in the address works as --count does", async () => {
  const { kf2 } = await plantAndUser();
  expect((await kf2("write press N7:0[2] 5 6")).code).toBe(0);
  expect((await kf2("read press N7:0,L2")).stdout).toMatch(/N7:0 +5\n.*N7:1 +6/s);
});
