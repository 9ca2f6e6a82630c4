// Half-duplex lines on which each wait for a slave takes seconds.
import { createStation, type SimulatorOptions } from "@kf2/simulator";
import { expect, test } from "vitest";
import type { PortOptions, Station } from "../src/index.js";
import { openRig } from "./support/rig.js";
import { elapse, finish } from "./support/virtual-time.js";

const NUMBERS = [1, 2];

async function openRadio(far: SimulatorOptions, link: PortOptions["link"] = {}) {
  const slaves = NUMBERS.map((number) => createStation({ family: "plc5", number }));
  const stations = NUMBERS.map((number) => ({
    name: `well${number}`,
    number,
    family: "plc5" as const,
    writable: ["*"],
  }));
  const rig = await openRig(
    { duplex: "half", baudRate: 9600, stations: [], slaves, ...far },
    { stations, link },
  );
  const [healthy, dying] = rig.port.stations as [Station, Station];
  /** The second slave does not hear the next `count` polls and packets that are meant for it. */
  function deafen(count: number) {
    const { transport } = rig.port;
    const write = transport.write.bind(transport);
    let left = count;
    transport.write = (bytes, lastCall) => {
      const at =
        Buffer.from(bytes)
          .toString("hex")
          .search(/100[15]02/) / 2;
      if (at < 0 || left-- <= 0) write(bytes, lastCall);
      else if (at > 0) write(bytes.subarray(0, at));
    };
  }
  // The first read of a file also asks for its type.
  for (const station of rig.port.stations) await finish(station.read([station.select("N7:0")]));
  await elapse(10_000);
  return { ...rig, healthy, dying, deafen };
}

const LINES = [
  ["500 ms each way", { lineDelayMs: 500 }, {}],
  ["300 ms each way", { lineDelayMs: 300 }, {}],
  ["a chosen ackTimeoutMs", { lineDelayMs: 50 }, { ackTimeoutMs: 3200 }],
] as const;

test.each(LINES)(
  "with %s, a dying slave holds up the others for one wait at a time",
  async (_, far, link) => {
    const { port, healthy, dying, deafen } = await openRadio(far, link);
    const qualities = new Set<string>();
    let longestMs = 0;
    const read = (station: Station) => station.read([station.select("N7:0")]);
    const poll = setInterval(() => void read(dying), 2000);
    await elapse(5000);
    deafen(Number.POSITIVE_INFINITY);
    for (const end = performance.now() + 60_000; performance.now() < end; ) {
      const start = performance.now();
      const [reading] = await finish(read(healthy));
      qualities.add(reading.quality);
      longestMs = Math.max(longestMs, performance.now() - start);
    }
    clearInterval(poll);
    expect([...qualities]).toEqual(["good"]);
    // One wait, and the four exchanges that a read may take on this line.
    expect(longestMs).toBeLessThan(3200 + 4 * (2 * far.lineDelayMs + 100));
    expect([port.status().counters.slavesLost, dying.state]).toEqual([1, "demoted"]);
  },
);

test.each(LINES)(
  "with %s, a slave that misses two answers loses no read and no write",
  async (_, far, link) => {
    const { port, dying, deafen } = await openRadio(far, link);
    const reading = dying.read([dying.select("N7:0")]);
    deafen(2);
    expect(await finish(reading)).toMatchObject([{ quality: "good" }]);
    await elapse(5000);
    deafen(2);
    expect(await finish(dying.write(dying.prepareWrite("N7:0", 5)))).toMatchObject({ outcome: "written" });
    const { timeouts, pollTimeouts, slavesLost } = port.status().counters;
    expect([timeouts + pollTimeouts, slavesLost]).toEqual([4, 0]);
  },
);
