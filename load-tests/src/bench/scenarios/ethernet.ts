import { createRequire } from "node:module";
import { setTimeout as sleep } from "node:timers/promises";
import { EthernetPort, type Station } from "@kf2/highway";
import { GatewayProcess } from "../../support/gateway-process.js";
import type { Bench } from "../bench.js";
import { Client } from "../client.js";
import { abreast, inTurn, median, now, timed } from "../measure.js";
import { ethernetIpClient } from "../pccc-clients.js";
import { addressOf, filesOf, type Range, series, wordsOf } from "../plant.js";
import type { Controllers } from "../processes/controllers.js";
import { Remote } from "../processes/remote.js";
import { figure, megabytes, millis, percent, type Row } from "../report.js";

const host = "127.0.0.1";
const LATENCY_MS = 5;
/** An SLC's file holds at most 256 words, so 1,000 adjacent words are four files. */
const MEMORY = { files: 10, words: 250 };
const MOST_WORDS = 118;
/** nodepccc takes seconds for the scattered words, so more rounds would pass the time limit of a scenario. */
const ROUNDS = 20;
const CONTROLLERS = 100;
const TAGS = 100;
const SECONDS = 20;

const rangeAt = (file: number, word: number, count = 1): Range => ({ station: 1, file, word, count });
const ADJACENT = filesOf({ files: 4 }).map((file) => rangeAt(file, 0, MEMORY.words));
/** Fifty words of each file, at uneven distances. */
const SCATTERED = filesOf(MEMORY).flatMap((file) =>
  series(50).map((n) => rangeAt(file, (37 * n + 11 * file) % MEMORY.words)),
);

/** Reads the ranges once, and gives the words of each. */
type Reader = () => Promise<unknown[]>;

export async function ethernet(bench: Bench): Promise<Row[]> {
  const controllers = bench.own(new Remote<Controllers>("controllers"));
  const port = await controllers.call("open", 1, MEMORY, LATENCY_MS);
  const rows: Row[] = [];
  for (const window of [1, 4]) {
    for (const ranges of [ADJACENT, SCATTERED]) {
      const readers = await inTurn([ours, nodepccc, bareLoop], (open) => open(bench, port, window, ranges));
      const expected = ranges.map(wordsOf);
      // The readers take turns, so that a change in the machine's load falls on all alike.
      const rounds = await inTurn(series(bench.scaled(ROUNDS)), () =>
        inTurn(readers, async (read) => {
          let values: unknown[] = [];
          const ms = await timed(async () => {
            values = await read();
          });
          bench.tally.expect(
            values.map((value) => [value].flat()),
            expected,
          );
          return ms;
        }),
      );
      const [own = Number.NaN, other = Number.NaN, bare = Number.NaN] = readers.map((_, n) =>
        median(rounds.map((round) => round[n] as number)),
      );
      const isAdjacent = ranges === ADJACENT;
      rows.push({
        work: `${isAdjacent ? "1,000 adjacent" : "500 scattered"} words of an SLC 5/05, ${window} outstanding`,
        measured: millis(own),
        baseline: `nodepccc: ${millis(other)}; a bare socket loop: ${millis(bare)}`,
        target: [
          `${isAdjacent ? "within 5% of" : "quicker than"} nodepccc; within 10% of the loop`,
          own < other * (isAdjacent ? 1.05 : 1) && own <= 1.1 * bare,
        ],
      });
    }
  }
  return [...rows, await manyControllers(bench, controllers)];
}

/** The gateway's own client, without HTTP, since the other two have none. */
async function ours(bench: Bench, tcpPort: number, window: number, ranges: Range[]): Promise<Reader> {
  const transport = { type: "ethernet-ip", host, port: tcpPort } as const;
  const stations = [{ name: "plc", number: 1, family: "slc" } as const];
  const port = bench.own(new EthernetPort({ transport, window, stations, heartbeatMs: 0 }));
  await port.start();
  const station = port.stations[0] as Station;
  const selections = ranges.map((range) => station.select(addressOf(range), { count: range.count }));
  return async () =>
    (await station.read(selections)).map((reading) => ("value" in reading ? reading.value : reading));
}

