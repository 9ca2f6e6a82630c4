import { describe, expect, test } from "vitest";
import { dropRepliesTo, executed, openAllFamilies, WORD_WRITE, withKey } from "../api/helpers.js";
import { tagAt } from "../support/from-file.js";
import { eventually, item } from "../support/gateway.js";
import { ACCEPTED, at, IDLE, openPress, READY, recipeOf } from "./helpers.js";

const BIT_WRITE = "0F 26";
const changesIn = (simulator) => [...executed(simulator, WORD_WRITE), ...executed(simulator, BIT_WRITE)];

test("a recipe is written, verified, committed and accepted, and the journal has its trail", async () => {
  const { press, write, journal, afterEach } = await openPress();
  afterEach(() => press.set(ACCEPTED, press.get(READY)));
  const answer = await write(recipeOf([250, 185], { waitFor: at(ACCEPTED, true) }));
  expect(answer).toEqual({
    outcome: "written",
    startSeq: 1,
    verified: true,
    committed: true,
    accepted: true,
    results: [READY, "N7:10", "N7:11"].map((address) => ({ address, outcome: "written", elements: 1 })),
    commitResults: [{ address: READY, outcome: "written", elements: 1 }],
  });
  expect([press.get("N7:10"), press.get("N7:11"), press.get(READY)]).toEqual([250, 185, true]);
  expect(await journal()).toMatchObject([
    { seq: 1, type: "recipe", station: "press", outcome: "started", items: 3, commit: [{ address: READY }] },
    ...[READY, "N7:10", "N7:11"].map((address) => ({ type: "write", startSeq: 1, step: "items", address })),
    { type: "write", startSeq: 1, step: "commit", address: READY, value: true, outcome: "written" },
    {
      type: "recipe",
      startSeq: 1,
      outcome: "written",
      itemsWritten: 3,
      verified: true,
      committed: true,
      accepted: true,
    },
  ]);
});

test("100 adjacent words are merged, verified and committed in three commands", async () => {
  const { simulator, write } = await openPress();
  const body = {
    items: Array.from({ length: 100 }, (_, n) => at(`N7:${n}`, n)),
    merge: true,
    verify: true,
    commit: [at(READY, true)],
  };
  // The first use of each file also learns its type.
  await write(body);
  const before = simulator.executions.length;
  expect(await write(body)).toMatchObject({ outcome: "written", committed: true });
  expect(
    executed(simulator)
      .slice(before)
      .map((command) => command.slice(0, 5)),
  ).toEqual([WORD_WRITE, "0F 01", BIT_WRITE]);
});

test("commit is never merged, not even with itself", async () => {
  const { simulator, write } = await openPress();
  await write({ items: [at("N7:0", 1)], merge: true, commit: [at("N7:1", 2), at("N7:2", 3)] });
  expect(executed(simulator, WORD_WRITE)).toHaveLength(3);
});

