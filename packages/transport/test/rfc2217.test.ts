import { execFileSync } from "node:child_process";
import { dirname, join } from "node:path";
import { describe, expect, test } from "vitest";
import { eventually } from "../../../test/support/eventually.js";
import { hex } from "../../../test/support/hex.js";
import { startSer2net } from "../../../test/support/ser2net.js";
import { closedAfterTest, scriptedServer, watch } from "./support/harness.js";
import { behindSer2net } from "./support/rigs.js";

const compact = (digits) => digits.replaceAll(" ", "");
const AGREE = "ff fd 2c  ff fd 00  ff fb 00";
const acks = (baud = "00 00 25 80", parity = "01") =>
  `ff fa 2c 65 ${baud} ff f0  ff fa 2c 66 08 ff f0  ff fa 2c 67 ${parity} ff f0  ff fa 2c 68 01 ff f0`;

/** A server that answers the offer and then the settings with fixed bytes. Only its first client is served. */
async function connect({ onOffer = AGREE, onSettings = acks() }, settings = {}) {
  const server = { heard: "", say: undefined };
  const script = [
    ["fffb2c", onOffer],
    ["fffa2c0401fff0", onSettings],
  ];
  const address = await scriptedServer((socket) => {
    server.say = (digits) => socket.write(hex(digits));
    socket.on("data", (bytes) => {
      server.heard += bytes.toString("hex");
      if (script[0] && server.heard.includes(script[0][0])) server.say(script.shift()[1]);
    });
  });
  const reconnect = { minDelayMs: 60_000, maxDelayMs: 60_000 };
  const host = watch({ type: "rfc2217", ...address, reconnect, ...settings });
  return {
    host,
    server,
    hears: (digits) => eventually(() => expect(server.heard).toContain(compact(digits))),
  };
}

test("negotiates and sets the line in the bytes of RFC 2217", async () => {
  const { host, server } = await connect(
    { onSettings: acks("00 00 04 b0", "03") },
    { baudRate: 1200, parity: "even" },
  );
  await host.reaches("up");
  expect(server.heard).toBe(
    [
      "ff fb 2c  ff fb 00  ff fd 00  ff fb 03  ff fd 03",
      "ff fa 2c 05 01 ff f0", // no flow control
      "ff fa 2c 0c 03 ff f0", // purge
      "ff fa 2c 05 08 ff f0  ff fa 2c 05 0b ff f0", // DTR and RTS on
      "ff fa 2c 01 00 00 04 b0 ff f0  ff fa 2c 02 08 ff f0  ff fa 2c 03 03 ff f0  ff fa 2c 04 01 ff f0",
    ]
      .map(compact)
      .join(""),
  );
});

test("refuses echo and unknown options", async () => {
  const { hears } = await connect({ onOffer: `ff fb 01  ff fd 18  ${AGREE}` });
  await hears("ff fe 01  ff fc 18");
});

test("purges the server and drops DTR on closing", async () => {
  const { host, hears } = await connect({});
  await host.reaches("up");
  await host.transport.close();
  await hears("ff fa 2c 0c 02 ff f0  ff fa 2c 05 09 ff f0");
});

test.each([
  ["never mentions binary mode", { onOffer: "ff fd 2c" }],
  ["sends a banner", { onOffer: `68 65 6c 6c 6f 0d 0a ${AGREE} 68 69` }],
  ["does not add 100 to its codes", { onSettings: acks().replaceAll(/2c 6(\d)/g, (_, n) => `2c 0${n - 4}`) }],
  ["acknowledges SET-CONTROL wrongly", { onSettings: `ff fa 2c 69 00 ff f0 ${acks()}` }],
])("works with a server that %s", async (_, script) => {
  const { host, server } = await connect(script);
  await host.reaches("up");
  server.say("41 ff ff");
  await eventually(() => expect(host.received).toBe("A\xff"));
});

test.each([
  ["refuses the option", { onOffer: "ff fe 2c" }, "not-rfc2217", "does not speak RFC 2217"],
  ["refuses binary mode", { onOffer: "ff fd 2c ff fe 00" }, "not-binary", "binary mode"],
  ["keeps its own baud rate", { onSettings: acks("00 00 4b 00") }, "setting-refused", "9600 baud"],
  ["keeps its own parity", { onSettings: acks(undefined, "03") }, "setting-refused", "parity none"],
  ["ignores the settings", { onSettings: "" }, "not-rfc2217", "did not acknowledge"],
])("explains a server that %s", async (_, script, code, words) => {
  const { host } = await connect(script, { connectTimeoutMs: 2000 });
  expect((await host.fault(code)).detail).toContain(words);
});

test("follows modem-state notifications", async () => {
  const { host, server, hears } = await connect({}, { handshake: { dcd: true } });
  await hears("ff fa 2c 0b ff ff ff f0");
  await host.reaches("no-dcd");
  server.say("ff fa 2c 6b b8 ff f0");
  await host.reaches("up");
  server.say("ff fa 2c 6b 38 ff f0");
  await host.reaches("no-dcd");
});

test("keys RTS around the data", async () => {
  const { host, hears } = await connect({}, { rtsKeying: {}, handshake: { cts: false } });
  await host.reaches("up");
  host.send("A");
  await hears("ff fa 2c 05 0b ff f0  41  ff fa 2c 05 0c ff f0");
});

describe("when the server suspends the flow", () => {
  async function suspended(sendTimeoutMs) {
    const rig = await connect({}, { sendTimeoutMs });
    await rig.host.reaches("up");
    rig.server.say("ff fa 2c 6c ff f0  21");
    await eventually(() => expect(rig.host.received).toBe("!"));
    rig.host.send("held");
    return rig;
  }

  test("data waits until it resumes", async () => {
    const { server, hears } = await suspended(20_000);
    server.say("ff fd 18");
    await hears("ff fc 18");
    server.say("ff fa 2c 6d ff f0");
    await hears("ff fc 18  68 65 6c 64");
  });

  test("data that waits too long is discarded", async () => {
    const { host, server } = await suspended(50);
    await host.fault("send-blocked");
    expect(server.heard).not.toContain("68656c64");
  });
});

test("asks for a sign of life after sending, and resets the connection if none comes", async () => {
  const { host, hears } = await connect({}, { silenceTimeoutMs: 200 });
  await host.reaches("up");
  host.send("A");
  await hears("41 ff fa 2c 01 00 00 00 00 ff f0");
  await host.fault("silence");
});

describe("against ser2net", () => {
  test("the baud rate reaches the device", async () => {
    const { host, port, devicePath } = closedAfterTest(await startSer2net({ protocol: "rfc2217" }));
    await watch({ type: "rfc2217", host, port, baudRate: 2400, parity: "even" }).reaches("up");
    const servedDevice = join(dirname(devicePath), "host");
    expect(execFileSync("stty", ["-F", servedDevice, "speed"], { encoding: "utf8" })).toBe("2400\n");
  });

  test("its banner is not passed on", async () => {
    const { config, peer } = await behindSer2net("rfc2217", { banner: "Welcome" });
    const host = watch(config);
    await host.reaches("up");
    peer.send("data");
    await eventually(() => expect(host.received).toBe("data"));
  });

  test("a raw port does not speak RFC 2217", async () => {
    const { config } = await behindSer2net("tcp");
    const host = watch({ ...config, type: "rfc2217", connectTimeoutMs: 500 });
    expect((await host.fault("not-rfc2217")).detail).toContain("does not speak RFC 2217");
  });
});
