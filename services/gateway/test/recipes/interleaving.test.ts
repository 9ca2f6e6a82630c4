import { expect, test } from "vitest";
import { executed, openSocket, PRESS, WORD_WRITE } from "../api/helpers.js";
import { eventually, item } from "../support/gateway.js";
import { ACCEPTED, at, openPress, READY, recipeOf } from "./helpers.js";

const WORDS = 40;
const words = (press) => Array.from({ length: WORDS }, (_, n) => press.get(`N7:${10 + n}`));

/** Starts a recipe that keeps its addresses until the returned function is called. */
async function holdAddresses({ press, write }) {
  const answer = write(recipeOf([1], { waitFor: at(ACCEPTED, true, { timeoutMs: 60_000 }) }));
  await eventually(() => expect(press.get(READY)).toBe(true));
  return async () => {
    press.set(ACCEPTED, true);
    expect(await answer).toMatchObject({ accepted: true });
  };
}

test("the ready bit rises only over one client's values, even without any step", async () => {
  const { press, write, afterEach, journal } = await openPress({ simulator: { latencyMs: 2 } });
  const seen = [];
  let wasReady = false;
  afterEach(() => {
    if (press.get(READY) && !wasReady) seen.push([...new Set(words(press))]);
    wasReady = press.get(READY);
  });
  const batch = (value) => ({ items: [...recipeOf(Array(WORDS).fill(value)).items, at(READY, true)] });
  const answers = await Promise.all([1, 2, 3].map((value) => write(batch(value))));
  expect(answers.map(({ outcome }) => outcome)).toEqual(["written", "written", "written"]);
  expect(seen.toSorted()).toEqual([[1], [2], [3]]);
  const journaled = (await journal()).filter(({ address }) => address !== READY).map(({ value }) => value);
  expect(journaled).toEqual(seen.flatMap(([value]) => Array(WORDS).fill(value)));
});

test("reads, and writes to other words, bits and stations, do not wait", async () => {
  const plant = await openPress();
  const finish = await holdAddresses(plant);
  const others = [at("N7:11", 2), at("B3:0/1", true), at("F8:5", 1), at("020", 3, { station: "oven" })];
  expect(await plant.write({ items: others })).toMatchObject({ outcome: "written" });
  const named = { address: "N7:12", totalTrans: 1, packetOffset: 0, data: [5] };
  expect((await plant.post(`${PRESS}/commands/wordRangeWrite`, named)).body).toMatchObject({
    outcome: "written",
  });
  expect((await plant.get(`${PRESS}/data/N7:10`)).body.value).toBe(1);
  await finish();
});

test.each([
  ["a word", ({ put }) => put(`${PRESS}/data/N7:10`, { value: 9 })],
  ["a bit of the word", ({ put }) => put(`${PRESS}/data/N7:10/3`, { value: true })],
  ["the word of the bit", ({ put }) => put(`${PRESS}/data/B3:0`, { value: 0 })],
  ["a float over the word", ({ put }) => put(`${PRESS}/data/N7:9?as=float`, { value: 1.5 })],
  [
    "a named command",
    ({ post }) =>
      post(`${PRESS}/commands/wordRangeWrite`, {
        address: "N7:10",
        totalTrans: 1,
        packetOffset: 0,
        data: [5],
      }),
  ],
])("%s waits, and its wait counts toward its deadline", async (_, send) => {
  const plant = await openPress({ port: { requestTimeoutMs: 1000 } });
  const finish = await holdAddresses(plant);
  const before = executed(plant.simulator, WORD_WRITE);
  expect(await send(plant)).toMatchObject({
    status: 504,
    body: { outcome: "not-sent", detail: expect.stringMatching(/same addresses/) },
  });
  expect((await plant.journal()).at(-1)).toMatchObject({ outcome: "not-sent", error: { code: "timeout" } });
  await finish();
  expect(executed(plant.simulator, WORD_WRITE)).toEqual(before);
  expect((await send(plant)).body.outcome).toBe("written");
});

test("the writes of one connection keep their order, although only the first has to wait", async () => {
  const plant = await openPress();
  const finish = await holdAddresses(plant);
  const socket = await openSocket(plant.url);
  const put = (address) =>
    `PUT ${PRESS}/data/${address} HTTP/1.1\r\nhost: ${new URL(plant.url).host}\r\ncontent-type: application/json\r\ncontent-length: 11\r\n\r\n{"value":7}`;
  socket.write(put("N7:10") + put("N7:50"));
  await plant.write({ items: [at("N7:60", 1), at("N7:61", 1)] });
  expect(plant.press.get("N7:50")).toBe(0);
  await finish();
  await eventually(() => expect(plant.press.get("N7:50")).toBe(7));
  expect((await plant.journal()).slice(-2).map(({ address }) => address)).toEqual(["N7:10", "N7:50"]);
});

test("a change of mode does not wait for a recipe", async () => {
  const plant = await openPress();
  const finish = await holdAddresses(plant);
  expect((await plant.put(`${PRESS}/mode`, { mode: "program" })).body.outcome).toBe("written");
  await finish();
});

test("a guard makes the read repeat until its values belong together", async () => {
  const { press, post, afterEach } = await openPress();
  const items = [item("N7:1"), item("N7:199")];
  const makePart = (number) => {
    for (const address of ["N7:0", "N7:1", "N7:199"]) press.set(address, number);
  };
  await post("/v1/read", { items });
  let reads = 0;
  // The part ends between the two commands that read the items.
  afterEach(() => ++reads === 2 && makePart(1));
  const { body } = await post("/v1/read", { items, guard: item("N7:0"), maxAgeMs: 60_000 });
  expect(body).toMatchObject({ guard: { value: 1 }, results: [{ value: 1 }, { value: 1 }] });
  expect(reads).toBe(7);
  afterEach(() => makePart(reads));
  expect(await post("/v1/read", { items, guard: item("N7:0") })).toMatchObject({
    status: 409,
    body: { code: "guard-changed" },
  });
  expect(reads).toBe(17);
});

test("a guard that is malformed or cannot be read fails the read", async () => {
  const { post } = await openPress();
  const guarded = (address) => post("/v1/read", { items: [item("N7:1")], guard: item(address) });
  expect(await guarded("Q7:0")).toMatchObject({ status: 400, body: { step: "guard" } });
  expect(await guarded("N99:0")).toMatchObject({
    status: 422,
    body: { detail: expect.stringMatching(/guard could not be read/) },
  });
});
