import { setTimeout as sleep } from "node:timers/promises";
import type { Random } from "../../support/random.js";
import { HANG_MS, type Request, type Response } from "../client.js";
import type { Claim, Data, History, Write } from "../history.js";
import { DISK_FAULTS, RECOVERY_MS } from "../host/faulty-host.js";
import { itemOf, type LinePlan, pathOf, type StationPlan, stationsOn } from "../plant/layout.js";
import { REQUEST_TIMEOUT_MS } from "../plant/line.js";
import type { Values } from "../plant/values.js";
import type { Actor, Stage } from "./actor.js";

type Answer = Partial<Claim> & {
  readonly code?: string;
  readonly results?: Partial<Claim>[];
  readonly commitResults?: Partial<Claim>[];
};
type Answered<Body> = Response<Body> & { readonly at: number };

interface Part {
  readonly plan: StationPlan;
  readonly data: Data;
}

const REPEAT_PAUSE_MS = 100;
export const ONE_PACKET_WORDS = 100;
/** Refusals that use up no Idempotency-Key, so that a repeat would be a new request. */
const TURNED_AWAY = /^(rate-limited|shutting-down|not-allowed|journal-.*)$/;

/** Writes one address or a batch. Some callers hang up early; those with an Idempotency-Key then ask again. */
export const write: Actor = async (stage, line, random) => {
  const { history } = stage;
  const id = history.writes.length;
  const merge = !stage.isFirstRelease && random.chance(0.1) ? true : undefined;
  const parts = merge ? adjacentParts(stage, line, random) : chooseParts(stage, line, random);
  const items = parts.map(({ plan, data }) => ({ ...itemOf(plan, data), value: jsonOf(data) }));
  const [single] = items.length > 1 ? [] : items;
  const idempotencyKey = random.chance(0.2) ? `write-${id}` : undefined;
  const request: Request = single
    ? { method: "PUT", path: pathOf(single), body: { value: single.value }, idempotencyKey }
    : { method: "POST", path: "/v1/write", body: { items, merge }, idempotencyKey };
  const patienceMs = random.chance(idempotencyKey ? 0.5 : 0.1) ? 1 + random.below(30) : undefined;
  const writes = enter(
    history,
    line,
    parts.map(({ data }) => data),
    idempotencyKey,
  );
  await ask(stage, { ...request, patienceMs }, writes);
  for (const [index, write] of writes.entries()) {
    const [answer] = write.answers;
    if (answer) history.count(`writes ${answer.outcome}`);
    if (answer?.outcome !== "written") continue;
    history.count(`writes written, ${line.name}`);
    if (write.bit === undefined) countRival(history, (parts[index] as Part).plan, "HTTP");
    if (merge) history.count("merged writes written");
    history.count(`written to ${write.station}`);
    if (history.countOf(`written to ${write.station}`) === 1) history.count("stations written to");
  }
  return writes[0]?.answers[0]?.outcome === "written";
};

/** Counts a plain write that went where the recipes go. */
export function countRival(history: History, { isMachine }: StationPlan, front: string): void {
  if (isMachine) history.count(`writes written to a recipe's words, ${front}`);
}

/** Puts the writes of a request that is about to be made in the history. */
export function enter(
  history: History,
  line: LinePlan,
  parts: Data[],
  idempotencyKey: string | undefined,
): Write[] {
  const [request, askedAt] = [history.writes.length, performance.now()];
  const writes = parts.map((data, index): Write => {
    const isTimed =
      index === 0 && !idempotencyKey && !line.hasDefaults && data.values.length <= ONE_PACKET_WORDS;
    return {
      ...data,
      request,
      askedAt,
      answers: [],
      deadline: isTimed ? askedAt + REQUEST_TIMEOUT_MS : undefined,
    };
  });
  history.writes.push(...writes);
  return writes;
}

