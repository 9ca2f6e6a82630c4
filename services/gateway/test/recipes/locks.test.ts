import { prepareWrite } from "@kf2/addressing";
import { expect, test } from "vitest";
import { AddressLocks, WriteSet } from "../../src/core/changes/locks.js";

function open() {
  const locks = new AddressLocks();
  return (addresses, isSingle = false) => {
    const writes = new WriteSet();
    for (const address of addresses)
      writes.in({ name: "line1" }, { number: 9 }).add(prepareWrite({ family: "plc5" }, address, 0));
    return locks.take({ writes, isSingle, connection: undefined });
  };
}
const started = (locks) => locks.map(({ granted }) => granted === undefined);

test("a request takes all its addresses at once, and no later one overtakes it", () => {
  const take = open();
  const locks = [take(["N7:0"]), take(["N7:0", "N7:1"]), take(["N7:1"], true), take(["N7:2"])];
  expect(started(locks)).toEqual([true, false, false, true]);
  locks[0].release();
  expect(started(locks.slice(1))).toEqual([true, false, true]);
  locks[1].release();
  expect(started(locks.slice(2))).toEqual([true, true]);
});

test("a request that gives up its wait frees only those that waited for it alone", () => {
  const take = open();
  const [, leaving, ...later] = [take(["N7:0"]), take(["N7:0", "N7:1"]), take(["N7:1"]), take(["N7:0"])];
  leaving.release();
  expect(started(later)).toEqual([true, false]);
});

test("single changes do not wait for each other, but a longer request waits for them all", () => {
  const take = open();
  const locks = [take(["N7:0"], true), take(["N7:0"], true), take(["N7:0"])];
  locks[0].release();
  expect(started(locks.slice(1))).toEqual([true, false]);
});

test("the wait for one address has a bound, which leaves other addresses alone", () => {
  const take = open();
  for (let n = 0; n <= 1000; n++) take(["N7:0"]);
  expect(() => take(["N7:0"])).toThrow(/already waiting/);
  expect(started([take(["N7:1"])])).toEqual([true]);
});
