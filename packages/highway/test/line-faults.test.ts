import { commands, type Message, replyTo } from "@kf2/pccc-commands";
import { createStation } from "@kf2/simulator";
import { describe, expect, test, vi } from "vitest";
import { hex } from "../../../test/support/hex.js";
import { scan } from "../src/index.js";
import { openRig } from "./support/rig.js";
import { openScripted, ScriptedEnd } from "./support/scripted.js";
import { configured, gist, openPlant, range, read, write } from "./support/stations.js";
import { elapse, finish, until } from "./support/virtual-time.js";

const accept = () => vi.fn((command: Message) => replyTo(command, 0));
const NAMES_THE_ECHO = { message: expect.stringContaining("The line echoes") };

/** A loopback plug. */
class Loopback extends ScriptedEnd {
  private hear = (_bytes: Uint8Array) => {};
  override start(listener) {
    this.hear = listener.data;
  }
  override write(bytes: Uint8Array) {
    setTimeout(() => this.hear(bytes), 1);
  }
}

describe("a line that echoes", () => {
  test.each(["full", "half"] as const)(
    "with nothing else on it gives no good value and no write, in %s-duplex",
    async (duplex) => {
      const onCommand = accept();
      const { port, station } = await openScripted(
        { onCommand, link: { duplex }, stations: [configured("plc2")] },
        new Loopback(),
      );
      expect(await finish(write(station, "020", 1))).toMatchObject({
        outcome: "unknown",
        error: NAMES_THE_ECHO,
      });
      expect(await finish(read(station, "020"))).toMatchObject({ error: NAMES_THE_ECHO });
      const states: string[] = [];
      port.on("link", ({ status }) => states.push(status));
      await elapse(60_000);
      expect(port.state).toMatchObject({ status: "down", code: "echo" });
      expect(states).not.toContain("up");
      expect(onCommand).not.toHaveBeenCalled();
    },
  );

  test("with a PLC on it never calls an executed write refused, and recovers when the echo ends", async () => {
    const onCommand = accept();
    const { simulator, port, station, executed } = await openPlant({}, { onCommand });
    await finish(read(station, "N7:0"));
    simulator.setEcho(true);
    expect(await finish(write(station, "N7:0", 7))).toMatchObject({
      outcome: "unknown",
      error: NAMES_THE_ECHO,
    });
    const states: string[] = [];
    port.on("link", ({ status }) => states.push(status));
    await elapse(30_000);
    expect(await write(station, "N7:0", 8)).toMatchObject({ outcome: "not-sent", error: NAMES_THE_ECHO });
    simulator.setEcho(false);
    await elapse(10_000);
    expect(gist(await finish(read(station, "N7:0")))).toBe(7);
    expect([states, executed.writes(), onCommand.mock.calls]).toEqual([["up"], 1, []]);
  });

  test("shows no station as up, since it could not notice that station's death", async () => {
    const onCommand = accept();
    const { simulator, port, station } = await openPlant({}, { onCommand });
    await finish(read(station, "N7:0"));
    simulator.setEcho(true);
    await finish(read(station, "N7:0"));
    await finish(simulator.sendFrom(0o11, { cmd: 0x08, body: hex("20 00 01 00") }).catch(() => undefined));
    simulator.setStation(0o11, { presence: "absent" });
    await elapse(60_000);
    expect(onCommand).toHaveBeenCalled();
    expect([port.state.status, station.state]).toEqual(["down", "unknown"]);
  });

  test("works in half-duplex, as on two wires", async () => {
    const { port, station, executed } = await openPlant({ multidrop: true, echoes: true });
    for (const value of range(20)) {
      expect(await finish(write(station, "N7:0", value))).toMatchObject({ outcome: "written" });
      expect(gist(await finish(read(station, "N7:0")))).toBe(value);
    }
    expect(executed.writes()).toBe(20);
    // The one stray is the master's opening NAK.
    expect(port.status().counters).toMatchObject({ timeouts: 0, strayResponses: 1 });
  });
});

test("a command that the KF2 passes back, being for its own number, is not served", async () => {
  const onCommand = accept();
  const { far, port, station } = await openScripted({ onCommand, stations: [configured("plc2", 0o10)] });
  const result = write(station, "020", 1);
  far.send((await far.next()).message.with(1, 0o10));
  expect(await result).toMatchObject({ error: { message: expect.stringContaining("KF2's own number") } });
  expect([port.state.status, onCommand.mock.calls]).toEqual(["up", []]);
});

