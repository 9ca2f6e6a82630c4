import fc from "fast-check";
import { expect, onTestFinished, test, vi } from "vitest";
import { hex, spaced } from "../../../test/support/hex.js";
import { Session } from "../src/index.js";
import {
  CONTEXT,
  connected,
  EXECUTE,
  forwardOpen,
  frame,
  NAME,
  REGISTER,
  REQUESTOR,
  routed,
  unconnected,
} from "./support/frames.js";

const READ = "0F 00 34 12 A2 02 07 89 00 00";
const REPLY = "4F 00 34 12 2A 00";
const IDENTITY = "00 00 0C 00 01 00 01 02 00 00 04 03 02 01 03 6B 66 32";
const SESSION = 0x11;
const CONNECTION = 0x12;

function open({ isRegistered = true } = {}) {
  let id = SESSION;
  const sent: Uint8Array[] = [];
  const execute = vi.fn(async (_request) => hex(REPLY));
  const end = vi.fn();
  const session = new Session({
    identity: {
      vendor: 0,
      deviceType: 0x0c,
      productCode: 1,
      revision: [1, 2],
      serial: 0x01020304,
      name: "kf2",
    },
    address: { ipv4: [127, 0, 0, 1], port: 44818 },
    newId: () => id++,
    send: (bytes) => sent.push(bytes),
    execute,
    end,
  });
  /** Gives the frames that answer these bytes. */
  async function ask(bytes: Uint8Array) {
    sent.length = 0;
    session.receive(bytes);
    await new Promise(setImmediate);
    return sent.map(spaced);
  }
  /** Gives the CIP message that answers an unconnected one. */
  const cip = async (message) => (await ask(unconnected(SESSION, message)))[0]?.slice(3 * 40);
  if (isRegistered) session.receive(REGISTER);
  return { session, ask, cip, execute, end, sent };
}

test("a session is registered, and a command is answered with its context and requestor", async () => {
  const { ask, execute } = open({ isRegistered: false });
  expect(await ask(REGISTER)).toEqual([
    `65 00 04 00 11 00 00 00 00 00 00 00 ${CONTEXT} 00 00 00 00 01 00 00 00`,
  ]);
  expect(await ask(unconnected(SESSION, `${EXECUTE} ${READ}`))).toEqual([
    `6F 00 21 00 11 00 00 00 00 00 00 00 ${CONTEXT} 00 00 00 00 00 00 00 00 00 00 02 00 00 00 00 00 B2 00 11 00 CB 00 00 00 ${REQUESTOR} ${REPLY}`,
  ]);
  expect(execute.mock.calls).toEqual([[{ node: undefined, packet: hex(READ) }]]);
});

test.each([
  [0x63, `01 00 0C 00 25 00 01 00 00 02 AF 12 7F 00 00 01 00 00 00 00 00 00 00 00 ${IDENTITY} 03`],
  [0x04, "01 00 00 01 14 00 01 00 20 00 43 6F 6D 6D 75 6E 69 63 61 74 69 6F 6E 73 00 00"],
  [0x64, "00 00"],
])("list command %d needs no session", async (command, body) => {
  const [reply] = await open({ isRegistered: false }).ask(frame(command, 0, ""));
  expect(reply?.slice(3 * 24)).toBe(body);
});

test.each([
  ["an unknown command", frame(0x99, SESSION, ""), "01"],
  ["another session", unconnected(0x77, `${EXECUTE} ${READ}`), "64"],
  ["missing items", frame(0x6f, SESSION, "00 00 00 00 00 00 02 00"), "03"],
  ["a connection that is not open", connected(SESSION, 0x55, 1, `${EXECUTE} ${READ}`), "03"],
  ["a second registration", REGISTER, "01"],
])("%s gets an encapsulation status, and nothing is executed", async (_what, bytes, status) => {
  const { ask, execute, end } = open();
  expect((await ask(bytes))[0]?.slice(3 * 8, 3 * 9 - 1)).toBe(status);
  expect([execute.mock.calls, end.mock.calls]).toEqual([[], []]);
});

test.each([
  ["01 02 20 01 24 01", `81 00 00 00 ${IDENTITY}`],
  ["0E 05 21 00 01 00 25 00 01 00 30 07", "8E 00 00 00 03 6B 66 32"],
  ["0E 03 20 01 24 01 30 63", "8E 00 14 00"],
  ["4C 02 20 6B 24 01", "CC 00 05 00"],
  ["4C 02 91 02 41 42", "CC 00 04 00"],
  [`${EXECUTE} 0F 00`, "CB 00 13 00"],
])("%s is answered %s", async (request, reply) => {
  expect(await open().cip(request)).toBe(reply);
});

