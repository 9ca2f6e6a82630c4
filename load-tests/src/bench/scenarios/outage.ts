import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import type { ReadResult } from "@kf2/client";
import { connectAsync } from "mqtt";
import { startBroker } from "../../support/broker.js";
import type { Bench, Rig } from "../bench.js";
import { LARGEST_MS, STEADY_MS } from "../longest-stall.js";
import { itemOf, rangesOf, series } from "../plant.js";
import { figure, millis, type Row } from "../report.js";

/** The line is fast, and each word has several names, only so that the values are soon all there. */
const LINE = { stations: 2, files: 10, words: 1000, baudRate: 115_200 };
const COUNT = 100_000;
const ITEMS_PER_SUBSCRIPTION = 20_000;
const INTERVAL_MS = 600_000;

/** The latest quality of each tag, as a consumer sees it. */
class Qualities {
  private readonly tags = { good: new Set<ReadResult["tag"]>(), bad: new Set<ReadResult["tag"]>() };

  note({ tag, quality }: ReadResult): void {
    this.tags[quality === "good" ? "bad" : "good"].delete(tag);
    this.tags[quality].add(tag);
  }

  async untilAll(quality: "good" | "bad"): Promise<void> {
    while (this.tags[quality].size < COUNT) await sleep(100);
  }
}

/** The longest that the gateway's event loop stands still while a line with very many values drops and returns. */
export async function outage(bench: Bench): Promise<Row[]> {
  return [await measure(bench, "MQTT tags", overMqtt), await measure(bench, "stream items", overStream)];
}

async function measure(
  bench: Bench,
  what: string,
  start: (bench: Bench, qualities: Qualities) => Promise<Rig>,
): Promise<Row> {
  const qualities = new Qualities();
  const { gateway, lines } = await start(bench, qualities);
  await qualities.untilAll("good");
  await gateway.longestStallMs();
  await lines.call("unplug", "line");
  await qualities.untilAll("bad");
  const dropMs = await gateway.longestStallMs();
  await lines.call("plugIn", "line");
  await qualities.untilAll("good");
  const returnMs = await gateway.longestStallMs();
  await bench.wait(2000);
  const idleMs = await gateway.longestStallMs();
  await bench.stop();
  return {
    work: `The longest stall with ${figure(COUNT)} ${what}`,
    measured: `${millis(dropMs)} when the line drops, ${millis(returnMs)} when it returns`,
    baseline: `idle: ${millis(idleMs)}`,
    target: [
      `${LARGEST_MS} ms; idle ${STEADY_MS} ms`,
      Math.max(dropMs, returnMs) <= LARGEST_MS && idleMs <= STEADY_MS,
    ],
  };
}

async function overMqtt(bench: Bench, qualities: Qualities): Promise<Rig> {
  const { url } = bench.own(await startBroker());
  // At QoS 0 the broker's queue limit does not count messages that the socket has taken.
  const consumer = await connectAsync(url, { reconnectPeriod: 0 });
  bench.own({ close: () => void consumer.end(true) });
  consumer.on("message", (_topic, payload) => qualities.note(JSON.parse(`${payload}`)));
  await consumer.subscribeAsync("kf2/tags/#");
  return bench.start({ line: LINE }, { settings: { tagFiles: tagFiles(bench), mqtt: { url } } });
}

async function overStream(bench: Bench, qualities: Qualities): Promise<Rig> {
  const rig = await bench.start({ line: LINE }, { settings: { tagFiles: tagFiles(bench) } });
  const socket = await rig.client.connect((message) => {
    for (const result of rig.client.resultsIn(message)) qualities.note(result);
  });
  for (const id of series(COUNT / ITEMS_PER_SUBSCRIPTION)) {
    const items = series(ITEMS_PER_SUBSCRIPTION, id * ITEMS_PER_SUBSCRIPTION).map((n) => ({ tag: `t${n}` }));
    socket.send(JSON.stringify({ type: "subscribe", id, items }));
  }
  return rig;
}

function tagFiles(bench: Bench): object[] {
  const folder = mkdtempSync(join(tmpdir(), "kf2-tags-"));
  bench.own({ close: () => rmSync(folder, { recursive: true }) });
  const places = rangesOf(LINE, series(LINE.words)).map((range) => itemOf("line", range));
  const rows = series(COUNT).map((n) => {
    const { station, address } = places[n % places.length] as { station: string; address: string };
    return `t${n},${station},${address},${INTERVAL_MS}`;
  });
  const path = join(folder, "tags.csv");
  writeFileSync(path, ["Name,Station,Address,Scan Rate", ...rows].join("\n"));
  return [{ path, port: "line" }];
}
