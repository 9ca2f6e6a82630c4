// What the scheduler relies on, checked against every channel. A new channel needs a row in CHANNELS.
import { commands } from "@kf2/pccc-commands";
import { createStation, Simulator } from "@kf2/simulator";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import type { Channel, ChannelUser } from "../src/channel/channel.js";
import { Peer } from "../src/channel/peer.js";
import { callOf } from "../src/channel/transaction.js";
import { Df1Channel } from "../src/channels/df1/df1-channel.js";
import { EthernetChannel } from "../src/channels/ethernet/ethernet-channel.js";
import { cancelled } from "../src/errors.js";
import { FORMS, simulate } from "./support/ethernet.js";
import { range } from "./support/stations.js";
import { elapse, until, useVirtualTime } from "./support/virtual-time.js";

vi.mock("node:net", async (real) => ({ ...(await real()), ...(await import("./support/socket.js")) }));

const STATION = 0o11;
const WINDOW = 2;

/** Each gives a channel to the station `plc`, and the simulator that serves it. */
const CHANNELS = {
  "full-duplex DF1": (plc, user) => df1("full", { stations: [plc] }, user),
  "half-duplex DF1": (plc, user) => df1("half", { slaves: [plc] }, user),
  ...Object.fromEntries(
    Object.entries(FORMS).map(([name, form]) => [name, (plc, user) => ethernet(form, plc, user)]),
  ),
};

const windowOf = (name) => (/DF1|direct/.test(name) ? WINDOW : 1);

function ethernet(form, plc, user: ChannelUser) {
  const { simulator, target } = simulate(form, { stations: [plc], latencyMs: 200 });
  const options = {
    target,
    station: STATION,
    window: form === FORMS["direct EtherNet/IP"] ? WINDOW : 1,
    replyTimeoutMs: 2000,
    error: (error) => expect.unreachable(String(error)),
  };
  return { simulator, channel: new EthernetChannel(options, user) };
}

function df1(duplex, devices, user: ChannelUser): { channel: Channel; simulator: Simulator } {
  const simulator = new Simulator({ duplex, baudRate: 9600, latencyMs: 200, ...devices });
  const options = {
    transport: simulator.transport(),
    link: { duplex },
    slaves: [STATION],
    window: WINDOW,
    replyTimeoutMs: 2000,
    error: (error) => expect.unreachable(String(error)),
  };
  return { simulator, channel: new Df1Channel(options, user) };
}

const read = (address, size = 2) => callOf(commands.unprotectedRead, { address, size });
const write = (value) => callOf(commands.unprotectedWrite, { address: 0x20, data: Uint8Array.of(value, 0) });

