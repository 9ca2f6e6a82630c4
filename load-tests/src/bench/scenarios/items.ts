import { setTimeout as sleep } from "node:timers/promises";
import type { Item } from "@kf2/client";
import type { Bench, Rig } from "../bench.js";
import { inTurn, median, timed } from "../measure.js";
import { itemOf, type Range, rangesOf, series, wordsOf } from "../plant.js";
import { figure, megabytes, millis, type Row } from "../report.js";

/** The line is fast only so that the values are soon all there. */
const LINE = { stations: 1, files: 10, words: 1000, baudRate: 115_200 };
const INTERVAL_MS = 60_000;
const ROUNDS = 20;
/** Items are planned 2,000 at a time, each time with those before, so 10,000 are the work of 30,000. */
const MOST_GROWTH = { time: 30, memory: 15 };

/** Ten times the items in the same files, which is harder on the planner than ten times the files. */
export async function items(bench: Bench): Promise<Row[]> {
  const rig = await bench.start({ line: LINE });
  const [few, many] = [rangesOf(LINE, series(100, 0, 10)), rangesOf(LINE, series(1000))];
  const planning = await inTurn(series(bench.scaled(ROUNDS)), async () => ({
    few: await planningMs(rig, few),
    many: await planningMs(rig, many),
  }));
  const row = (
    what: string,
    most: number,
    unit: (amount: number) => string,
    small: number,
    large: number,
  ): Row => ({
    work: `${figure(many.length)} subscribed items: ${what}`,
    measured: `${unit(large)}, ${figure(large / small, 1)} times as much`,
    baseline: `${figure(few.length)} items: ${unit(small)}`,
    target: [`under ${most} times`, small > 0 && large / small < most],
  });
  const medianOf = (size: "few" | "many"): number => median(planning.map((round) => round[size]));
  return [
    row("time to check and plan", MOST_GROWTH.time, millis, medianOf("few"), medianOf("many")),
    row(
      "memory",
      MOST_GROWTH.memory,
      megabytes,
      ...(await Promise.all([heapFor(bench, few), heapFor(bench, many)])),
    ),
  ];
}

function itemsOf(ranges: readonly Range[]): Item[] {
  return ranges.map((range) => itemOf("line", range));
}

/** The port's status counts the blocks, so it is not given until the plan is made. */
async function untilPolling({ client }: Rig, items: number): Promise<void> {
  for (;;) {
    if ((await client.api.port("line")).polling.items === items) return;
  }
}

async function planningMs(rig: Rig, ranges: readonly Range[]): Promise<number> {
  const request = JSON.stringify({
    type: "subscribe",
    id: 1,
    items: itemsOf(ranges),
    intervalMs: INTERVAL_MS,
  });
  // Only the gateway's work is timed, so the socket is opened and the message is built beforehand.
  const socket = await rig.client.connect(() => {});
  const ms = await timed(() => {
    socket.send(request);
    return untilPolling(rig, ranges.length);
  });
  rig.client.close();
  await untilPolling(rig, 0);
  return ms;
}

/** What a subscription adds to the live heap of a new gateway, once every item has its value. */
async function heapFor(bench: Bench, ranges: readonly Range[]): Promise<number> {
  const { client, gateway } = await bench.start({ line: LINE });
  const before = await gateway.memory({ collect: true });
  const unread = new Map(ranges.entries());
  client.subscribe(itemsOf(ranges), INTERVAL_MS, (results) => {
    for (const result of results) {
      client.check(result, wordsOf(ranges[result.index] as Range));
      unread.delete(result.index);
    }
  });
  while (unread.size > 0) await sleep(100);
  return (await gateway.memory({ collect: true })).heapUsed - before.heapUsed;
}
