import { expect, test } from "vitest";
import { inTurns, mapInSteps } from "../src/index.js";

const nextTurn = () => new Promise((resolve) => setImmediate(resolve));
const failAt = (bad) => (item) => {
  if (item === bad) throw new Error(`Item ${item} is bad.`);
};

test("work of one step gives a plain result", () => {
  expect(inTurns(mapInSteps([1, 2], String, 2))).toEqual(["1", "2"]);
  expect(inTurns(mapInSteps([], String))).toEqual([]);
});

test("longer work takes one step in each turn of the event loop", async () => {
  const seen = [];
  const result = inTurns(mapInSteps([1, 2, 3, 4, 5], (item) => seen.push(item) * 10, 2));
  expect(seen).toEqual([1, 2]);
  await nextTurn();
  expect(seen).toEqual([1, 2, 3, 4]);
  expect(await result).toEqual([10, 20, 30, 40, 50]);
});

test("a failure in the first step is thrown, and a later one rejects", async () => {
  expect(() => inTurns(mapInSteps([1, 2], failAt(1), 1))).toThrow("Item 1 is bad.");
  await expect(inTurns(mapInSteps([1, 2], failAt(2), 1))).rejects.toThrow("Item 2 is bad.");
});