describe("require", () => {
  test("one that does not hold sends nothing, and gives the value found", async () => {
    const { simulator, press, write, journal } = await openPress();
    press.set(IDLE, false);
    const failure = { outcome: "not-sent", step: "require", index: 0, found: false, committed: false };
    expect(await write(recipeOf([1]))).toMatchObject({
      ...failure,
      code: "requirement-not-met",
      detail: expect.stringMatching(/B3:2\/0 is false/),
    });
    expect(changesIn(simulator)).toEqual([]);
    expect((await journal()).at(-1)).toMatchObject({ ...failure, error: { code: "requirement-not-met" } });
  });

  test("one that cannot be read is not met", async () => {
    const { write } = await openPress();
    const answer = await write(recipeOf([1], { require: [at("N99:0", 0)] }));
    expect(answer).toMatchObject({
      outcome: "not-sent",
      code: "requirement-not-met",
      detail: expect.stringMatching(/could not be read/),
    });
  });

  test("it is read afresh, although a client has just cached it", async () => {
    const { press, post, write } = await openPress();
    await post("/v1/read", { items: [item(IDLE)] });
    press.set(IDLE, false);
    expect(await write(recipeOf([1]))).toMatchObject({ code: "requirement-not-met" });
  });

  test("it is checked again before the commit", async () => {
    const { press, write, afterEach } = await openPress();
    afterEach(() => press.get("N7:10") === 5 && press.set(IDLE, false));
    expect(await write(recipeOf([5]))).toMatchObject({
      outcome: "partial",
      code: "requirement-not-met",
      verified: true,
      committed: false,
    });
    expect(press.get(READY)).toBe(false);
  });

  test("the second check leaves out the bits that the request wrote, and only those", async () => {
    const { press, write, afterEach } = await openPress();
    const body = { require: [at("N7:10", [0, 0])], items: [at("N7:10", 5)], commit: [at(READY, true)] };
    expect(await write(body)).toMatchObject({ committed: true });
    press.set("N7:10", 0);
    afterEach(() => press.get("N7:10") === 5 && press.set("N7:11", 1));
    expect(await write(body)).toMatchObject({ code: "requirement-not-met", found: [5, 1], committed: false });
  });

  test("it takes what cannot be written, floats, scaled tags and the members of a structure", async () => {
    const tags = { level: tagAt("N7:1", { scale: 0.1, readOnly: true }) };
    const { press, write } = await openPress({
      tags,
      port: { stations: { press: { number: "011", family: "plc5", writable: ["N7:10"] } } },
    });
    press.set("N7:1", 253);
    press.set("F8:0", 0.1);
    press.set("T4:0.PRE", 7);
    const require = [
      { tag: "level", value: 25.3 },
      at("F8:0", 0.1),
      at("T4:0", { PRE: 7, DN: false }),
      at(IDLE, 1),
    ];
    expect(await write({ require, items: [at("N7:10", 1)] })).toMatchObject({ outcome: "written" });
    press.set("N7:1", 254);
    expect(await write({ require, items: [at("N7:10", 1)] })).toMatchObject({
      outcome: "not-sent",
      found: 25.4,
    });
  });
});

describe("verify", () => {
  test("a value that the ladder clamps is a difference, and nothing is committed", async () => {
    const { press, write, afterEach, journal } = await openPress({
      tags: { setpoints: tagAt("N7:20", { count: 3, scale: 0.1 }) },
    });
    afterEach(() => {
      for (const address of ["N7:10", "N7:21"]) press.set(address, Math.min(500, press.get(address)));
    });
    const items = [at("N7:10", 900), at("N7:11", 1), { tag: "setpoints", value: [1, 90, 3] }];
    const differences = [
      { index: 0, wanted: 900, found: 500 },
      { index: 2, element: 1, wanted: 90, found: 50 },
    ];
    const answer = await write(recipeOf([], { items }));
    expect(answer).toMatchObject({
      outcome: "partial",
      code: "verify-failed",
      verified: false,
      committed: false,
    });
    expect([answer.differences, press.get(READY)]).toEqual([differences, false]);
    expect((await journal()).at(-1)).toMatchObject({
      type: "recipe",
      outcome: "partial",
      step: "verify",
      differences,
    });
  });

  test("a value that cannot be read back is not verified", async () => {
    const { press, write } = await openPress();
    press.refuse("wordRangeRead", 0x40);
    const answer = await write(recipeOf([1], { require: [] }));
    expect(answer).toMatchObject({
      outcome: "partial",
      code: "verify-failed",
      differences: [],
      committed: false,
    });
  });

  test("only the written bits count, and of two writes to one place only the later", async () => {
    const { press, write, afterEach } = await openPress();
    afterEach(() => press.set("B3:0/1", true));
    const items = [
      at("B3:0/0", true),
      at("N7:10", [1, 2]),
      at("B3:0/0", false),
      at("N7:11/2", true),
      at("F8:0", 0.1),
    ];
    expect(await write({ items, verify: true })).toMatchObject({ outcome: "written", verified: true });
  });

  test("words that are no value of their type are a difference", async () => {
    const { press, write, afterEach } = await openPress();
    afterEach(() => press.set("N7:10", 0x0fff));
    expect((await write({ items: [at("N7:10", 12, { as: "bcd" })], verify: true })).differences).toEqual([
      { index: 0, wanted: 12, found: null },
    ]);
  });

  test("it works for every family, for the gateway's own table, and for every shape of value", async () => {
    const plant = await openAllFamilies();
    const plc2 = ["030/00", ["040", [1, 2]], ["042", 3]];
    const files = [
      "B3:9/0",
      ["N7:60", [1, -2]],
      ["N7:62", 3],
      ["F8:5", [0.1, 2.5]],
      ["T4:1.PRE", [5, 6]],
      ["B3:6/14", [true, false, true]],
    ];
    const shapes = {
      plc: plc2,
      plc2,
      plc3: ["B0:9/0", ["N0:40", [1, -2]], ["N0:42", 3]],
      plc4: ["0x34/0", ["0x36", 7]],
      plc5: files,
      slc: files,
    };
    for (const { name, family } of plant.descriptions) {
      const [bit, ...others] = shapes[family];
      const on = ([address, value]) => ({ port: "line1", station: name, address, value });
      const body = {
        items: [on([bit, false]), ...others.map(on)],
        merge: true,
        verify: true,
        commit: [on([bit, true])],
        waitFor: on([bit, true]),
      };
      expect((await plant.post("/v1/write", body)).body, family).toMatchObject({
        outcome: "written",
        verified: true,
        committed: true,
        accepted: true,
      });
    }
    const local = await openPress({ port: { dataTable: { N20: 10 } } });
    const here = { station: "local" };
    const body = {
      require: [at("N20:0", 0, here)],
      items: [at("N20:1", [1, 2], here)],
      verify: true,
      commit: [at("N20:0/0", true, here)],
    };
    expect(await local.write(body)).toMatchObject({ verified: true, committed: true });
    expect(await local.write(body)).toMatchObject({ outcome: "not-sent", found: 1 });
  });
});

