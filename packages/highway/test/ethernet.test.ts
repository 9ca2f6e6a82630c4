import { commands } from "@kf2/pccc-commands";
import { createStation } from "@kf2/simulator";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { hex, spaced, zeros } from "../../../test/support/hex.js";
import { EthernetPort, planUpload, probeEthernet, scan } from "../src/index.js";
import { FORMS, simulate } from "./support/ethernet.js";
import { HOSTS } from "./support/socket.js";
import { range } from "./support/stations.js";
import { elapse, finish, until, useVirtualTime } from "./support/virtual-time.js";

vi.mock("node:net", async (real) => ({ ...(await real()), ...(await import("./support/socket.js")) }));

const {
  "direct EtherNet/IP": DIRECT,
  "routed EtherNet/IP": ROUTED,
  "a NET-ENI": ENI,
  "a DHRIO": DHRIO,
  CSP,
} = FORMS;
const SLC = { name: "packer", number: 0o11, family: "slc", writable: ["*"], programmable: true };
const PLC5 = { ...SLC, name: "press", number: 0o12, family: "plc5" };

async function open(form, { stations = [SLC], transport = {}, simulator: settings = {}, ...options } = {}) {
  useVirtualTime();
  const plcs = stations.map(({ family, number }) => createStation({ family, number }));
  const { simulator, target } = simulate(form, { stations: plcs, latencyMs: 5, ...settings });
  const sent = [];
  simulator.interceptBytes = (bytes, direction) => {
    if (direction === "from-host") sent.push(bytes);
    return bytes;
  };
  const requestor = { vendor: 0x1234, serial: 0x0a0b0c0d };
  const port = new EthernetPort({
    transport: { ...target, requestor, ...transport },
    stations,
    heartbeatMs: 0,
    ...options,
  });
  onTestFinished(() => port.close());
  await finish(port.start());
  const [first] = port.stations;
  const reading = async (address, station = first) => (await station.read([station.select(address)]))[0];
  const writing = (address, value, more = {}, station = first) =>
    station.write(station.prepareWrite(address, value), more);
  const read = (...call) => finish(reading(...call));
  const write = (...call) => finish(writing(...call));
  /** Changes the next frame from the far end. */
  const alter = (change) => {
    simulator.interceptBytes = (bytes, direction) => {
      if (direction === "from-host") return bytes;
      simulator.interceptBytes = undefined;
      return change(Uint8Array.from(bytes));
    };
  };
  const recovery = () => until(() => port.state.status === "up");
  return { port, simulator, plcs, plc: plcs[0], sent, reading, writing, read, write, alter, recovery };
}

/** In the pattern, `..` stands for a byte that is chosen at random. */
function expectFrames(frames, patterns) {
  const expected = patterns.map((pattern) => pattern.replace(/\s/g, "").match(/../g));
  const masked = frames.map((frame, index) =>
    spaced(frame)
      .split(" ")
      .map((byte, at) => (expected[index]?.[at] === ".." ? ".." : byte))
      .join(" "),
  );
  expect(masked).toEqual(expected.map((bytes) => bytes.join(" ")));
}

/** The frames that open a session have no more than 28 bytes. */
const isCommand = ({ length }) => length > 28;
const setByte = (offset, value) => (frame) => frame.fill(value, offset, offset + 1);

