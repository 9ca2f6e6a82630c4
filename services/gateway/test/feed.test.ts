import { expect, onTestFinished, test } from "vitest";
import { openPlant, range } from "../../../packages/highway/test/support/stations.js";
import { elapse } from "../../../packages/highway/test/support/virtual-time.js";
import { Feed } from "../src/core/feeds/feed.js";
import { Problem } from "../src/core/problem.js";

const target = (station, address) => ({ station, selection: station.select(address) });

/** Joins a feed, and keeps each piece of news as its index and its value or error code. */
function listen(feed) {
  const news = [];
  const sizes = [];
  const leave = feed.join(
    (indexes) => {
      sizes.push(indexes.length);
      for (const index of indexes)
        news.push([index, feed.results[index].error?.code ?? feed.results[index].value]);
    },
    ["test"],
  );
  onTestFinished(leave);
  return { news, sizes };
}

test("a value that is being read stays good, turns stale on time when it is not, and recovers", async () => {
  const { plc, station } = await openPlant({}, { replyTimeoutMs: 5000 });
  const { news } = listen(new Feed([target(station, "N7:0")], { intervalMs: 500, maxAgeMs: 1500 }));
  await elapse(10_300);
  const undo = plc.override("wordRangeRead", () => undefined);
  await elapse(900);
  expect(news).toEqual([[0, 0]]);
  await elapse(600);
  expect(news.at(-1)).toEqual([0, "stale"]);
  undo();
  await elapse(10_000);
  expect(news.at(-1)).toEqual([0, 0]);
});

test("a reply that took longer than maxAgeMs is never good", async () => {
  const { station } = await openPlant({ latencyMs: 800 });
  const { news } = listen(new Feed([target(station, "N7:0")], { intervalMs: 1000, maxAgeMs: 500 }));
  await elapse(10_000);
  expect(news).toEqual([[0, "stale"]]);
});

test("an item can be moved or made bad, and the others hear nothing", async () => {
  const { plc, port, station, other } = await openPlant();
  plc.set("N7:0", [1, 2, 3]);
  const feed = new Feed(range(3).map((n) => target(station, `N7:${n}`)));
  const { news } = listen(feed);
  await elapse(1500);
  news.length = 0;
  feed.repoint(
    new Map([
      [0, target(other, "N7:0")],
      [1, new Problem("unknown-tag", "Removed.")],
    ]),
  );
  const late = listen(feed);
  await elapse(3000);
  expect(news).toEqual([
    [1, "unknown-tag"],
    [0, 0],
  ]);
  expect(Object.fromEntries(late.news)).toEqual({ 0: 0, 1: "unknown-tag", 2: 3 });
  expect(port.status().polling.items).toBe(2);
  feed.repoint(new Map([[1, target(station, "N7:1")]]));
  await elapse(1500);
  expect(news.slice(2)).toEqual([[1, 2]]);
});

test("an outage reaches a long list whole, in slices", async () => {
  const { simulator, station } = await openPlant();
  const { news, sizes } = listen(new Feed(range(5000).map((n) => target(station, `N7:${n % 100}`))));
  await elapse(1500);
  news.length = 0;
  simulator.disconnect();
  await elapse(5000);
  expect(news.map(([, gist]) => gist)).toEqual([...Array(5000).fill("port-down"), ...Array(5000).fill(0)]);
  expect(Math.max(...sizes)).toBeLessThanOrEqual(2000);
});

test("a list of long arrays is read whole", async () => {
  const { station } = await openPlant();
  const selection = station.select("N7:0", { count: 500 });
  const { news } = listen(new Feed(range(20).map(() => ({ station, selection }))));
  await elapse(10_000);
  expect(news.map(([, value]) => value.length)).toEqual(Array(20).fill(500));
});