describe("commit", () => {
  test("a lost reply to an item leaves it unsent, and one to the commit leaves it unknown", async () => {
    const { simulator, press, write } = await openPress({ port: { replyTimeoutMs: 200 } });
    dropRepliesTo(simulator, WORD_WRITE);
    expect(await write(recipeOf([1]))).toMatchObject({
      outcome: "unknown",
      step: "items",
      index: 1,
      committed: false,
    });
    expect(press.get(READY)).toBe(false);
    dropRepliesTo(simulator, BIT_WRITE);
    expect(await write({ items: [at("N7:10", 1)], commit: [at(READY, true)] })).toMatchObject({
      outcome: "unknown",
      step: "commit",
      committed: "unknown",
    });
  });

  test("one that is written only in part is not called uncommitted", async () => {
    const { write } = await openPress();
    const answer = await write({ items: [], commit: [at(READY, true), at("N7:5000", 1)] });
    expect(answer).toMatchObject({ outcome: "partial", step: "commit", index: 1, committed: "unknown" });
  });

  test("it is not sent once the caller has left", async () => {
    const { press, write, afterEach, journal } = await openPress({ simulator: { latencyMs: 50 } });
    const leaving = new AbortController();
    afterEach(() => press.get("N7:10") === 5 && leaving.abort());
    await expect(write(recipeOf([5]), { signal: leaving.signal })).rejects.toThrow();
    await eventually(async () =>
      expect((await journal()).at(-1)).toMatchObject({
        type: "recipe",
        outcome: "partial",
        committed: false,
      }),
    );
    expect(press.get(READY)).toBe(false);
  });

  test.each(["idle", "setpoint", "ready"])(
    "it is not sent once a reload has moved the tag %s",
    async (moved) => {
      const tags = { idle: tagAt(IDLE), setpoint: tagAt("N7:10"), ready: tagAt(READY) };
      const { press, write, reload } = await openPress({ tags, simulator: { latencyMs: 20 } });
      const filler = Array.from({ length: 300 }, () => at("N7:11", 1));
      const answer = write({
        require: [{ tag: "idle", value: true }],
        items: [{ tag: "setpoint", value: 5 }, ...filler],
        commit: [{ tag: "ready", value: true }],
      });
      await eventually(() => expect(press.get("N7:10")).toBe(5));
      await reload((settings) =>
        Object.assign(settings.tags[moved], { address: moved === "setpoint" ? "N7:50" : "B3:5/0" }),
      );
      expect(await answer).toMatchObject({
        outcome: "partial",
        code: "not-allowed",
        committed: false,
        detail: expect.stringContaining(moved),
      });
      expect([press.get(READY), press.get("B3:5/0")]).toEqual([false, false]);
    },
  );
});