describe("frames", () => {
  const REGISTER = `65 00 04 00 ${zeros(20)} 01 00 00 00`;
  const header = (start, context = zeros(8)) => `${start} 01 00 00 00 ${zeros(4)} ${context} ${zeros(4)}`;
  const ITEMS = `${zeros(6)} 02 00 00 00 00 00 B2 00`;
  const CONTEXT = ".. .. 66 6B 00 00 00 00";
  const READ = "0F 00 .. .. A2 02 07 89 05 00";
  const EXECUTE = `4B 02 20 67 24 01 07 34 12 0D 0C 0B 0A ${READ}`;
  const PATH = "01 03 20 A6 24 02 2C 01";
  const NAME = ".. .. 34 12 0D 0C 0B 0A";

  test.each([
    [
      "a direct request has no route",
      DIRECT,
      [REGISTER, `${header("6F 00 27 00", CONTEXT)} ${ITEMS} 17 00 ${EXECUTE}`, header("66 00 00 00")],
    ],
    [
      "a routed request is padded, and so is its Ethernet hop",
      ROUTED,
      [
        REGISTER,
        `${header("6F 00 42 00", CONTEXT)} ${ITEMS} 32 00 52 02 20 06 24 01 05 9C 17 00 ${EXECUTE} 00
          07 00 01 04 12 09 31 39 32 2E 30 2E 32 2E 37 00`,
        header("66 00 00 00"),
      ],
    ],
    [
      "a DHRIO gets a small Forward Open, and a Forward Close at the end",
      DHRIO,
      [
        REGISTER,
        `${header("6F 00 42 00")} ${ITEMS} 32 00 54 02 20 06 24 01 07 9B 00 00 00 00 .. .. .. .. ${NAME} 01 00 00 00
          00 09 3D 00 02 43 00 09 3D 00 02 43 A3 04 ${PATH}`,
        `${header("70 00 28 00")} ${zeros(6)} 02 00 A1 00 04 00 02 00 00 00 B1 00 14 00 01 00 00 00 09 ${zeros(5)} ${READ}`,
        `${header("6F 00 2A 00")} ${ITEMS} 1A 00 4E 02 20 06 24 01 07 9B ${NAME} 04 00 ${PATH} ${header("66 00 00 00")}`,
      ],
    ],
    [
      "CSP's header is big-endian",
      CSP,
      [
        `01 01 ${zeros(10)} 00 04 00 05 ${zeros(12)}`,
        `01 07 00 0E 00 00 00 01 ${zeros(20)} 00 05 00 00 ${READ}`,
      ],
    ],
  ])("%s", async (_, form, frames) => {
    const { port, plc, sent, read } = await open(form);
    plc.set("N7:5", -2);
    expect(await read("N7:5")).toMatchObject({ value: -2 });
    await port.close();
    expectFrames(
      sent.filter(({ length }) => length > 0),
      frames,
    );
  });

  test("two replies and a NOP in one segment, cut anywhere, are told apart by their lengths", async () => {
    const { simulator, plc, reading } = await open(DIRECT, { window: 2 });
    plc.set("N7:0", 1);
    plc.set("N9:0", 2);
    for (const cut of [0, 3, 30, 60]) {
      let held = [];
      simulator.interceptBytes = (bytes, direction) => {
        if (direction === "from-host") return bytes;
        held.push(bytes);
        if (held.length === 1) return bytes.subarray(0, cut);
        const [first, second] = held;
        held = [];
        return Uint8Array.of(...first.subarray(cut), ...hex(zeros(24)), ...second);
      };
      expect(await finish(Promise.all([reading("N7:0"), reading("N9:0")]))).toMatchObject([
        { value: 1 },
        { value: 2 },
      ]);
    }
    expect(simulator.socketsOpened).toBe(1);
  });

  test("a reply counts without the context, but never with another TNS or CMD", async () => {
    const { read, alter, recovery } = await open(DIRECT);
    alter((frame) => frame.fill(0, 12, 20));
    expect(await read("N7:0")).toMatchObject({ value: 0 });
    for (const offset of [51, 53]) {
      alter((frame) => setByte(offset, frame[offset] ^ 1)(frame));
      expect((await read("N7:0")).error.message).toMatch(/did not reply/);
      await elapse(10_000);
      await recovery();
    }
  });
});

