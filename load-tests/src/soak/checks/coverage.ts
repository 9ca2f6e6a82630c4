import type { History } from "../history.js";
import { ETHERNET_FAULTS } from "../plant/ethernet-line.js";
import { DUPLEXES, LINES, STATIONS } from "../plant/layout.js";

const ETHERNET_LINES = LINES.filter(({ ethernet }) => ethernet).map(({ name }) => name);

/** A rate for what must happen, however seldom. */
const ONCE = 1e-6;

/** How often each event must happen in 1000 operations, or the run proves too little. */
const LEAST_PER_THOUSAND: Readonly<Record<string, number>> = {
  operations: 1000,
  "operations that succeeded": 500,
  ...onEachLine("good readings", 20),
  ...onEachLine("writes written", 2),
  ...inEachDuplex({ "PLC messages acknowledged": 1 }),
  "readings from the cache": 10,
  "failed readings": 2,
  "good values pushed to subscribers": 10,
  "good values published": 2,
  "journal entries published": 10,
  "writes not-sent": 2,
  "writes refused": 0.5,
  "writes partial": 0.02,
  "writes unknown": 0.2,
  "callers that gave up": 2,
  "answers replayed for an Idempotency-Key": 2,
  "repeats turned away": ONCE,
  "PLC messages unacknowledged": 0.1,
  "lost ACKs of writes": 0.5,
  "refusals by a station": 0.5,
  "absences of a station": 0.3,
  ...inEachDuplex({
    "line faults: corrupt": 0.5,
    "line faults: drop": 0.5,
    "line faults: delay": 0.1,
    "line faults: reorder": 0.5,
    "line faults: disconnect": 0.01,
  }),
};

/** Version 0.1.0 has none of this. */
const LEAST_OF_LATER_FEATURES: Readonly<Record<string, number>> = {
  "merged writes written": 2,
  "good readings, df1 bridges": 2,
  "good readings, ethernet-ip bridges": 2,
  "writes written, df1 bridges": 1,
  "writes written, ethernet-ip bridges": 1,
  "bridge clients that hung up": 0.2,
  "bridged writes sent again on a new connection": 0.1,
  "bridged writes that followed one sent again": 0.05,
  ...forEach("pairs of writes written", ["df1 bridges", "ethernet-ip bridges"], 0.1),
  ...forEach(
    "writes written to a recipe's words",
    ["HTTP", "df1 bridges", "ethernet-ip bridges", "OPC UA"],
    0.1,
  ),
  ...onEachLine("recipes committed", 0.05),
  "recipes committed merged": 0.2,
  "recipes committed by tag": 0.2,
  "recipes committed with a key": 0.1,
  "recipes accepted": 0.2,
  "recipes not seen to be accepted": 0.1,
  "recipes abandoned midway": 0.02,
  "recipes stopped by a busy machine": 0.1,
  "recipes stopped by a machine that became busy": 0.05,
  "recipes stopped by a clamped value": 0.1,
  "recipes stopped by a leftover acceptance": 0.05,
  "recipes with an unknown commit": 0.01,
  "late replies to a commit": 0.02,
  "guarded reads": 2,
  "guarded reads that met a new part": 0.5,
  "guarded reads that gave up": 0.02,
  "good values in OPC UA": 2,
  "OPC UA members that turned bad": ONCE,
  ...forEach("OPC UA values after a NaN", ["with a deadband", "without a deadband"], ONCE),
  ...forEach("moved tags followed", ["WebSocket", "MQTT", "OPC UA"], ONCE),
  ...forEach("resized tags followed", ["WebSocket", "MQTT", "OPC UA"], ONCE),
  ...forEach("removed keys shut out", ["HTTP", "WebSocket", "OPC UA"], ONCE),
  "reloads during a long write": ONCE,
  ...Object.assign(
    {},
    ...ETHERNET_FAULTS.map((fault) => forEach(fault, [...ETHERNET_LINES, "writes on Ethernet"], 0.01)),
  ),
};

export interface Coverage {
  readonly event: string;
  readonly count: number;
  readonly least: number;
}

export interface Goal {
  readonly operations: number;
  /** Gateway processes to end, in any way. */
  readonly kills: number;
  /** Each of these must have happened. */
  readonly disturbances?: readonly string[];
  readonly isFirstRelease?: boolean | undefined;
}

/** A paced line carries a small part of what the others do, and an Ethernet port has few readers. */
function onEachLine(event: string, rate: number): Record<string, number> {
  return Object.fromEntries(
    LINES.map(({ name, hasDefaults, ethernet }) => [
      `${event}, ${name}`,
      rate / (hasDefaults ? 20 : ethernet ? 8 : 1),
    ]),
  );
}

function forEach(event: string, cases: readonly string[], rate: number): Record<string, number> {
  return Object.fromEntries(cases.map((each) => [`${event}, ${each}`, rate]));
}

function inEachDuplex(rates: Record<string, number>): Record<string, number> {
  return Object.fromEntries(
    Object.entries(rates).flatMap(([event, rate]) =>
      DUPLEXES.map((duplex) => [`${event}, ${duplex}-duplex`, rate]),
    ),
  );
}

export function coverageOf(history: History, goal: Goal): Coverage[] {
  const rates = { ...LEAST_PER_THOUSAND, ...(!goal.isFirstRelease && LEAST_OF_LATER_FEATURES) };
  const needs = [
    ...Object.entries(rates).map(([event, rate]) => ({
      event,
      least: Math.ceil((rate * goal.operations) / 1000),
    })),
    { event: "stations written to", least: STATIONS.length },
    ...(goal.disturbances ?? []).map((event) => ({ event, least: 1 })),
  ];
  const events = needs.map((need) => ({ ...need, count: history.countOf(need.event) }));
  return [...events, { event: "gateways killed", count: history.kills, least: goal.kills }];
}

export function shortfalls(coverage: readonly Coverage[]): string[] {
  return coverage
    .filter(({ count, least }) => count < least)
    .map(({ event, count, least }) => `${event}: ${count}, and ${least} are needed.`);
}
