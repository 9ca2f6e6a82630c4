import { randomUUID } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import type { Bench } from "../bench.js";
import type { Client } from "../client.js";
import { STEADY_MS, stallRow } from "../longest-stall.js";
import { inTurn, median } from "../measure.js";
import { itemOf, rangesOf, series } from "../plant.js";
import { figure, type Row } from "../report.js";

/** The line is fast only so that the values are soon all there. */
const LINE = { stations: 1, files: 10, words: 1000, baudRate: 115_200 };
const ROUNDS = 3;
/** Time for the gateway to finish what an input began. */
const SETTLE_MS = 50;

const WORDS = rangesOf(LINE, series(1000)).map((range) => itemOf("line", range));
const NAME = `plc${WORDS[0]?.station}`;
const STATION = `/v1/ports/line/stations/${NAME}`;
const itemsOf = (count: number): object[] =>
  series(count).map((index) => ({ ...WORDS[index % WORDS.length] }));

interface Input {
  readonly work: string;
  /** The largest size that the limits allow, or for a refused input the largest body. */
  readonly largest: number;
  /** Resolves to text that has to match `answer`. */
  send(client: Client, size: number): Promise<string>;
  readonly answer: RegExp;
}

const INPUTS: readonly Input[] = [
  {
    work: "a read of % items",
    largest: 20_000,
    send: ({ url }, size) => post(`${url}/v1/read`, { items: itemsOf(size), maxAgeMs: 600_000 }),
    answer: /^(?!.*"bad").*"good"/,
  },
  {
    work: "a read of % items from the line",
    largest: 20_000,
    send: ({ url }, size) => post(`${url}/v1/read`, { items: itemsOf(size) }),
    answer: /^(?!.*"bad").*"good"/,
  },
  {
    work: "a read of % elements in arrays, from the line",
    largest: 100_000,
    send: ({ url }, size) =>
      post(`${url}/v1/read`, {
        items: series(size / 1000).map((n) => ({ ...WORDS[n % LINE.files], count: 1000 })),
      }),
    answer: /^(?!.*"bad").*"good"/,
  },
  {
    work: "a read of % elements that repeats one array",
    largest: 100_000,
    send: ({ url }, size) =>
      post(`${url}/v1/read`, { items: series(size / 1000).map(() => ({ ...WORDS[0], count: 1000 })) }),
    answer: /^(?!.*"bad").*"good"/,
  },
  {
    work: "checking a write of % items",
    largest: 20_000,
    // The last value is bad, so all are checked and none is sent.
    send: ({ url }, size) =>
      post(`${url}/v1/write`, {
        items: itemsOf(size).map((item, index) => ({ ...item, value: index < size - 1 ? 1 : "x" })),
      }),
    answer: /bad-value/,
  },
  {
    work: "a subscription of % items",
    largest: 20_000,
    send: (client, size) =>
      firstMessage(client, { type: "subscribe", id: 1, items: itemsOf(size), intervalMs: 60_000 }),
    answer: /"good"/,
  },
  {
    work: "refusing a body of % different keys",
    largest: 249_000,
    send: ({ url }, size) =>
      post(`${url}/v1/read`, Object.fromEntries(series(size).map((index) => [`k${index}`, 0]))),
    answer: /too-large/,
  },
  {
    work: "refusing % brackets",
    largest: 8_000_000,
    send: ({ url }, size) => post(`${url}/v1/read`, "[".repeat(size)),
    answer: /too-large/,
  },
  {
    work: "checking an image of % bytes",
    largest: 4_000_000,
    send: ({ url }, size) => post(`${url}${STATION}/downloads`, { image: imageOf(size), confirm: NAME }),
    answer: /checksum/,
  },
  {
    work: "checking an image of % bytes, sent as the file's text",
    largest: 4_000_000,
    send: ({ url }, size) =>
      post(`${url}${STATION}/downloads`, { image: JSON.stringify(imageOf(size), null, 2), confirm: NAME }),
    answer: /checksum/,
  },
];

/** How long the thread that runs the lines stands still for large inputs and on first use, with a 256 MB heap. */
export async function largeInputs(bench: Bench): Promise<Row[]> {
  const { gateway, client } = await bench.start({ line: LINE }, { nodeFlags: ["--max-old-space-size=256"] });
  const stallOf = async (work: () => Promise<string>, answer: RegExp): Promise<number> => {
    await gateway.longestStallMs();
    await sleep(SETTLE_MS);
    const text = await work();
    if (!answer.test(text)) bench.tally.addFaults([`Expected ${answer}, and got ${text.slice(0, 300)}`]);
    await sleep(SETTLE_MS);
    return gateway.longestStallMs();
  };

  const firstUses = await inTurn(
    ["/v1/ports", "/", "/openapi.json", "/metrics", `${STATION}/data/${WORDS[0]?.address}`],
    (path) =>
      stallOf(async () => String((await client.api.http.exchange({ method: "GET", path })).status), /200/),
  );
  const rows = await inTurn(INPUTS, async ({ work, largest, send, answer }) => {
    const stalls = await inTurn(series(bench.scaled(ROUNDS)), () =>
      stallOf(() => send(client, largest), answer),
    );
    return stallRow(work.replace("%", figure(largest)), median(stalls));
  });
  return [stallRow("the first use of a route", Math.max(...firstUses), STEADY_MS), ...rows];
}

/** Not through the client, because some of these bodies are not JSON. */
async function post(url: string, body: object | string): Promise<string> {
  const text = typeof body === "string" ? body : JSON.stringify(body);
  // A key adds the work of fingerprinting the body.
  const headers = { "content-type": "application/json", "idempotency-key": randomUUID() };
  return (await fetch(url, { method: "POST", headers, body: text })).text();
}

function firstMessage(client: Client, request: object): Promise<string> {
  return new Promise<string>((resolve, reject) => {
    client.connect(resolve).then((socket) => socket.send(JSON.stringify(request)), reject);
  }).finally(() => client.close());
}

/** Right in all but its checksum, so that the gateway checks all of it and sends nothing. */
function imageOf(bytes: number): object {
  return {
    format: "kf2-image",
    version: 1,
    created: new Date(0).toISOString(),
    station: { name: "press", number: "011" },
    identity: { family: "plc5", model: "PLC-5/40" },
    status: "00",
    stable: [],
    segments: [{ address: 0, data: series(bytes / 32).map((row) => row.toString(16).padStart(64, "0")) }],
    sha256: "00",
  };
}