describe("the outcome of a write", () => {
  test.each([
    [{ general: 0x05 }, "refused"],
    [{ general: 0x15 }, "refused"],
    [{ extra: 0x0312 }, "refused"],
    [{ extra: 0x0204 }, "unknown"],
    [{ extra: 0x0301 }, "unknown"],
    [{ general: 0x02 }, "unknown"],
    [{ general: 0x11 }, "unknown"],
    [{ general: 0xfe }, "unknown"],
  ])("CIP error %o means %s, and the socket is kept", async (cipError, outcome) => {
    const { simulator, write } = await open(ENI);
    simulator.cipError = cipError;
    expect(await write("N7:0", 1)).toMatchObject({ outcome, error: { code: "undeliverable" } });
    simulator.cipError = undefined;
    expect([(await write("N7:0", 2)).outcome, simulator.socketsOpened]).toEqual(["written", 1]);
  });

  test.each([
    ["a session that is not known", DIRECT, setByte(8, 0x64), "refused"],
    ["the same without our context", DIRECT, (frame) => setByte(8, 0x64)(frame).fill(0, 12, 20), "unknown"],
    ["a lack of memory", DIRECT, setByte(8, 0x02), "unknown"],
    ["a CIP error without our context", DIRECT, (frame) => setByte(42, 5)(frame).fill(0, 12, 20), "unknown"],
    ["a reply with a wrong item", DIRECT, setByte(36, 0xb1), "unknown"],
    ["an UnRegisterSession", DIRECT, setByte(0, 0x66), "unknown"],
    ["a frame that is far too long", DIRECT, setByte(3, 0x7f), "unknown"],
    ["a CSP status", CSP, setByte(11, 1), "unknown"],
  ])("%s ends the connection", async (_, form, change, outcome) => {
    const { simulator, write, alter, recovery } = await open(form);
    alter(change);
    expect((await write("N7:0", 1)).outcome).toBe(outcome);
    await recovery();
    expect([simulator.socketsOpened, simulator.executions.length]).toEqual([2, 1]);
  });

  test.each([
    [DIRECT, "refused"],
    [ENI, "unknown"],
  ])("with %o, STS 10 means %s", async (form, outcome) => {
    const { write } = await open(form);
    expect(await write("N99:0", 1)).toMatchObject({ outcome, error: { sts: 0x10 } });
  });

  describe.each(Object.entries(FORMS))("with %s", (_, form) => {
    test("a write that timed out is never delivered, nothing queues behind it, and the port recovers", async () => {
      const { port, simulator, plc, sent, writing, write, recovery } = await open(form);
      simulator.setStalled(true);
      sent.length = 0;
      const results = await finish(Promise.all([writing("N7:0", 1), writing("N9:0", 2)]));
      expect([results.map(({ outcome }) => outcome), sent.filter(isCommand).length]).toEqual([
        ["unknown", "not-sent"],
        1,
      ]);
      await elapse(20_000);
      expect((await write("N7:0", 3)).outcome).toBe("not-sent");
      simulator.setStalled(false);
      await recovery();
      expect([simulator.executions, port.status().window.outstanding]).toEqual([[], 0]);
      expect([(await write("N7:0", 4)).outcome, plc.get("N7:0"), simulator.executions.length]).toEqual([
        "written",
        4,
        1,
      ]);
    });

    test("a write that is stuck in the socket is withdrawn at its deadline", async () => {
      const { simulator, writing } = await open(form);
      simulator.setStalled(true);
      const result = writing("N7:0", 1, { deadline: performance.now() + 1000 });
      await elapse(1200);
      simulator.setStalled(false);
      expect([(await finish(result)).outcome, simulator.executions]).toEqual(["unknown", []]);
    });
  });
});