async function nodepccc(bench: Bench, port: number, window: number, ranges: Range[]): Promise<Reader> {
  const NodePccc = createRequire(import.meta.url)("nodepccc");
  const client = Object.assign(new NodePccc({ silent: true }), { maxParallel: window });
  bench.own({ close: () => client.dropConnection() });
  await new Promise((resolve) => client.initiateConnection({ host, port }, resolve));
  const names = ranges.map((range) => addressOf(range) + (range.count > 1 ? `,${range.count}` : ""));
  client.addItems(names);
  return () =>
    new Promise((resolve) =>
      client.readAllItems((_isBad: boolean, values: Record<string, unknown>) =>
        resolve(names.map((name) => values[name])),
      ),
    );
}

/** Sends the fewest commands that cover the words, planned beforehand. */
async function bareLoop(bench: Bench, port: number, window: number, ranges: Range[]): Promise<Reader> {
  const client = bench.own(await ethernetIpClient(port));
  const keysOf = ({ file, word, count }: Range): number[] => series(count, 1000 * file + word);
  const blocks: { start: number; count: number }[] = [];
  for (const key of ranges.flatMap(keysOf).sort((a, b) => a - b)) {
    const last = blocks.at(-1);
    if (last && key - last.start < MOST_WORDS) last.count = key - last.start + 1;
    else blocks.push({ start: key, count: 1 });
  }
  return async () => {
    const words = new Map<number, number>();
    await abreast(window, blocks, async ({ start, count }) => {
      const body = Uint8Array.of(0xa2, 2 * count, Math.floor(start / 1000), 0x89, start % 1000, 0);
      const data = Buffer.from((await client.send(undefined, body)).slice(1));
      for (const n of series(count)) words.set(start + n, data.readInt16LE(2 * n));
    });
    return ranges.map((range) => keysOf(range).map((key) => words.get(key)));
  };
}

async function manyControllers(bench: Bench, controllers: Remote<Controllers>): Promise<Row> {
  const [ports, tags]: [Record<string, object>, Record<string, object>] = [{}, {}];
  const expected = new Map<string, number | undefined>();
  for (const number of series(CONTROLLERS)) {
    const transport = {
      type: "ethernet-ip",
      host,
      port: await controllers.call("open", number, MEMORY, LATENCY_MS),
    };
    ports[`cell${number}`] = { transport, stations: { plc: { family: "slc", model: "5/05" } } };
    for (const [n, range] of SCATTERED.slice(0, TAGS).entries()) {
      tags[`cell${number}.tag${n}`] = { port: `cell${number}`, station: "plc", address: addressOf(range) };
      expected.set(`cell${number}.tag${n}`, wordsOf({ ...range, station: number })[0]);
    }
  }
  const gateway = bench.own(new GatewayProcess({ ports, tags }));
  bench.own({ close: () => bench.tally.addFaults(gateway.complaints) });
  await gateway.start();
  const client = bench.own(new Client(gateway.url, undefined, bench.tally));
  const seen = new Map<string, unknown>();
  for (const cell of Object.keys(ports)) {
    const names = series(TAGS).map((n) => `${cell}.tag${n}`);
    client.subscribe(
      names.map((tag) => ({ tag })),
      1000,
      (updates) => {
        for (const update of updates)
          seen.set(names[update.index] as string, "value" in update ? update.value : update);
      },
    );
  }
  await sleep(5000);
  const [start, before] = [now(), await gateway.memory()];
  const samples = await inTurn(series(bench.scaled(SECONDS)), () => sleep(1000).then(() => gateway.memory()));
  const cpu = ((samples.at(-1) ?? before).cpuMs - before.cpuMs) / (now() - start);
  for (const [name, value] of expected) bench.tally.expect(seen.get(name), value);
  const intervals = (await client.api.ports()).flatMap(({ polling }) => polling.intervals);
  return {
    work: `${CONTROLLERS} Ethernet controllers, with ${TAGS} tags each polled every second`,
    measured: `${percent(cpu)} of a core, at most ${megabytes(Math.max(...samples.map(({ rss }) => rss)))} resident`,
    baseline: `the slowest poll: every ${figure(Math.max(...intervals.map(({ achievedMs }) => achievedMs)))} ms`,
  };
}
