import { FAMILIES, type Family, type Place } from "./families.js";

export const DUPLEXES = ["full", "half"] as const;

export interface LinePlan {
  /** Also the name of its port. */
  readonly name: string;
  readonly transport: "tcp" | "rfc2217" | "serial" | "modem";
  readonly duplex: (typeof DUPLEXES)[number];
  /**
   * Such a line is paced, and its port sets no timeout and no window, so the gateway learns its timeouts and sends
   * just in time. The other lines are unpaced and have short timeouts, so they meet far more faults.
   */
  readonly hasDefaults: boolean;
  /** It is on Ethernet instead. Version 0.1.0 cannot reach that, and gets the serial line that is described above. */
  readonly ethernet?: "direct" | "dhrio" | "csp";
  /** The family of its only station. Otherwise it has a station of each. */
  readonly only?: Family;
}

const OTHERWISE = { transport: "tcp", duplex: "full", hasDefaults: false } as const;

export const LINES: readonly LinePlan[] = [
  { name: "tcp", transport: "tcp", duplex: "full", hasDefaults: false },
  { name: "rfc2217", transport: "rfc2217", duplex: "half", hasDefaults: false },
  { name: "serial", transport: "serial", duplex: "full", hasDefaults: false },
  { name: "modem", transport: "modem", duplex: "full", hasDefaults: false },
  { name: "full-default", transport: "tcp", duplex: "full", hasDefaults: true },
  { name: "half-default", transport: "tcp", duplex: "half", hasDefaults: true },
  { ...OTHERWISE, name: "ethernet-ip", ethernet: "direct", only: "slc" },
  { ...OTHERWISE, name: "dhrio", ethernet: "dhrio" },
  { ...OTHERWISE, name: "csp", ethernet: "csp", only: "plc5" },
];

export const KF2_NUMBER = 0o10;

export interface Region {
  readonly first: number;
  readonly length: number;
}

/** The uses of a station's words. */
export interface Regions {
  /** The station changes these after every command and by the clock, so that a stale reading shows. */
  readonly moving: Region;
  /** Few, so that readers and writers meet. They follow the moving words. */
  readonly setpoints: Region;
  readonly bits: Region;
  /** Long enough for three packets. */
  readonly recipe?: Region;
}

const REGIONS: Regions = {
  moving: { first: 16, length: 2 },
  setpoints: { first: 18, length: 12 },
  bits: { first: 32, length: 128 },
  recipe: { first: 160, length: 300 },
};
/** A simulated PLC-4 controller has eight words. */
const PLC4_REGIONS: Regions = {
  moving: { first: 0, length: 2 },
  setpoints: { first: 2, length: 6 },
  bits: { first: 8, length: 16 },
};

/** The further words of a station that takes recipes. The recipes themselves go where the other writers write. */
export const MACHINE = {
  /** Its lowest bit is the commit bit. The other bits make each write of it unlike any other. */
  handshake: { word: 30 },
  idle: { word: 31, bit: 0 },
  accepted: { word: 31, bit: 1 },
  counter: { word: 460 },
  fields: [{ word: 15 }, { word: 461 }],
  float: { word: 462 },
  signposts: { word: 470 },
};

export function isCommit(handshake: number): boolean {
  return handshake % 2 === 1;
}

/** The lines take turns at the family of their one machine. */
const MACHINE_FAMILIES: readonly Family[] = ["plc5", "slc", "plc2", "plc3", "plc"];

export const TABLE_WORDS = 512;

export interface StationPlan {
  readonly name: string;
  readonly line: LinePlan;
  readonly number: number;
  readonly family: Family;
  readonly regions: Regions;
  /** A half-duplex slave in its own right, and not behind the KF2. */
  readonly isSlave: boolean;
  /** It has a ladder, which takes recipes and makes parts. */
  readonly isMachine: boolean;
  /** It is a machine with a float and a timer. */
  readonly hasInstruments: boolean;
  /** Its first slot in the gateway's table. */
  readonly firstSlot: number;
}

/** Each station's messages go round this many words of the gateway's table, so that old ones stay to be read. */
export const SLOTS = 100;

export const STATIONS: readonly StationPlan[] = LINES.flatMap((line, lineIndex) =>
  (line.only ? [line.only] : (Object.keys(FAMILIES) as Family[])).map((family, index) => {
    const isMachine = family === (line.only ?? MACHINE_FAMILIES[lineIndex % MACHINE_FAMILIES.length]);
    return {
      name: `${line.name}-${family}`,
      line,
      number: KF2_NUMBER + 1 + index,
      family,
      regions: family === "plc4" ? PLC4_REGIONS : REGIONS,
      isSlave: line.duplex === "half" && (family === "slc" || family === "plc2"),
      isMachine,
      hasInstruments: isMachine && (family === "plc5" || family === "slc"),
      firstSlot: index * SLOTS,
    };
  }),
);

export function machineOn(line: LinePlan): StationPlan {
  return stationsOn(line).find(({ isMachine }) => isMachine) as StationPlan;
}

export function stationsOn(line: LinePlan): StationPlan[] {
  return STATIONS.filter((station) => station.line === line);
}

export interface Item {
  readonly port: string;
  readonly station: string;
  readonly address: string;
}

/** How the API names a place in a station. */
export function itemOf(plan: StationPlan, place: Place): Item {
  return { port: plan.line.name, station: plan.name, address: FAMILIES[plan.family].address(place) };
}

export function pathOf({ port, station, address }: Item): string {
  return `/v1/ports/${port}/stations/${station}/data/${address}`;
}

/** A JSON value as unsigned words, or a bit as 0 or 1. */
export function valuesOf(value: unknown): number[] {
  return [value].flat().map((element) => Number(element) & 0xffff);
}