test.each([
  ["01 00", undefined],
  ["01 03 02 09", 9],
  ["01 00 03 00", 0],
  ["02 0C", 12],
])("the route %s names node %s", async (route, node) => {
  const { cip, execute } = open();
  expect(await cip(routed(`${EXECUTE} ${READ}`, route))).toBe(`CB 00 00 00 ${REQUESTOR} ${REPLY}`);
  expect(execute.mock.calls).toEqual([[{ node, packet: hex(READ), timeoutMs: 5120 }]]);
});

test.each([
  ["01 09", "12 03 01"],
  ["01 03 04 09", "11 03 02"],
  ["01 03 02 09 01 00", "11 03 03"],
  ["12 02 31 32", "15 03 02"],
])("the route %s could mean another station, and is refused", async (route, why) => {
  const { cip, execute } = open();
  expect(await cip(routed(`${EXECUTE} ${READ}`, route))).toBe(`D2 00 01 01 ${why} 00`);
  expect(execute).not.toHaveBeenCalled();
});

test("a connection carries commands to its node, answers a retry without executing it, and closes", async () => {
  const { ask, cip, execute } = open();
  const opening = forwardOpen("01 00 02 09 20 02 24 01");
  expect(await cip(opening)).toBe(
    `D4 00 00 00 12 00 00 00 DD CC BB AA ${NAME} 40 42 0F 00 40 42 0F 00 00 00`,
  );
  expect(await cip(opening)).toBe(`D4 00 01 01 00 01 ${NAME} 00 00`);
  for (const sequence of [2, 2, 4, 2]) {
    const [reply] = await ask(connected(SESSION, CONNECTION, sequence, `${EXECUTE} ${READ}`));
    expect(reply?.slice(3 * 32)).toBe(
      `A1 00 04 00 DD CC BB AA B1 00 13 00 0${sequence} 00 CB 00 00 00 ${REQUESTOR} ${REPLY}`,
    );
  }
  expect(execute.mock.calls).toMatchObject([[{ node: 9 }], [{ node: 9 }]]);
  const closing = `4E 02 20 06 24 01 0A 05 ${NAME} 02 00 20 02 24 01`;
  expect(await cip(closing)).toBe(`CE 00 00 00 ${NAME} 00 00`);
  expect(execute.mock.calls[0]?.[0].signal.aborted).toBe(true);
  expect(await cip(closing)).toBe(`CE 00 01 01 07 01 ${NAME} 00 00`);
});

test.each([
  ["00 00 09 00", false],
  ["01 00 09 00", true],
  ["00 00 09 01", true],
])("on a DH+ channel each message names its destination: %s", async (destination, isRemote) => {
  const { ask, cip, execute } = open();
  await cip(forwardOpen("01 02 20 A6 24 01 2C 01"));
  const [reply] = await ask(connected(SESSION, CONNECTION, 1, `${destination} 00 00 05 00 ${READ}`));
  expect(reply?.slice(3 * 46)).toBe(`00 00 05 00 ${destination} ${REPLY}`);
  expect(execute.mock.calls).toMatchObject([[{ node: 9, isRemote, packet: hex(READ) }]]);
});

test("a ninth connection is refused", async () => {
  const { cip } = open();
  const replies = [];
  for (let n = 1; n <= 9; n++) replies.push(await cip(forwardOpen("20 02 24 01", `0${n}${NAME.slice(2)}`)));
  expect(replies.map((reply) => reply.slice(0, 17))).toEqual([
    ...Array(8).fill(expect.stringMatching(/^D4 00 00 00/)),
    "D4 00 01 01 13 01",
  ]);
});

test("a connection ends after its own timeout, which each message starts again, and frees its place", async () => {
  vi.useFakeTimers({ toFake: ["performance"] });
  onTestFinished(() => vi.useRealTimers());
  const { ask, cip, execute } = open();
  // An interval of one second and a multiplier of 1 make eight seconds.
  const opening = forwardOpen("20 02 24 01");
  await cip(opening);
  const statuses = [];
  for (const idleMs of [7900, 7900, 8100]) {
    vi.advanceTimersByTime(idleMs);
    const [reply] = await ask(connected(SESSION, CONNECTION, statuses.length, `${EXECUTE} ${READ}`));
    statuses.push(hex(reply)[8]);
  }
  expect(statuses).toEqual([0, 0, 3]);
  expect(execute.mock.calls).toMatchObject([[{ timeoutMs: 8000 }], [{ timeoutMs: 8000 }]]);
  expect(await cip(opening)).toMatch(/^D4 00 00 00/);
});

