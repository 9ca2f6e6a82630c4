// One reload that moves a tag, changes the count of another and removes a key, and who follows it how soon.
import { setTimeout as sleep } from "node:timers/promises";
import { isDeepStrictEqual } from "node:util";
import { Client } from "@kf2/client";
import { lineOf, type Stage } from "./actors/actor.js";
import type { Consumer } from "./actors/consumer.js";
import type { Login, OpcUaClient } from "./actors/opcua-client.js";
import type { Result } from "./actors/reader.js";
import { unreadLimitMs } from "./actors/subscriber.js";
import { COMMANDS_PER_LOOK } from "./actors/watcher.js";
import { LOOK_MS } from "./checks/spells.js";
import { STEPS_HANG_MS } from "./client.js";
import { type ApiKey, apiKey, KEYS } from "./keys.js";
import type { Operator } from "./operator.js";
import { valuesOf } from "./plant/layout.js";
import { CHANGING_TAGS, type ChangingTag, changingTags, SIGNPOSTED, signpostOf } from "./plant/tags.js";

/** The one who reloads, and the clients that stay connected meanwhile. */
export interface Audience extends Stage {
  readonly operator: Operator;
  readonly consumer: Consumer;
  readonly opcUa: OpcUaClient;
}

interface Follower {
  /** Whether it goes by the config of this version. Undefined while it has no good value at all. */
  goesBy(version: number): Promise<boolean | undefined> | boolean | undefined;
  /** It cannot follow until the line has had time for a read. */
  readonly needsLine?: boolean;
}

export function visitorKey(version: number): ApiKey {
  return apiKey(`visitor-${version}`, "read");
}

/** `prepare` runs just before the reload. The caller must have the operator to itself. */
export async function rearrange(scene: Audience, prepare?: () => Promise<void>): Promise<void> {
  const { gateway, client, history, operator, opcUa, consumer } = scene;
  if (!gateway.url || scene.isFirstRelease) return;
  const version = operator.version;
  const visitor = visitorKey(version);
  const pushed = new Map<string, Result>();
  const subscription = new Client({ url: gateway.url, key: KEYS.actors.key }).subscribe(
    CHANGING_TAGS.map((tag) => ({ tag })),
    {
      onValues(results) {
        for (const result of results) pushed.set(CHANGING_TAGS[result.index] as string, result);
      },
    },
  );
  let isStreaming = false;
  const stream = new Client({ url: gateway.url, key: visitor.key }).events({
    port: SIGNPOSTED.line.name,
    onOpen: () => (isStreaming = true),
    onBreak: () => (isStreaming = false),
    onEvent: () => undefined,
  });
  let login: Login | undefined;
  const views: Record<string, (tag: string) => Result | undefined> = {
    WebSocket: (tag) => pushed.get(tag),
    MQTT: (tag) => consumer.trusted(tag),
    "OPC UA": (tag) => opcUa.latest.get(tag),
  };
  const visits: Record<string, () => Promise<boolean> | boolean> = {
    HTTP: async () =>
      (await client.send({ method: "GET", path: "/v1/ports", key: visitor.key, mayGet: 401 }))?.status !==
      401,
    WebSocket: () => isStreaming,
    async "OPC UA"() {
      login ??= await opcUa.logIn(visitor).catch(() => undefined);
      return login?.isServed() ?? false;
    },
  };
  const followers = new Map<string, Follower>();
  for (const [front, view] of Object.entries(views))
    for (const tag of CHANGING_TAGS)
      followers.set(`${tag} tags followed, ${front}`, {
        goesBy: (wanted) => shows(scene, tag, view(tag), wanted),
        needsLine: true,
      });
  for (const [front, isServed] of Object.entries(visits))
    followers.set(`removed keys shut out, ${front}`, {
      goesBy: async (wanted) => (await isServed()) === (wanted === version),
    });

  try {
    await follow(scene, followers, version);
    Object.assign(operator.config.tags, changingTags(++operator.version));
    operator.config.apiKeys = [...Object.values(KEYS), visitorKey(operator.version)];
    await prepare?.();
    await operator.apply();
    for (const name of await follow(scene, followers, operator.version)) history.count(name);
  } finally {
    subscription.close();
    stream.close();
    await login?.close();
  }
}

function shows(
  scene: Audience,
  tag: ChangingTag,
  result: Result | undefined,
  version: number,
): boolean | undefined {
  if (result?.quality !== "good") return undefined;
  const { word, count = 1 } = signpostOf(tag, version);
  const held = Array.from({ length: count }, (_, n) => lineOf(scene, SIGNPOSTED).peek(SIGNPOSTED, word + n));
  return isDeepStrictEqual(valuesOf(result.value), held);
}

/** Looks until all go by this version, and returns their names. A look counts only if the servers answer. */
async function follow(
  scene: Audience,
  followers: ReadonlyMap<string, Follower>,
  version: number,
): Promise<string[]> {
  const { history, opcUa } = scene;
  const line = lineOf(scene, SIGNPOSTED);
  const behind = new Map(followers);
  const deadline = performance.now() + STEPS_HANG_MS;
  for (let commands = line.commands; behind.size > 0 && performance.now() < deadline; await sleep(LOOK_MS)) {
    const isAnswering = (await opcUa.user?.isServed()) ?? false;
    const isDue = line.commands - commands >= COMMANDS_PER_LOOK;
    if (isDue) commands = line.commands;
    for (const [name, { goesBy, needsLine }] of behind) {
      const hasFollowed = await goesBy(version);
      const evidence = hasFollowed === false ? version : undefined;
      history.outdated.see(
        `Not yet: ${name}`,
        evidence,
        unreadLimitMs(SIGNPOSTED),
        isAnswering && (isDue || !needsLine),
      );
      if (hasFollowed) behind.delete(name);
    }
  }
  for (const name of behind.keys()) history.hangs.push(`This never came about: ${name}.`);
  return [...followers.keys()].filter((name) => !behind.has(name));
}