describe.each(Object.entries(CHANNELS))("%s", (name, create) => {
  const window = windowOf(name);

  async function open() {
    useVirtualTime();
    const peer = new Peer(STATION, {});
    const waiting = [];
    const told = { states: [], interruptions: [], heard: [], settled: 0 };
    const { channel, simulator } = create(createStation({ family: "plc2", number: STATION }), {
      take: () => waiting.shift(),
      settled: () => {
        told.settled++;
        channel.wake();
      },
      stateChanged: ({ status }) => told.states.push(status),
      interrupted: ({ code }) => told.interruptions.push(code),
      heard: (station) => told.heard.push(station),
      ownNumberLearned() {},
    });
    onTestFinished(() => Promise.all([channel.close(), simulator.close()]));
    channel.start();
    await until(() => channel.state.status === "up");
    told.interruptions.length = 0;
    /** Offers a command. The list that it returns takes every result that the command is settled with. */
    const offer = (call, abandoned?) => {
      const results = [];
      waiting.push({ peer, call, abandoned, settle: (result) => results.push(result) });
      channel.wake();
      return results;
    };
    const ask = async (call) => {
      const results = offer(call);
      await until(() => results.length > 0);
      return results[0];
    };
    return { channel, simulator, waiting, told, offer, ask };
  }

  test("each command is carried out once, and is settled once with its reply", async () => {
    const { simulator, told, offer, ask } = await open();
    const written = offer(write(7));
    await elapse(10_000);
    expect(written).toMatchObject([{ ok: true }]);
    expect([...(await ask(read(0x20))).value.data]).toEqual([7, 0]);
    expect([simulator.executions.length, told.settled, told.heard]).toEqual([2, 2, [STATION, STATION]]);
  });

  test("a reply can carry maxDataBytes", async () => {
    const { channel, ask } = await open();
    expect((await ask(read(0, channel.maxDataBytes))).value.data).toHaveLength(channel.maxDataBytes);
  });

  test("a station's refusal comes with its status", async () => {
    const { ask } = await open();
    expect((await ask(read(0xfffe))).error).toMatchObject({ code: "plc-error", sts: 0x50 });
  });

  test("it takes no more commands than its window has places", async () => {
    const { channel, waiting, offer } = await open();
    const results = range(5).map(() => offer(read(0)));
    await elapse(150);
    expect([channel.windowSize, channel.status().window.outstanding]).toEqual([window, window]);
    expect(waiting).toHaveLength(5 - window);
    await elapse(5000);
    expect(results.flat().map(({ ok }) => ok)).toEqual(Array(5).fill(true));
  });

  test("a write that gets no reply has an unknown outcome, and is not sent again", async () => {
    const { simulator, ask } = await open();
    simulator.interceptMessage = (message, direction) => (direction === "to-host" ? undefined : message);
    expect((await ask(write(7))).error).toMatchObject({ code: "timeout", outcome: "unknown" });
    await elapse(60_000);
    expect(simulator.executions).toHaveLength(1);
  });

  test("a write that is lost on the way is not transmitted again once its caller has left", async () => {
    const { simulator, offer } = await open();
    let reason: Error | undefined;
    simulator.interceptBytes = () => undefined;
    const results = offer(write(7), () => reason);
    await elapse(100);
    reason = cancelled();
    simulator.interceptBytes = undefined;
    await elapse(60_000);
    expect([results, simulator.executions]).toMatchObject([[{ ok: false }], []]);
  });

  test("a cut fails what is outstanding, and nothing is taken until the connection is back", async () => {
    const { channel, simulator, waiting, told, offer } = await open();
    const outstanding = offer(write(7));
    await elapse(100);
    simulator.disconnect();
    await until(() => outstanding.length > 0);
    expect(outstanding).toMatchObject([{ error: { code: "port-down", outcome: "unknown" } }]);
    expect([told.interruptions, told.states.at(-1)]).toEqual([["port-down"], "down"]);
    expect(channel.outage()).toMatchObject({ code: "port-down", outcome: "not-sent" });

    const later = offer(read(0));
    expect(waiting).toHaveLength(1);
    await until(() => later.length > 0);
    expect([later[0].ok, channel.outage(), told.states.at(-1)]).toEqual([true, undefined, "up"]);
  });

  // TCP has no counterpart to the link's ACK. ethernet.test.ts covers a far end that is silent there.
  if (name.includes("DF1"))
    test("a far end that takes nothing makes it dead, until a probe is answered", async () => {
      const { channel, simulator, ask } = await open();
      simulator.interceptBytes = () => undefined;
      for (const _ of range(2)) expect((await ask(read(0))).error.code).toBe("link-failed");
      expect([channel.isDead, channel.state.status]).toEqual([true, "down"]);
      expect(channel.probeTargets([]).map(({ number }) => number)).toEqual([STATION]);

      simulator.interceptBytes = undefined;
      await elapse(30_000);
      expect((await ask(read(0))).ok).toBe(true);
      expect([channel.isDead, channel.state.status]).toEqual([false, "up"]);
    });

  test("closing it settles what is outstanding", async () => {
    const { channel, offer } = await open();
    const results = offer(write(7));
    await elapse(100);
    await channel.close();
    expect(results).toMatchObject([{ error: { code: "port-down", outcome: "unknown" } }]);
  });
});