/** Makes the request, repeats it if it has an Idempotency-Key, and gives each write its answers. */
export async function ask<Body extends Answer>(
  stage: Stage,
  request: Request,
  writes: Write[],
): Promise<Answered<Body>[]> {
  const { client, history } = stage;
  const answers: Answered<Body>[] = [];
  const record = (response: Response<Body>): void => {
    const { body, isReplay } = response;
    if (isReplay) history.count("answers replayed for an Idempotency-Key");
    const at = performance.now();
    answers.push({ ...response, at });
    const results = [...(body.results ?? []), ...(body.commitResults ?? [])];
    for (const [index, write] of writes.entries()) {
      const { outcome = "missing", elements = 0 } = results[index] ?? body;
      write.answers.push({ outcome, elements, at });
    }
  };
  const first = await client.send<Body>(request);
  if (first) record(first);
  else if (request.patienceMs !== undefined) history.count("callers that gave up");
  const isRepeated = request.idempotencyKey && !(first && isTurnedAway(first));
  const second =
    isRepeated && (await repeat<Body>(stage, { ...request, patienceMs: undefined, leavesIf: undefined }));
  if (second) record(second);
  if (answers.length === 0) for (const write of writes) write.gaveUpAt = performance.now();
  return answers;
}

function isTurnedAway({ body, isReplay }: Response<Answer>): boolean {
  return !isReplay && TURNED_AWAY.test(body.code ?? "");
}

/** Asks until there is an answer, across a restart if need be. */
async function repeat<Body extends Answer>(
  { client, history }: Stage,
  request: Request,
): Promise<Response<Body> | undefined> {
  const startedAt = performance.now();
  for (; performance.now() < startedAt + HANG_MS; await sleep(REPEAT_PAUSE_MS)) {
    const response = await client.send<Body>(request);
    if (!response) continue;
    if (isTurnedAway(response)) {
      history.count("repeats turned away");
      if (response.body.outcome === "unknown") continue;
    }
    // An answer that a failing disk could not store is lost with its process.
    const isLost =
      response.body.code === "interrupted" && history.wasDisturbed(DISK_FAULTS, startedAt - RECOVERY_MS);
    return isLost ? undefined : response;
  }
  return undefined;
}

function chooseParts(stage: Stage, line: LinePlan, random: Random): Part[] {
  const choose = (): Part => {
    const plan = random.pick(stationsOn(line));
    return { plan, data: chooseData(stage, plan, random) };
  };
  return random.chance(0.15) ? random.several(4, choose) : [choose()];
}

function adjacentParts({ values }: Stage, line: LinePlan, random: Random): Part[] {
  const plan = random.pick(stationsOn(line));
  return adjacentWords(values, plan, random).map((data) => ({ plan, data }));
}

/** Items that mostly follow each other in one file, so that the gateway merges some and not others. */
export function adjacentWords(values: Values, plan: StationPlan, random: Random): Data[] {
  const { first, length } = plan.regions.setpoints;
  const parts: Data[] = [];
  for (let word = first + random.below(2); word < first + length - 1; word += random.pick([0, 0, 0, 1])) {
    const count = random.pick([1, 1, 2]);
    parts.push(values.words(plan, word, count));
    word += count;
  }
  return parts;
}

/** An array of two or three packets, if the station has room for one. */
export function longArray(values: Values, plan: StationPlan, random: Random): Data | undefined {
  const { recipe } = plan.regions;
  return recipe && values.words(plan, recipe.first + random.below(50), 130 + random.below(120));
}

function chooseData({ values }: Stage, plan: StationPlan, random: Random): Data {
  const { setpoints } = plan.regions;
  const array = random.chance(0.1) ? longArray(values, plan, random) : undefined;
  if (array) return array;
  const bit = random.chance(0.25) ? values.bit(plan) : undefined;
  const count = random.pick([1, 1, 1, 3]);
  return bit ?? values.words(plan, setpoints.first + random.below(setpoints.length - count + 1), count);
}

export function jsonOf({ bit, values }: Data): unknown {
  if (bit !== undefined) return values[0] === 1;
  return values.length === 1 ? values[0] : values;
}