describe("the connection", () => {
  test("polling keeps one socket, and goes no faster than asked", async () => {
    const { port, simulator } = await open(DIRECT);
    const [packer] = port.stations;
    packer.subscribe([packer.select("N7:0")], 500, () => {});
    await elapse(59_900);
    expect(simulator.socketsOpened).toBe(1);
    expect(simulator.executions.length).toBeOneOf([120, 121]);
  });

  test("a controller with no free connection is tried less and less often", async () => {
    const { port, simulator } = await open(DIRECT, { simulator: { maxSockets: 0 } });
    await elapse(60_000);
    expect(port.state.detail).toMatch(/no free connection/);
    expect(simulator.socketsOpened).toBe(11);
  });

  test("a controller that closes the socket after each reply is tried less and less often, until it settles", async () => {
    const { port, simulator, recovery } = await open(DIRECT);
    const [packer] = port.stations;
    simulator.onExecute = () => setTimeout(() => simulator.disconnect(), 10);
    packer.subscribe([packer.select("N7:0")], 60_000, () => {});
    await elapse(60_000);
    expect([simulator.socketsOpened, simulator.executions.length]).toEqual([11, 11]);
    simulator.onExecute = undefined;
    await recovery();
    await elapse(2000);
    simulator.disconnect();
    await elapse(1);
    expect(port.state.retryInMs).toBe(250);
  });

  test("an address that the system would read as octal is not probed", async () => {
    await expect(probeEthernet({ type: "csp", host: "192.0.2.010" })).rejects.toThrow(/no leading zeros/);
  });

  test("a refused socket suggests the other protocol", async () => {
    for (const [form, other] of [
      [DIRECT, /old firmware.*type: csp/],
      [CSP, /type: ethernet-ip/],
      [DHRIO, /module serves EtherNet.IP\.$/],
    ]) {
      const { port } = await open(form, { transport: { host: "other.invalid" } });
      expect(port.state).toMatchObject({ code: "connection-refused", detail: expect.stringMatching(other) });
      HOSTS.clear();
    }
  });

  test("a controller that opens sessions and answers nothing stays down, until a probe is answered", async () => {
    const { port, simulator, recovery } = await open(DIRECT, { heartbeatMs: 10_000 });
    simulator.setStation(0o11, { presence: "silent" });
    await elapse(30_000);
    const states = [];
    port.on("link", ({ status }) => states.push(status));
    await elapse(120_000);
    expect([port.state.code, states]).toEqual(["silence", []]);
    simulator.setStation(0o11, { presence: "present", latencyMs: 3000 });
    await recovery();
  });

  test("after a download has cut the connection, file types are learned again", async () => {
    const { simulator, plcs, read, recovery } = await open(DIRECT, { stations: [PLC5] });
    expect(await read("N7:0")).toMatchObject({ value: 0 });
    plcs[0] = createStation({ family: "plc5", number: PLC5.number, files: { F7: 10 } });
    simulator.disconnect();
    await elapse(1);
    await recovery();
    expect((await read("N7:0")).error.code).toBe("type-mismatch");
  });

  test("a chassis that is given as a controller is explained", async () => {
    const { read } = await open(DHRIO, { transport: { dhrio: undefined } });
    expect((await read("N7:0")).error.message).toMatch(/give `dhrio.*Logix controller/);
  });

  test("a command for another number never reaches the one controller", async () => {
    const { port, simulator } = await open(DIRECT);
    await expect(finish(port.node(0o12).run(commands.diagnosticStatus, {}))).rejects.toMatchObject({
      outcome: "not-sent",
    });
    expect(simulator.executions).toEqual([]);
    const asked = [];
    port.on("transaction", ({ station }) => asked.push(station));
    expect(await finish(scan(port))).toMatchObject([{ name: "packer", family: "slc" }]);
    expect(asked).toEqual([SLC.number]);
  });
});

describe("a DHRIO", () => {
  test.each([
    [{ slot: 2, channel: "B" }, /0312.*slot 2 holds a 1756-DHRIO/],
    [{ slot: 3, channel: "A" }, /0315.*channel A is switched to DH\+/],
  ])("the wrong place %o is explained", async (dhrio, detail) => {
    const { port, write } = await open(DHRIO, { transport: { dhrio } });
    expect(port.state.detail).toMatch(detail);
    expect((await write("N7:0", 1)).outcome).toBe("not-sent");
  });

  test("it may have no free connection", async () => {
    const { port, simulator } = await open(DHRIO);
    simulator.cipError = { extra: 0x0113 };
    simulator.disconnect();
    await elapse(1000);
    expect(port.state.detail).toMatch(/no free connection/);
  });

  test("a scan finds station 000 too, whether absent stations give STS 02 or silence", async () => {
    const { port, simulator } = await open(DHRIO, { stations: [{ ...SLC, number: 0 }, PLC5] });
    expect((await finish(scan(port, { from: 0, to: 0o376 }))).map(({ number }) => number)).toEqual([0, 0o12]);
    simulator.interceptMessage = (message, direction) =>
      direction === "to-host" && message[3] === 2 ? undefined : message;
    expect((await finish(scan(port))).map(({ number }) => number)).toEqual([0, 0o12]);
    expect(simulator.socketsOpened).toBe(1);
  });

  test("a silent station is demoted and found again, while the socket and the others carry on", async () => {
    const { port, simulator, read } = await open(DHRIO, { stations: [SLC, PLC5], heartbeatMs: 10_000 });
    const [packer, press] = port.stations;
    simulator.setStation(PLC5.number, { presence: "silent" });
    await until(() => press.state === "demoted");
    await elapse(60_000);
    expect([(await read("N7:0")).value, packer.state]).toEqual([0, "up"]);
    simulator.setStation(PLC5.number, { presence: "present" });
    await until(() => press.state === "up");
    expect(simulator.socketsOpened).toBe(1);
  });

  test("a station that always needs most of the reply timeout is found again", async () => {
    const { port, simulator } = await open(DHRIO, { heartbeatMs: 10_000, simulator: { latencyMs: 3000 } });
    const [packer] = port.stations;
    await until(() => packer.state === "up");
    simulator.setStation(SLC.number, { presence: "silent" });
    await until(() => packer.state === "demoted");
    simulator.setStation(SLC.number, { presence: "present" });
    await elapse(60_000);
    expect(packer.state).toBe("up");
  });

  test("a client that keeps writing to a silent station does not keep the port down", async () => {
    const { port, simulator, write, recovery } = await open(DHRIO, { stations: [SLC, PLC5] });
    const [packer] = port.stations;
    simulator.setStation(SLC.number, { presence: "silent" });
    const outcomes = [];
    for (const value of range(6)) {
      outcomes.push((await write("N7:0", value)).outcome);
      await recovery();
    }
    expect(outcomes).toEqual(["unknown", "unknown", "not-sent", "not-sent", "not-sent", "not-sent"]);
    expect([simulator.socketsOpened, packer.state]).toEqual([3, "demoted"]);
    simulator.setStation(SLC.number, { presence: "present" });
    await until(() => packer.state === "up");
    expect((await write("N7:0", 1)).outcome).toBe("written");
  });

  test.each([
    ["read", "frees the connection", ({ reading }) => reading("N7:0"), [0x70, 0x6f]],
    ["write", "resets the socket", ({ writing }) => writing("N7:0", 1), [0x70]],
  ])("closing during a %s %s", async (_what, _how, start, frames) => {
    const rig = await open(DHRIO);
    rig.sent.length = 0;
    start(rig);
    await elapse(1);
    await rig.port.close();
    expect(rig.sent.map(([command]) => command)).toEqual(frames);
  });

  test("a pulled cable takes the port down, and blames no station", async () => {
    const { port, simulator } = await open(DHRIO, { heartbeatMs: 10_000 });
    simulator.setStalled(true);
    await until(() => port.state.status === "down");
    expect(port.stations[0].state).toBe("unknown");
  });

  test("an idle connection is opened again before a write is sent", async () => {
    const { simulator, write } = await open(DHRIO);
    await elapse(40_000);
    expect([(await write("N7:0", 1)).outcome, simulator.socketsOpened]).toEqual(["written", 1]);
  });
});

describe("commands", () => {
  const bodies = ({ executions }) => executions.map(({ command }) => spaced(command.subarray(6)));

  test.each(Object.entries(FORMS))(
    "with %s, a MicroLogix gets SLC commands and SLC floats",
    async (_, form) => {
      const { port, simulator, read, write } = await open(form, {
        stations: [{ ...SLC, model: "micrologix" }],
      });
      await write("F8:0", 1.5);
      await read("I:0.0");
      expect(bodies(simulator)).toEqual(["AA 04 08 8A 00 00 00 00 C0 3F", "A2 02 01 8C 00 00"]);
      expect(() => port.stations[0].prepareWrite("L9:0/1", true)).toThrow(/cannot be written singly/);
    },
  );

  test("the planner reads through any gap that fits one reply", async () => {
    const { port, simulator } = await open(DIRECT);
    const [packer] = port.stations;
    await finish(packer.read(range(6).map((index) => packer.select(`N7:${50 * index}`))));
    expect(simulator.executions).toHaveLength(2);
  });

  test.each([
    [DIRECT, SLC, {}, 236],
    [DIRECT, { ...SLC, model: "micrologix" }, {}, 220],
    [DHRIO, SLC, {}, 222],
    [DHRIO, PLC5, {}, 244],
    [DIRECT, SLC, { maxDataBytes: 101 }, 100],
    [CSP, PLC5, { maxDataBytes: 100 }, 100],
  ])("reads and uploads keep within the limit: %o %o %o", async (form, station, transport, limit) => {
    const { port, simulator } = await open(form, { stations: [station], transport });
    const [controller] = port.stations;
    let longest = 0;
    simulator.onExecute = ({ reply }) => {
      longest = Math.max(longest, reply.length - 6);
    };
    await finish(controller.read([controller.select("N7:0", { count: 200 })]));
    await finish((await finish(planUpload(controller))).run());
    expect(longest).toBe(limit);
  });
});
