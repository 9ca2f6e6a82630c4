import { once } from "node:events";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { Client } from "@kf2/client";
import { WebSocket } from "ws";
import type { GatewayProcess } from "../../support/gateway-process.js";
import type { Bench, Scenario } from "../bench.js";
import { stallRow } from "../longest-stall.js";
import { inTurn, median } from "../measure.js";
import { itemOf, rangesOf, series } from "../plant.js";
import { figure, type Row } from "../report.js";

const LINE = { stations: 1, files: 20, words: 1000, baudRate: 115_200 };
const WORDS = rangesOf(LINE, series(1000)).map((range) => itemOf("line", range));
const ONE_FILE = WORDS.filter((_, index) => index % LINE.files === 0);
const ROUNDS = 3;
const ANSWER_MS = 120_000;
/** Time for the gateway to finish what the clients began. */
const SETTLE_MS = 1000;
const TRY_AGAIN_LATER = 1013;

interface Crowd {
  readonly work: string;
  readonly sockets: number;
  /** What the socket with this number subscribes to. Equal lists would share their work. */
  itemsOf(socket: number): readonly object[];
  /** What to do once all have been answered. */
  afterwards?(gateway: GatewayProcess): Promise<void>;
}

const slice = (words: readonly object[], from: number, count: number): object[] =>
  series(count).map((n) => words[(from + n) % words.length] as object);

const CROWDS: readonly Crowd[] = [
  { work: "% subscriptions of 400 items", sockets: 1500, itemsOf: (n) => slice(WORDS, n, 400) },
  {
    work: "% subscriptions of 250 words of one file",
    sockets: 1000,
    itemsOf: (n) => slice(ONE_FILE, n, 250),
  },
  {
    work: "a reload that reopens the line of % subscriptions of 2,000 items",
    sockets: 30,
    itemsOf: (n) => slice(WORDS, 500 * n, 2000),
    afterwards: reopenLine,
  },
];

/** These ask for several times what the limits allow. */
const FLOODS: readonly Crowd[] = [
  { work: "% subscriptions of 20,000 items", sockets: 40, itemsOf: (n) => slice(WORDS, n, 20_000) },
  { work: "a flood of % messages of 1 MB", sockets: 300, itemsOf: () => WORDS },
];

export const crowds: Scenario = (bench) => stallsOf(bench, CROWDS);
export const floods: Scenario = (bench) => stallsOf(bench, FLOODS);

/** How long the thread that runs the lines stands still when many clients come and go at once. */
function stallsOf(bench: Bench, list: readonly Crowd[]): Promise<Row[]> {
  return inTurn(list, async (crowd) => {
    const ms = median(await inTurn(series(bench.scaled(ROUNDS)), () => stallOf(bench, crowd)));
    return stallRow(crowd.work.replace("%", figure(crowd.sockets)), ms);
  });
}

async function stallOf(bench: Bench, { sockets, itemsOf, afterwards }: Crowd): Promise<number> {
  const { gateway } = await bench.start({ line: LINE });
  const clients = await inTurn(series(sockets), async (n) => {
    // With a mask of zeros, sending costs this process no time, so that all messages arrive at once.
    const socket = new WebSocket(`${gateway.url.replace("http", "ws")}/v1/values`, {
      generateMask: (mask) => mask.fill(0),
    });
    await once(socket, "open");
    const message = Buffer.from(JSON.stringify({ type: "subscribe", id: 1, items: itemsOf(n) }));
    return { socket, message };
  });
  await gateway.longestStallMs();
  const answers = await Promise.all(clients.map(({ socket, message }) => answerTo(socket, message)));
  const isExpected = (answer: string): boolean =>
    /"type":"values"|too-many-items/.test(answer) || answer === String(TRY_AGAIN_LATER);
  bench.tally.addFaults(answers.filter((answer) => !isExpected(answer)));
  bench.tally.expect(
    answers.some((answer) => answer.includes('"good"')),
    true,
    "a subscription was served",
  );
  await afterwards?.(gateway);
  await sleep(SETTLE_MS);
  for (const { socket } of clients) socket.terminate();
  await sleep(SETTLE_MS);
  const ms = await gateway.longestStallMs();
  await bench.stop();
  return ms;
}

/** The start of the first message, or the code with which the socket was closed. */
function answerTo(socket: WebSocket, message: Buffer): Promise<string> {
  return new Promise((resolve) => {
    setTimeout(resolve, ANSWER_MS, "No answer to a subscription.").unref();
    socket.once("message", (data: Buffer) => resolve(data.toString("utf8", 0, 200)));
    socket.on("close", (code) => resolve(String(code))).on("error", () => undefined);
    socket.send(message, { binary: false });
  });
}

async function reopenLine(gateway: GatewayProcess): Promise<void> {
  const config = JSON.parse(readFileSync(join(gateway.folder, "kf2.json"), "utf8"));
  config.ports.line.window = 2;
  gateway.configure(config);
  const text = JSON.stringify(await new Client({ url: gateway.url }).reload());
  if (!text.includes("ports.line.window")) throw new Error(`The reload failed: ${text}`);
}
