// Our simulator shares our assumptions, so these check the client against programs that others wrote.
import { writeFileSync } from "node:fs";
import { connect } from "node:net";
import { join } from "node:path";
import { commands } from "@kf2/pccc-commands";
import { createStation, EthernetSimulator } from "@kf2/simulator";
import { expect, onTestFinished, test } from "vitest";
import { eventually } from "../../../test/support/eventually.js";
import { folderWith } from "../../../test/support/folder.js";
import { spaced } from "../../../test/support/hex.js";
import { succeed } from "../../../test/support/process.js";
import { requireProgram, startProgram } from "../../../test/support/program.js";
import { freePort } from "../../../test/support/ser2net.js";
import { EthernetPort } from "../src/index.js";

const host = "127.0.0.1";
const DHRIO = { slot: 3, channel: "A" };

async function open(transport) {
  const port = new EthernetPort({
    transport: { type: "ethernet-ip", host, connectTimeoutMs: 20_000, ...transport },
    stations: [{ name: "packer", number: 0o11, family: "slc", writable: ["N7"] }],
    heartbeatMs: 0,
    replyTimeoutMs: 20_000,
  });
  onTestFinished(() => port.close());
  await port.start();
  await eventually(() => expect(port.state).toEqual({ status: "up" }));
  return { port, packer: port.stations[0] };
}

test("cpppo takes our connection to a DHRIO, and its answers are understood", async () => {
  const tcpPort = await freePort();
  const isListening = () =>
    new Promise((resolve) => {
      const socket = connect(tcpPort, host, () => resolve(Boolean(socket.end())));
      socket.on("error", () => resolve(false));
    });
  const flags = [
    "-m",
    "cpppo.server.enip.pccc",
    "--no-config",
    "--no-udp",
    "--address",
    `${host}:${tcpPort}`,
  ];
  onTestFinished(await startProgram("cpppo", flags, isListening));
  const { packer } = await open({ port: tcpPort, dhrio: DHRIO });
  // Its status lacks the first byte that a real SLC 5/04 sends, so it is compared as bytes.
  const { data } = await packer.run(commands.diagnosticStatus, {});
  expect(spaced(data)).toMatch(/^EE 31 5B 23 35 2F 30 34 /);
  // It answers any read with the same 68 bytes, and refuses any write.
  const [whole] = await packer.read([packer.select("N7:0", { count: 34 })]);
  expect(whole.value).toHaveLength(34);
  const [short] = await packer.read([packer.select("N9:0")]);
  expect(short.error.code).toBe("malformed-reply");
  expect(await packer.write(packer.prepareWrite("N7:3", 1))).toMatchObject({
    outcome: "refused",
    error: { sts: 0x10 },
  });
}, 60_000);

test("tshark decodes every request with no warning", async () => {
  requireProgram("tshark");
  const traffic = [];
  for (const form of [{}, { route: "1,4,2,192.0.2.7" }, { dhrio: DHRIO }]) {
    const simulator = new EthernetSimulator({
      ...form,
      stations: [createStation({ family: "slc", number: 0o11 })],
    });
    onTestFinished(() => simulator.close());
    const lines = [];
    simulator.interceptBytes = (bytes, direction) => {
      lines.push(`${direction === "from-host" ? "I" : "O"} 0000 ${spaced(bytes)}\n`);
      return bytes;
    };
    const { port, packer } = await open({ ...form, port: (await simulator.listen()).port });
    await packer.write(packer.prepareWrite("N7:3", [1234, -2]));
    await port.close();
    await eventually(() => expect(lines.join()).toMatch(/ 66 00 00 00 /));
    traffic.push(...lines);
  }
  const [dump, capture] = ["dump.txt", "dump.pcap"].map((name) => join(folderWith({}), name));
  writeFileSync(dump, traffic.join(""));
  await succeed("text2pcap", ["-D", "-T", "50000,44818", dump, capture]);
  const fields = [
    "enip.command",
    "cip.sc",
    "cip.linkaddress.byte",
    "cip.linkaddress.string",
    "cip.pccc.fnc.code_0f",
    "cip.pccc.file.num",
    "cip.pccc.element.num",
    "_ws.expert.message",
  ];
  const flags = [
    "-n",
    "-r",
    capture,
    "-Y",
    "tcp.dstport == 44818",
    "-T",
    "fields",
    ...fields.flatMap((field) => ["-e", field]),
  ];
  const rows = (await succeed("tshark", flags)).trim().split("\n");
  expect(rows.map((row) => row.trim().replace(/\s+/g, " "))).toEqual([
    "0x0065",
    "0x006f 0x4b 0xaa 0x07 0x03",
    "0x0066",
    "0x0065",
    "0x006f 0x52,0x4b 4 192.0.2.7 0xaa 0x07 0x03",
    "0x0066",
    "0x0065",
    "0x006f 0x54 3",
    // From here on it also shows the slot of the connection that it has matched the frame to.
    "0x0070 3",
    "0x006f,0x0066 0x4e 3,3",
  ]);
}, 60_000);
