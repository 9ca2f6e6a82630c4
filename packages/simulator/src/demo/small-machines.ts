// One machine for each of the other families: a count that rises and a measurement that wanders.
import { createStation } from "../stations/create-station.js";
import type { Station } from "../stations/station.js";
import { countUp, type DemoTag, drift, type Machine } from "./machine.js";

interface Outline extends Pick<Machine, "name" | "writable"> {
  count: DemoTag & { everySeconds: number };
  measurement: DemoTag & { around: number };
}

function smallMachine(station: Station, outline: Outline): Machine {
  const { everySeconds, ...count } = outline.count;
  const { around, ...measurement } = outline.measurement;
  return {
    name: outline.name,
    station,
    writable: outline.writable,
    tags: [count, measurement],
    scan(seconds) {
      if (seconds % everySeconds === 0) countUp(station, count.address);
      station.set(measurement.address, Math.round(around * (1 + 0.08 * drift(seconds, 7 * everySeconds))));
    },
  };
}

// biome-ignore format: one tag a line
const OUTLINES = {
  plc3: {
    name: "mill",
    writable: ["N7", "B45"],
    count: { name: "coils", address: "N15:0", units: "coils", description: "Coils rolled", everySeconds: 10 },
    measurement: { name: "speed", address: "N15:1", units: "m/min", description: "Strip speed", around: 640 },
  },
  slc: {
    name: "packer",
    writable: ["N7", "B3", "F8"],
    count: { name: "cases", address: "N7:0", units: "cases", description: "Cases packed", everySeconds: 3 },
    measurement: { name: "weight", address: "N7:1", units: "g", description: "Case weight", around: 4800 },
  },
  plc4: {
    name: "washer",
    writable: ["0x34"],
    count: { name: "loads", address: "0x10", units: "loads", description: "Loads washed", everySeconds: 15 },
    measurement: { name: "temperature", address: "0x12", units: "°C", description: "Bath temperature", around: 65 },
  },
  plc: {
    name: "conveyor",
    writable: ["200-777"],
    count: { name: "pallets", address: "040", units: "pallets", description: "Pallets moved", everySeconds: 6 },
    measurement: { name: "load", address: "041", units: "%", description: "Motor load", around: 70 },
  },
} satisfies Record<string, Outline>;

export function machineOf(family: keyof typeof OUTLINES, number: number): Machine {
  return smallMachine(createStation({ family, number }), OUTLINES[family]);
}

/** The one machine that is on Ethernet, and not behind the KF2. */
export function labeler(): Machine {
  // biome-ignore format: one tag a line
  return smallMachine(createStation({ family: "slc", model: "SLC 5/05", number: 1 }), {
    name: "labeler",
    writable: ["N7", "B3", "F8"],
    count: { name: "labels", address: "N7:0", units: "labels", description: "Labels applied", everySeconds: 2 },
    measurement: { name: "tension", address: "N7:1", units: "g", description: "Web tension", around: 350 },
  });
}