describe("waitFor", () => {
  test("a PLC that does not answer in time gives null", async () => {
    const { write } = await openPress();
    const answer = await write(recipeOf([1], { waitFor: at(ACCEPTED, true, { timeoutMs: 100 }) }));
    expect(answer).toMatchObject({ outcome: "written", committed: true, accepted: null });
  });

  test("an answer that is left over from the last recipe prevents the commit", async () => {
    const { press, write } = await openPress();
    press.set(ACCEPTED, true);
    const answer = await write(recipeOf([1], { waitFor: at(ACCEPTED, true) }));
    expect(answer).toMatchObject({
      outcome: "partial",
      code: "already-accepted",
      step: "waitFor",
      committed: false,
    });
    expect([answer.accepted, press.get(READY)]).toEqual([undefined, false]);
  });

  test("a ladder may answer by clearing the commit bit", async () => {
    const { press, write, afterEach } = await openPress();
    const recipe = (timeoutMs) => recipeOf([1], { waitFor: at(READY, false, { timeoutMs }) });
    expect(await write(recipe(50))).toMatchObject({ committed: true, accepted: null });
    afterEach(() => press.set(READY, false));
    expect(await write(recipe(60_000))).toMatchObject({ committed: true, accepted: true });
  });

  test("a stop of the gateway ends the wait, and the client learns of the commit", async () => {
    const { gateway, press, write, journal } = await openPress();
    const answer = write(recipeOf([1], { waitFor: at(ACCEPTED, true, { timeoutMs: 60_000 }) }));
    await eventually(async () =>
      expect((await journal()).at(-1)).toMatchObject({ step: "commit", outcome: "written" }),
    );
    await gateway.close();
    expect([await answer, press.get(READY)]).toMatchObject([{ committed: true, accepted: null }, true]);
  });
});

test.each([
  [{ require: [at(IDLE, "yes")] }, 400, "require"],
  [{ require: [{ tag: "nothing", value: 1 }] }, 404, "require"],
  [{ commit: [at("N7:0", 99_999)] }, 400, "commit"],
  [{ commit: [at("N9:0", 1)] }, 403, "commit"],
  [{ waitFor: at("Q3:0", 1) }, 400, "waitFor"],
  [{ waitFor: at(ACCEPTED, true, { timeoutMs: 60_001 }) }, 400, undefined],
  [{ commit: [] }, 400, undefined],
])("a bad step fails the request before anything is sent: %j", async (bad, status, step) => {
  const stations = { press: { number: "011", family: "plc5", writable: ["N7", "B3"] } };
  const { simulator, post, journal } = await openPress({ port: { stations } });
  const answer = await post("/v1/write", recipeOf([1], bad));
  expect(answer).toMatchObject({ status, body: { outcome: "not-sent", committed: false } });
  expect([answer.body.step, simulator.executions, await journal()]).toEqual([step, [], []]);
});

test("an idempotency key covers all steps, and a replay resumes nothing", async () => {
  const { simulator, press, post, write } = await openPress();
  press.set(IDLE, false);
  const first = await write(recipeOf([1]), withKey("a"));
  press.set(IDLE, true);
  const before = simulator.executions.length;
  expect(await write(recipeOf([1]), withKey("a"))).toEqual(first);
  expect((await post("/v1/write", recipeOf([1], { verify: false }), withKey("a"))).body.code).toBe(
    "idempotency-key-reused",
  );
  expect(simulator.executions).toHaveLength(before);
});
