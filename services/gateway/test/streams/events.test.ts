import { EventEmitter } from "node:events";
import { PassThrough } from "node:stream";
import { Ajv } from "ajv";
import { expect, test } from "vitest";
import { Jobs } from "../../src/core/jobs/jobs.js";
import { StreamClient } from "../../src/fronts/http/streams/client.js";
import { EVENTS as SCHEMAS, TOPICS } from "../../src/fronts/http/streams/events/messages.js";
import { EventsSession } from "../../src/fronts/http/streams/events/session.js";
import { eventually, openPlant, STATIONS } from "../support/gateway.js";
import { connect, EVENTS } from "./helpers.js";

const N7_0 = `${STATIONS}/press/data/N7:0`;

test("a client gets the present states, then changes, jobs, writes and messages, as described", async () => {
  const { url, put, post, simulator } = await openPlant({ port: { dataTable: { plc2: 16 } } });
  const client = await connect(url, EVENTS);
  await eventually(() =>
    expect(client.messages).toMatchObject([
      { type: "link", port: "line1", state: "up" },
      { type: "station", station: "press", number: "011", state: "unknown" },
      { type: "station", station: "oven" },
    ]),
  );
  await put(N7_0, { value: 5 });
  await simulator.sendFrom(0o12, { cmd: 0x08, body: Uint8Array.of(0, 0, 7, 0) });
  await post("/v1/ports/line1/scans", { from: "011", to: "011" });
  await eventually(() => expect(client.ofType("job").at(-1)?.job.state).toBe("succeeded"));
  simulator.disconnect();
  await eventually(() =>
    expect(client.ofType("link")).toContainEqual(expect.objectContaining({ state: "down" })),
  );
  expect(client.ofType("station")[2]).toMatchObject({ station: "press", state: "up" });
  expect(client.ofType("write")).toMatchObject([{ seq: 1, address: "N7:0", value: 5, outcome: "written" }]);
  expect(client.ofType("message")).toMatchObject([{ seq: 2, station: "oven", value: 7 }]);
  expect(client.ofType("frame")).toEqual([]);
  const isDescribed = new Ajv().compile({ oneOf: Object.values(SCHEMAS) });
  expect(client.messages.filter((event) => !isDescribed(event))).toEqual([]);
});

test("frames are decoded, on request", async () => {
  const { url, get } = await openPlant();
  const client = await connect(url, `${EVENTS}?topics=frame`);
  await get(`${STATIONS}/oven/data/020`);
  const packet = { type: "frame", symbol: "packet", station: "012", command: "unprotectedRead", sts: 0 };
  await eventually(() =>
    expect(client.messages).toMatchObject([
      { ...packet, direction: "tx", address: "020", bytes: expect.stringMatching(/^10 02 0A .. 01 00 /) },
      { direction: "rx", symbol: "ack", bytes: "10 06" },
      { ...packet, direction: "rx", isReply: true },
      { direction: "tx", symbol: "ack" },
    ]),
  );
});

test("`after` replays and goes live with no gap or repeat, for this port only", async () => {
  const { url, gateway } = await openPlant();
  const append = (port = "line1") => gateway.journal.append({ type: "write", port, outcome: "written" });
  const seqs = await Promise.all(Array.from({ length: 120 }, () => append()));
  append("line2");
  const connecting = connect(url, `${EVENTS}?topics=write&after=5`);
  while (seqs.length < 200) seqs.push(await append());
  const client = await connecting;
  seqs.push(await append());
  await eventually(() => expect(client.messages.map(({ seq }) => seq)).toEqual(seqs.slice(5)));
});

test("entries that cannot be given are told as a gap", async () => {
  const { url, put } = await openPlant();
  const client = await connect(url, `${EVENTS}?topics=write&after=99`);
  await put(N7_0, { value: 5 });
  await eventually(() =>
    expect(client.messages).toMatchObject([
      { type: "gap", after: 99, resumesAfter: 0, timestamp: expect.any(String) },
      { type: "write", seq: 1 },
    ]),
  );
});

test("a bad port, topic or `after` is refused before the upgrade", async () => {
  const { url } = await openPlant();
  await expect(connect(url, "/v1/ports/nope/events")).rejects.toMatchObject({ code: "unknown-port" });
  await expect(connect(url, `${EVENTS}?topics=link,frames`)).rejects.toThrow(/no topic "frames".*frame/);
  await expect(connect(url, `${EVENTS}?after=-1`)).rejects.toMatchObject({ status: 400 });
});

test("a slow client loses frames, with a count, but no journal entry; when it leaves nothing listens", async () => {
  const { gateway, put } = await openPlant();
  const { journal } = gateway;
  const { ports } = gateway.plant;
  const pipe = new PassThrough({ highWaterMark: 1 });
  const events = [];
  const client = new (class extends StreamClient {
    send(json) {
      events.push(JSON.parse(json));
      pipe.write(json);
    }
  })(pipe);
  const listeners = ports[0].highway.listenerCount("link");
  const session = new EventsSession(client, ports[0], new Set(TOPICS));
  const noHealth = Object.assign(new EventEmitter(), { of: () => ({ view: () => undefined }) });
  session.watch(new EventEmitter(), new Jobs(), noHealth);
  const following = session.follow(journal, undefined);
  let frames = 0;
  ports[0].highway.monitor(() => frames++);
  for (const value of [1, 2, 3]) await put(N7_0, { value });
  expect(events.map(({ type }) => type)).toEqual(["link", "write"]);

  pipe.resume();
  const ofType = (type) => events.filter((event) => event.type === type);
  await eventually(() => expect(ofType("write").map(({ value }) => value)).toEqual([1, 2, 3]));
  expect(ofType("dropped")).toMatchObject([{ count: frames }]);
  expect(ofType("station")).toMatchObject([{ station: "oven" }, { station: "press", state: "up" }]);
  pipe.destroy();
  await following;
  expect(ports[0].highway.listenerCount("link")).toBe(listeners);
});