test("a half-duplex port says so when its module is set to full-duplex", async () => {
  const { port, station } = await openRig(
    { baudRate: 9600 },
    { link: { duplex: "half" }, stations: [configured("plc2")] },
  );
  for (const _ of range(2)) {
    expect(await finish(read(station, "020"))).toMatchObject({
      error: { message: expect.stringContaining("set to full-duplex") },
    });
  }
  expect(port.state).toMatchObject({ status: "down", detail: expect.stringContaining("link.duplex") });
});

test.each([
  ["says nothing", ""],
  ["prints text", "ERR 01\r\n"],
])("a port in ASCII mode that %s is named as a cause", async (_name, text) => {
  const { simulator, station } = await openPlant();
  const printed = text ? new TextEncoder().encode(text) : undefined;
  simulator.interceptBytes = (bytes, direction) => (direction === "to-host" ? printed : bytes);
  expect(await finish(read(station, "N7:0"))).toMatchObject({
    error: { message: expect.stringContaining("ASCII") },
  });
});

describe("a silent line", () => {
  async function open() {
    const far = Object.assign(new ScriptedEnd(), {
      reopen: vi.fn((reason: { code: string; detail: string }) => {
        setTimeout(() => far.setState({ status: "down", ...reason }), 0);
        setTimeout(() => far.setState({ status: "up" }), 250);
      }),
    });
    far.response = undefined;
    return { ...(await openScripted({ stations: [configured("plc2")] }, far)), far };
  }

  test("is reopened now and then, and stays down until something answers", async () => {
    const { far, port, station } = await open();
    for (const _ of range(2)) await finish(read(station, "020"));
    const states = new Set<string>();
    port.on("link", ({ status }) => states.add(status));
    await elapse(60_000);
    expect([[...states], far.reopen.mock.calls.length]).toEqual([["down"], 3]);
    far.response = "ack";
    await until(() => port.state.status === "up");
  });

  test("is reopened when a write that may be stuck in a socket has outlived its deadline", async () => {
    const { far, station } = await open();
    expect(await finish(write(station, "020", 1, { deadline: performance.now() + 2000 }))).toMatchObject({
      outcome: "unknown",
    });
    expect(far.reopen).toHaveBeenCalledOnce();
    expect(performance.now()).toBeLessThan(4500);
  });
});

test("reads and writes wait while an idle connection resumes", async () => {
  const { far, station } = await openScripted({ stations: [configured("plc2")] });
  far.setState({ status: "down", code: "connection-lost", detail: "Closed." });
  far.setState({ status: "connecting", detail: "Opening again.", resumes: true });
  const results = Promise.all([write(station, "020", 1), read(station, "020")]);
  await elapse(100);
  far.setState({ status: "up" });
  await far.answer();
  await far.answer("01 00");
  expect(await results).toMatchObject([{ outcome: "written" }, { value: 1 }]);
});

test("a scan finds one station on a controller's own port, and twins on a network", async () => {
  const slc = (number: number) => createStation({ family: "slc", number });
  const direct = await openRig({ ownPort: slc(1) });
  expect(await finish(scan(direct.port))).toMatchObject([{ number: 1, family: "slc", local: true }]);
  const network = await openRig({ stations: [0, 1, 2].map(slc) });
  expect((await finish(scan(network.port))).map(({ number }) => number)).toEqual([0, 1, 2, 0o10]);
});

test("a bit of an L file is never written, by address or by command", async () => {
  const { far, station } = await openScripted({ stations: [configured("slc")] });
  for (const address of ["L9:0/20", "L9:0/4"])
    expect(() => station.prepareWrite(address, 1)).toThrow(/Write the whole value/);
  const masked = station.run(commands.slcMaskedWrite, {
    address: hex("09 91 00 01"),
    mask: 0x10,
    value: 0x10,
  });
  await expect(masked).rejects.toMatchObject({ code: "unsupported", outcome: "not-sent" });
  expect(far.sent).toEqual([]);
  expect(station.prepareWrite("L9:0", 1 << 20).elements).toBe(1);
});
