import { setTimeout as sleep } from "node:timers/promises";
import type { Random } from "../../support/random.js";
import type { Data, Recipe, RecipeClaim } from "../history.js";
import type { Place } from "../plant/families.js";
import { isCommit, itemOf, MACHINE, machineOn, type StationPlan } from "../plant/layout.js";
import { type Actor, lineOf, type Stage } from "./actor.js";
import { adjacentWords, ask, enter, jsonOf, longArray } from "./writer.js";

const WAIT_FOR_MS = 300;
/** Writers that ask again at once get their turn only when their time is nearly up, so that none of them commits. */
const BACK_OFF_MS = 5000;

/** Sends a recipe with every step. Its first item turns the commit bit off, and its last write turns it on. */
export const sendRecipe: Actor = async (stage, line, random) => {
  const { history, values } = stage;
  const plan = machineOn(line);
  const byTag = random.chance(0.4);
  const named = (use: "handshake" | "idle" | "accepted", place: Place = MACHINE[use]): object =>
    byTag ? { tag: `${plan.name}-${use}` } : itemOf(plan, place);
  const itemFor = (data: Data): object => ({
    ...(data.word === MACHINE.handshake.word
      ? named("handshake")
      : byTag && data.values.length === plan.regions.setpoints.length
        ? { tag: `${plan.name}-setpoints` }
        : itemOf(plan, data)),
    value: jsonOf(data),
  });
  // A word's values are odd and even in turn.
  const pair = [0, 1].map(() => values.words(plan, MACHINE.handshake.word, 1));
  const [off, on] = (isCommit(pair[0]?.values[0] as number) ? pair.reverse() : pair) as [Data, Data];
  const items = [off, ...chooseSetpoints(stage, plan, random)];
  const bit = random.chance(0.2) ? values.bit(plan) : undefined;
  const commit = bit ? [bit, on] : [on];
  const [merge, waits] = [random.chance(0.5), random.chance(0.7)];
  const idempotencyKey = random.chance(0.3) ? `recipe-${history.writes.length}` : undefined;
  const body = {
    require: [{ ...named("idle"), value: true }],
    items: items.map(itemFor),
    merge,
    verify: true,
    commit: commit.map(itemFor),
    waitFor: waits ? { ...named("accepted"), value: true, timeoutMs: WAIT_FOR_MS } : undefined,
  };
  const hasBegun = (): boolean => lineOf(stage, plan).peek(plan, off.word) === off.values[0];
  const leavesIf = random.chance(0.15) ? hasBegun : undefined;
  const writes = enter(history, line, [...items, ...commit], idempotencyKey);
  const recipe: Recipe = {
    items: writes.slice(0, items.length),
    commit: writes.slice(items.length),
    waits,
    answers: [],
  };
  history.recipes.push(recipe);

  const request = {
    method: "POST",
    path: "/v1/write",
    body,
    idempotencyKey,
    leavesIf,
    hasSteps: true,
  } as const;
  for (const { body, at } of await ask<RecipeClaim>(stage, request, writes))
    recipe.answers.push({ ...body, at });

  const [answer] = recipe.answers;
  if (!answer && leavesIf?.()) history.count("recipes abandoned midway");
  for (const event of answer ? eventsOf(answer) : []) history.count(`recipes ${event}`);
  if (answer?.code === "timeout") await sleep(random.below(BACK_OFF_MS));
  if (answer?.committed !== true) return false;
  history.count(`recipes committed, ${line.name}`);
  for (const [how, applies] of Object.entries({
    merged: merge,
    "by tag": byTag,
    "with a key": idempotencyKey,
  }))
    if (applies) history.count(`recipes committed ${how}`);
  return true;
};

function chooseSetpoints({ values }: Stage, plan: StationPlan, random: Random): Data[] {
  const { first, length } = plan.regions.setpoints;
  const setpoints = random.chance(0.4)
    ? [values.words(plan, first, length)]
    : adjacentWords(values, plan, random).slice(0, 1 + random.below(6));
  const array = random.chance(0.1) ? longArray(values, plan, random) : undefined;
  return array ? [...setpoints, array] : setpoints;
}

function eventsOf({ outcome, code, found, differences, accepted, committed }: RecipeClaim): string[] {
  const isBusy = code === "requirement-not-met" && found === false;
  const events = {
    accepted: accepted === true,
    "not seen to be accepted": accepted === null,
    "stopped by a busy machine": isBusy && outcome === "not-sent",
    "stopped by a machine that became busy": isBusy && outcome === "partial",
    "stopped by a clamped value": Boolean(differences?.length),
    "stopped by a leftover acceptance": code === "already-accepted",
    "with an unknown commit": committed === "unknown",
  };
  return Object.entries(events).flatMap(([event, hasHappened]) => (hasHappened ? [event] : []));
}