test.each([
  ["20 02 24 01", EXECUTE, "CB 00 11 00"],
  ["01 02 20 A6 24 01 2C 01", "00 00 09 00 00 00 00 00", "00 00 00 00 00 00 09 00 4F 10 34 12"],
])("a connection to %s carries nothing larger than its size", async (path, lead, refusal) => {
  const { ask, cip, execute } = open();
  await cip(forwardOpen(path).replaceAll("F443", "2042"));
  const [tooLong] = await ask(connected(SESSION, CONNECTION, 1, `${lead} ${READ} ${"00".repeat(20)}`));
  expect([hex(tooLong)[8], execute.mock.calls]).toEqual([0x65, []]);
  execute.mockResolvedValue(hex(`${REPLY} ${"00".repeat(30)}`));
  expect((await ask(connected(SESSION, CONNECTION, 2, `${lead} ${READ}`)))[0]?.slice(3 * 46)).toBe(refusal);
});

test("a Large Forward Open gets the size that it asks for, or is refused", async () => {
  const { ask, cip, end } = open();
  const large = (size) => `5B${forwardOpen("20 02 24 01").slice(2).replaceAll("F443", `${size}0042`)}`;
  expect(await cip(large("0020"))).toMatch(/^DB 00 01 01 09 01/);
  expect(await cip(large("A00F"))).toMatch(/^DB 00 00 00/);
  expect(
    await ask(connected(SESSION, CONNECTION, 1, `${EXECUTE} ${READ} ${"00".repeat(3900)}`)),
  ).toHaveLength(1);
  expect(end).not.toHaveBeenCalled();
});

test("an oversized frame ends the session at once, before its body", async () => {
  const { ask, end } = open();
  await ask(frame(0x6f, SESSION, "00".repeat(3000)).subarray(0, 24));
  expect(end.mock.calls).toEqual([[expect.stringContaining("3000 bytes")]]);
  expect(await ask(REGISTER)).toEqual([]);
});

test("damaged frames, cut anywhere, never throw, and every reply is a whole frame", async () => {
  const samples = [
    unconnected(SESSION, `${EXECUTE} ${READ}`),
    unconnected(SESSION, routed(`${EXECUTE} ${READ}`, "01 00 02 09")),
    unconnected(SESSION, forwardOpen("01 02 20 A6 24 01 2C 01")),
    unconnected(SESSION, forwardOpen("20 02 24 01")),
    connected(SESSION, CONNECTION, 1, `${EXECUTE} ${READ}`),
    connected(SESSION, CONNECTION, 2, `00 00 09 00 00 00 00 00 ${READ}`),
  ];
  const damaged = fc
    .tuple(
      fc.constantFrom(...samples),
      fc.array(fc.tuple(fc.nat(), fc.nat(255)), { maxLength: 3 }),
      fc.nat(20),
    )
    .map(([sample, changes, cut]) => {
      const body = Uint8Array.from(sample.subarray(24, sample.length - Math.max(0, cut - 12)));
      for (const [place, byte] of changes) body[place % body.length] = byte;
      return frame(sample[0], SESSION, spaced(body));
    });
  await fc.assert(
    fc.asyncProperty(
      fc.array(damaged, { minLength: 1, maxLength: 8 }),
      fc.integer({ min: 1, max: 90 }),
      async (frames, size) => {
        const { session, sent, execute, end } = open();
        const bytes = Buffer.concat(frames);
        for (let start = 0; start < bytes.length; start += size)
          session.receive(bytes.subarray(start, start + size));
        await new Promise(setImmediate);
        expect(sent.map((reply) => reply.length - Buffer.from(reply).readUInt16LE(2))).toEqual(
          Array(frames.length + 1).fill(24),
        );
        expect(execute.mock.calls.every(([{ packet }]) => packet.length >= 4)).toBe(true);
        expect(end).not.toHaveBeenCalled();
      },
    ),
    { seed: 13, numRuns: 1500 },
  );
});
