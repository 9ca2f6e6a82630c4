import { WritableRanges } from "@kf2/addressing";
import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { createDemoPlant, type DemoPlant } from "../src/index.js";

let plant: DemoPlant;

beforeEach(() => {
  vi.useFakeTimers();
  plant = createDemoPlant();
  plant.start();
});

afterEach(() => {
  plant.stop();
  vi.useRealTimers();
});

const station = (name: string) => plant.stations[plant.descriptions.findIndex((one) => one.name === name)];

test("has one station of each family, with writable lists that parse", () => {
  expect(plant.descriptions.map(({ name, number, family }) => `${name} ${number} ${family}`)).toEqual([
    "press 011 plc5",
    "oven 012 plc2",
    "mill 013 plc3",
    "packer 014 slc",
    "washer 015 plc4",
    "conveyor 016 plc",
  ]);
  for (const { family, writable } of plant.descriptions) {
    expect(new WritableRanges({ family }, writable).everything).toBe(false);
  }
});

test("every tag moves but the setpoints, the part number and the recipe", () => {
  const seen = plant.tags.map(() => new Set());
  for (let second = 0; second < 120; second++) {
    vi.advanceTimersByTime(1000);
    for (const [index, tag] of plant.tags.entries()) {
      seen[index].add(station(tag.station).get(tag.address, { as: tag.as }));
    }
  }
  const still = plant.tags.filter((_, index) => seen[index].size === 1).map(({ name }) => name);
  const recipe = ["busy", "idle", "setpoints", "ready", "accepted", "workingSetpoints"].map(
    (name) => `press.${name}`,
  );
  expect(still).toEqual(["press.setpoint", "press.partNumber", ...recipe, "oven.setpoint"]);
});

test("a written setpoint stays, and the temperature follows it", () => {
  station("press").set("N7:0", 42);
  vi.advanceTimersByTime(60_000);
  expect(station("press").get("N7:0")).toBe(42);
  expect(Math.abs(Number(station("press").get("F8:0")) - 42)).toBeLessThan(5);
});

test("nothing moves in a stopped station, or after stop()", () => {
  station("press").mode = "program";
  const [press, oven] = [station("press").snapshot(), station("oven").snapshot()];
  vi.advanceTimersByTime(5000);
  expect(station("press").snapshot()).toEqual(press);
  expect(station("oven").snapshot()).not.toEqual(oven);
  plant.stop();
  expect(vi.getTimerCount()).toBe(0);
});

test.each([0x00, 0x7f, 0x80, 0xff])("the plant runs on when every byte is %i", (byte) => {
  for (const { memory } of plant.stations) memory.fill(byte);
  vi.advanceTimersByTime(60_000);
  expect(station("press").get("T4:0.EN")).toBe(true);
});

test("the press limits its setpoints, and takes them only when ready rises while it is idle", () => {
  const press = station("press");
  const after = (address, value) => {
    press.set(address, value);
    // Any command gives the ladder a scan, with no time passing.
    press.execute(Uint8Array.of(0o11, 0o10, 0x06, 0, 1, 0, 0x03));
    return [press.get("N7:30", { count: 2 }), press.get("N7:40", { count: 2 }), press.get("B3:3/1")].join(
      " ",
    );
  };
  expect(after("N7:30", [900, 185])).toBe("500,185 0,0 false");
  expect(after("B3:2/0", true)).toBe("500,185 500,185 true");
  expect(after("N7:30", [1, 2])).toBe("1,2 500,185 true");
  expect(after("B3:2/0", false)).toBe("1,2 500,185 false");
  expect(after("B3:2/0", [true, true])).toBe("1,2 500,185 false");
  expect(press.get("B3:3/0")).toBe(false);
});
