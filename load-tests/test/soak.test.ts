import { beforeEach, describe, expect, test } from "vitest";
import { requireProgram } from "../../test/support/program.js";
import { coverageOf, shortfalls } from "../src/soak/checks/coverage.js";
import { violationsIn } from "../src/soak/checks/index.js";
import { History } from "../src/soak/history.js";
import { soak } from "../src/soak/run.js";

const broken = (violations) =>
  Object.fromEntries(Object.entries<string[]>(violations).filter(([, cases]) => cases.length > 0));

describe("a short chaos run on the built gateway", { timeout: 900_000 }, () => {
  // The time limit is far off: on a busy machine the run takes longer, and does not fail.
  const short = { seed: 1, operations: 1500, kills: 3, ackTimeoutMs: 100, timeLimitMs: 600_000 };

  beforeEach(() => {
    for (const program of ["gcc", "socat", "mosquitto"]) requireProgram(program);
  });

  test("finds no violation", async () => {
    const { violations } = await soak({ ...short, detectDuplicates: true });
    expect(broken(violations)).toEqual({});
  });

  test("finds writes executed twice when duplicate detection is off", async () => {
    const isEnough = ({ executions }) =>
      new Set(executions.map(({ at, ...what }) => JSON.stringify(what))).size < executions.length;
    const { violations } = await soak({ ...short, kills: 0, detectDuplicates: false, isEnough });
    expect(violations["write executed twice"]).not.toEqual([]);
  });
});

describe("the checks", () => {
  const station = "press";
  const MIB = 2 ** 20;
  const [IDLE, ACCEPTED] = [1, 2];

  /**
   * Words 0 and 1 hold 5 and 6. A write of 7 and 8 is asked for at 10000, executed at 10010 and 10020, and answered
   * at 10030. Message 1 is acknowledged at 200.
   */
  function honestHistory() {
    const history = new History();
    const data = { station, word: 0, values: [7, 8] };
    const written = { outcome: "written", elements: 2 };
    const packets = [
      { station, word: 0, values: [7], at: 10_010 },
      { station, word: 1, values: [8], at: 10_020 },
    ];
    history.held.push({ station, word: 0, values: [5, 6], at: 0 }, ...packets);
    history.executions.push(...packets);
    history.writes.push({ ...data, request: 0, askedAt: 10_000, answers: [{ ...written, at: 10_030 }] });
    history.journalWrites.push({ ...data, ...written, seq: 2 });
    history.messages.push({ station, slot: 1, serial: 1, sentAt: 100, acknowledgedAt: 200 });
    history.journalMessages.push({ station, serial: 1 });
    for (let operations = 0; operations < 8; operations++) {
      history.memory.push({ operations, rss: 100 * MIB, heapUsed: 30 * MIB });
    }
    return history;
  }

  const reads =
    (value, askedAt, more = {}) =>
    (history) => {
      const times = { askedAt, stampedAt: askedAt + 1, answeredAt: askedAt + 2 };
      history.readings.push({ station, word: 0, values: [value].flat(), ...times, maxAgeMs: 0, ...more });
    };
  const answers =
    (outcome, elements, at = 10_030) =>
    (history) => {
      history.writes[0].answers[0] = { outcome, elements, at };
    };
  const journals = (outcome, elements) => (history) =>
    Object.assign(history.journalWrites[0], { outcome, elements });
  const executesOnly = (packets) => (history) => {
    history.executions.length = packets;
    journals("unknown", 0)(history);
  };
  /** Another write, executed before the first. */
  const overtakes = (request, askedAt, seq) => (history) => {
    const data = { station, word: 9, values: [1] };
    history.writes.push({ ...data, request, askedAt, answers: [] });
    history.executions.unshift({ ...data, at: 10_009 });
    history.journalWrites.push({ ...data, seq, outcome: "written", elements: 1 });
  };
  const changesTo = (value, at) => (history) => history.held.push({ station, word: 0, values: [value], at });
  const readsTable = (serials, askedAt) => (history) =>
    history.tableReadings.push({ station, serials, askedAt, answeredAt: askedAt + 1 });
  const delaysLastPacket = ({ executions }) => {
    executions[1] = { ...executions[1], at: 20_000 };
  };
  const repeatsMessage = (history) => history.journalMessages.push({ station, serial: 1 });
  const grows = (measure, bytes) => (history) => {
    for (const sample of history.memory) sample[measure] += sample.operations * bytes;
  };
  /** A second write, of word 2, which travels in the first one's last packet. */
  const merges = (sentValue) => (history) => {
    const data = { station, word: 2, values: [9] };
    const written = { outcome: "written", elements: 1 };
    history.writes.push({ ...data, request: 0, askedAt: 10_000, answers: [{ ...written, at: 10_030 }] });
    history.journalWrites.push({ ...data, ...written, seq: 3 });
    history.executions[1] = { ...history.executions[1], values: [8, ...sentValue] };
  };
  const resends = (firstOutcome, isInterrupted?) => (history) => {
    history.writes[0].isResent = true;
    history.journalWrites.unshift({
      ...history.journalWrites[0],
      seq: 1,
      outcome: firstOutcome,
      isInterrupted,
    });
  };
  const expires = ({ writes }) => {
    writes[0].deadline = 4000;
  };
  const stops = (from, to) => (history) => history.disturbances.push({ kind: "stopped processes", from, to });
  const bans = (from, to) => (history) => history.bans.push({ station, from, to });
  const publishes =
    (...seqs) =>
    (history) =>
      history.published.push(...seqs);
  /** A look every 250 ms, against a limit of 500 ms. */
  const shows =
    (spells, ...evidence) =>
    (history) => {
      for (const each of evidence) history[spells].see(station, each, 500);
    };
  const cuts = (facts) => (history) =>
    history.cutTransfers.push({
      station,
      isStopped: true,
      isHalfWritten: false,
      wasStartSent: false,
      ...facts,
    });
  const pushed = { stream: "a", maxAgeMs: 100, askedAt: 0 };

  /** Another write, to word 9 unless `more` says otherwise, which is put at this place among the executions. */
  const intrudes =
    (place, at, seq, more = {}) =>
    (history) => {
      const data = { station, word: 9, values: [at], ...more };
      history.writes.push({ request: seq + 100, ...data, askedAt: 10_001, answers: [] });
      history.executions.splice(place, 0, { ...data, at });
      history.journalWrites.push({ ...data, seq, outcome: "written", elements: 1 });
    };
  const readsParts =
    (...numbers) =>
    (history) =>
      history.parts.push({ station, numbers });

  /**
   * An idle oven is sent a recipe at 100. Its commit bit goes off at 110, its two setpoints are written at 120, the bit
   * goes on at 130, the oven accepts at 140, and the answer comes at 150. Only the first `done` writes are executed.
   */
  const bakes =
    (done = 3, claim = {}) =>
    (history) => {
      const station = "oven";
      const whole = { outcome: "written", verified: true, committed: true, accepted: true, startSeq: 10 };
      const said =
        done === 3
          ? { ...whole, ...claim }
          : { outcome: "partial", committed: false, startSeq: 10, ...claim };
      history.held.push({ station, word: 31, values: [IDLE], at: 0 });
      const writes = [
        [30, [2]],
        [18, [70, 80]],
        [30, [3]],
      ].map(([word, values], index) => {
        const data = { station, word, values };
        if (index < done) {
          for (const record of [history.held, history.executions])
            record.push({ ...data, at: 110 + 10 * index });
          const trail = { seq: 11 + index, startSeq: 10, step: index < 2 ? "items" : "commit" };
          history.journalWrites.push({ ...data, ...trail, outcome: "written", elements: values.length });
        }
        return { ...data, request: 50, askedAt: 100, answers: [] };
      });
      if (done === 3) history.held.push({ station, word: 31, values: [IDLE | ACCEPTED], at: 140 });
      history.writes.push(...writes);
      history.recipes.push({
        items: writes.slice(0, 2),
        commit: [writes[2]],
        waits: true,
        answers: [{ ...said, at: 150 }],
      });
      history.journalRecipes.push(
        { seq: 10, strobe: writes[2], outcome: "started" },
        { seq: 20, strobe: writes[2], ...said, itemsWritten: Math.min(done, 2) },
      );
    };
  const ovenHolds = (word, value, at) => (history) => {
    history.held.push({ station: "oven", word, values: [value], at });
    history.held.sort((a, b) => a.at - b.at);
  };
  const clamps = ovenHolds(19, 50, 120);
  const clamped = { code: "verify-failed", differences: [{ index: 1, element: 1, wanted: 80, found: 50 }] };
  const busy = { code: "requirement-not-met", found: false };
  /** The gateway was killed, so there is no answer, and the trail ends in doubt. */
  const dies = ({ recipes, journalRecipes }) => {
    recipes[0].answers.pop();
    journalRecipes[1] = {
      ...journalRecipes[0],
      seq: 20,
      startSeq: 10,
      outcome: "unknown",
      isInterrupted: true,
    };
  };
  const tells = (claim) => (history) => {
    const [answer] = history.recipes[0].answers;
    dies(history);
    history.recipes[0].answers.push({ ...answer, ...claim });
  };
  const records = (claim) => (history) => Object.assign(history.journalRecipes[1], claim);

  function kindsFound(changes) {
    const history = honestHistory();
    for (const change of changes) change(history);
    return Object.keys(broken(violationsIn(history)));
  }

  test.each([
    ["the honest history"],
    ["either value during a write", reads(5, 10_009), reads(7, 10_009), reads([7, 6], 10_015)],
    ["a bit of the word", reads(1, 50, { bit: 2 }), reads(0, 50, { bit: 1 })],
    ["a cached value", changesTo(9, 20_000), reads(7, 20_050, { maxAgeMs: 100, stampedAt: 19_990 })],
    ["unknown for a write that was executed", answers("unknown", 0)],
    ["unknown for a write that was not", executesOnly(0), answers("unknown", 0)],
    ["a true partial", executesOnly(1), answers("partial", 1)],
    ["a true refusal", executesOnly(0), answers("refused", 0)],
    ["either order for concurrent writes", overtakes(1, 10_005, 1)],
    ["either slot value while a message is on its way", readsTable([0, 0], 150), readsTable([0, 1], 150)],
    ["two writes in one packet", merges([9])],
    ["a bridged write whose first try was not sent", resends("not-sent")],
    ["a bridged write whose first try lost its outcome in a stop", resends("unknown", true)],
    ["one write that a stop caught on its way out", expires, stops(10_001, 10_009)],
    [
      "a reply that waited while the gateway was stopped",
      changesTo(9, 20_000),
      stops(20_000, 29_000),
      reads(7, 30_000, { maxAgeMs: 100 }),
    ],
    ["a write that was asked for before a ban", bans(10_005, 20_000)],
    ["entries that are published again", publishes(1, 2, 1, 2, 3)],
    [
      "a good value that keeps changing, or turns bad",
      shows("goodValues", 1, 1, 1, 2, 2, 2, undefined, 2, 2),
    ],
    [
      "a good value that waits its turn on an overloaded line",
      ({ goodValues }) => {
        for (let look = 0; look < 9; look++) goodValues.see(station, 1, 500, false);
      },
    ],
    ["a dead line that is soon shown down", shows("upWhileDead", 1, 1, 1, undefined, undefined)],
    ["a transfer that is feared worse than it is", cuts({ reported: "half-written" })],
    ["a client that soon follows a reload", shows("outdated", 1, 1, undefined, undefined)],
    ["a write to another word in the middle of a request", intrudes(1, 10_015, 2)],
    ["a guarded read of one part", readsParts(4, 4, 4)],
    ["a whole recipe", bakes()],
    ["a recipe whose acceptance was not seen", bakes(3, { accepted: null })],
    ["a recipe that a kill cut short", bakes(1), dies],
    ["a recipe that a clamp stopped", bakes(2, clamped), clamps],
    ["a recipe that a busy machine stopped", bakes(2, busy), ovenHolds(31, 0, 115)],
    ["a machine that is busy only after its last check", bakes(), ovenHolds(31, 0, 125)],
  ])("accept %s", (_name, ...changes) => {
    expect(kindsFound(changes)).toEqual([]);
  });

  const doctored = {
    "wrong value reported good": [
      ["a value never held", reads(99, 50)],
      ["one wrong word of several", reads([5, 5], 50)],
      ["a wrong bit", reads(1, 50, { bit: 1 })],
      ["a value from the future", reads(7, 50)],
      ["a value from before the request", reads(5, 10_011)],
      ["a timestamp older than maxAgeMs", reads(5, 500, { maxAgeMs: 100, stampedAt: 300 })],
      ["an old value under a new timestamp", changesTo(9, 20_000), reads(7, 30_000, { maxAgeMs: 100 })],
      ["a cached value from before a returned write", reads(5, 10_040, { maxAgeMs: 100, stampedAt: 10_000 })],
      ["a subscription that goes back", reads(7, 10_040, pushed), reads(5, 10_050, pushed)],
    ],
    "good but not read lately": [
      ["a value that stands still", shows("goodValues", 1, 1, 1, 1)],
      ["a NaN that stands still", shows("goodValues", ...Array(4).fill(Number.NaN))],
    ],
    "up but dead": [["a dead line that stays up", shows("upWhileDead", 1, 1, 1, 1)]],
    "reload not followed": [["an old address that stays good", shows("outdated", 1, 1, 1, 1)]],
    "guarded read of two parts": [["a field of the next part", readsParts(4, 4, 5)]],
    "write executed twice": [["a repeated packet", ({ executions }) => executions.push(executions[1])]],
    "write that nobody asked for": [
      ["a gap in a merged write", merges([9, 4])],
      ["a wrong address", ({ executions }) => executions.push({ ...executions[0], word: 3 })],
      ["a wrong station", ({ executions }) => executions.push({ ...executions[0], station: "oven" })],
      ["a wrong second value", ({ executions }) => executions.push({ ...executions[0], values: [7, 9] })],
    ],
    "false outcome": [
      ["written, but not executed", executesOnly(0)],
      ["written, but only in part", executesOnly(1)],
      ["written, before it was", answers("written", 2, 10_015)],
      ["not-sent, but executed", answers("not-sent", 0)],
      ["not-sent, but executed later", answers("not-sent", 0, 10_005)],
      ["refused, but executed", answers("refused", 0)],
      ["partial, with too low a count", answers("partial", 1)],
      ["partial, with too high a count", executesOnly(0), answers("partial", 1)],
      ["unknown, with too high a count", executesOnly(0), answers("unknown", 1)],
      ["a merged write that was left out", merges([]), ({ journalWrites }) => journalWrites.pop()],
      ["no outcome", answers("missing", 0)],
      ["a replay that differs", ({ writes }) => writes[0].answers.push({ outcome: "unknown", elements: 0 })],
    ],
    "write executed late": [
      ["long after its answer", answers("unknown", 0), delaysLastPacket],
      ["long after its deadline", expires],
    ],
    "forbidden write executed": [["during a ban", bans(9000, 11_000)]],
    "writes out of order": [
      ["within a batch", overtakes(0, 10_000, 1)],
      ["against the journal", overtakes(1, 10_005, 3)],
      ["after an answer", answers("unknown", 0, 10_004), overtakes(1, 10_005, 1)],
      [
        "of one client, with another's write between them",
        intrudes(0, 10_005, 1, { sender: 0 }),
        intrudes(1, 10_006, 1),
      ],
    ],
    "requests interleaved": [["a write between two packets", intrudes(1, 10_015, 2, { word: 0 })]],
    "bad recipe committed": [
      ["over a clamped value", bakes(), dies, clamps],
      ["over a value that changed after it was verified", bakes(), ovenHolds(18, 1, 125)],
      [
        "with an item missing",
        bakes(),
        dies,
        ({ executions, journalWrites }) => {
          for (const record of [executions, journalWrites]) record.splice(-2, 1);
        },
      ],
      ["begun on a busy machine", bakes(1), ovenHolds(31, 0, 50)],
      ["on a machine that became busy", bakes(), ovenHolds(31, 0, 115)],
      ["over a leftover acceptance", bakes(), ovenHolds(31, IDLE | ACCEPTED, 50)],
    ],
    "false answer to a recipe": [
      ["not-sent, but begun", bakes(1), tells({ outcome: "not-sent" })],
      ["partial, but whole", bakes(), tells({ outcome: "partial" })],
      ["committed, but not", bakes(2), tells({ committed: true })],
      ["not committed, but it was", bakes(), tells({ committed: false })],
      ["no word of the commit", bakes(2), tells({ committed: undefined })],
      ["no word of the acceptance", bakes(), tells({ accepted: undefined })],
      ["accepted before it was", bakes(), tells({ at: 135 })],
      ["verified, but clamped", bakes(2), clamps, tells({ verified: true })],
      ["a difference that is none", bakes(2), tells(clamped)],
      ["a difference with another value", bakes(2), ovenHolds(19, 51, 120), tells(clamped)],
      ["a difference left out", bakes(2), clamps, ovenHolds(18, 50, 120), tells(clamped)],
      ["found busy, but idle", bakes(2), tells(busy)],
      [
        "a replay that differs",
        bakes(),
        ({ recipes: [{ answers }] }) => answers.push({ ...answers[0], accepted: null }),
      ],
    ],
    "false or missing journal entry": [
      ["no entry", ({ journalWrites }) => journalWrites.pop()],
      ["two entries", ({ journalWrites }) => journalWrites.push(journalWrites[0])],
      ["two tries that both say written", resends("written")],
      ["a second try after one that may have been executed", resends("unknown")],
      ["an invented entry", ({ journalWrites }) => journalWrites.push({ ...journalWrites[0], word: 4 })],
      ["a false outcome", journals("not-sent", 0)],
      ["an entry left open", journals("pending", 0)],
    ],
    "false trail of a recipe": [
      ["no first entry", bakes(), ({ journalRecipes }) => journalRecipes.shift()],
      ["no last entry", bakes(), ({ journalRecipes }) => journalRecipes.pop()],
      ["two last entries", bakes(), ({ journalRecipes }) => journalRecipes.push(journalRecipes[1])],
      [
        "a write in the wrong step",
        bakes(),
        ({ journalWrites }) => Object.assign(journalWrites.at(-1), { step: "items" }),
      ],
      ["a false commit", bakes(2), dies, records({ committed: true })],
      ["a false count of items", bakes(2), records({ itemsWritten: 1 })],
      ["another end than the answer's", bakes(), records({ accepted: null })],
      ["an answer that names another trail", bakes(), tells({ startSeq: 9 })],
      ["a recipe that nobody sent", bakes(), ({ recipes }) => recipes.pop()],
    ],
    "acknowledged PLC message lost": [
      ["from the journal", ({ journalMessages }) => journalMessages.pop()],
      ["from the table", readsTable([0, 0], 300)],
      ["under a value never sent", readsTable([0, 3], 300)],
    ],
    "PLC message recorded twice": [["a second entry", repeatsMessage]],
    "journal entry not published": [["a hole", publishes(1, 3)]],
    "cut transfer forgotten": [
      ["a stop that nothing tells of", cuts({})],
      ["a half-written station shown as stopped", cuts({ isHalfWritten: true, reported: "stopped" })],
      [
        "a start that is let through",
        cuts({ isHalfWritten: true, reported: "half-written", wasStartSent: true }),
      ],
    ],
    "request left hanging": [["a hang", ({ hangs }) => hangs.push("GET")]],
    "unexpected answer, log line or exit": [["an exit", ({ surprises }) => surprises.push("exit")]],
    "growing memory": [
      ["the heap", grows("heapUsed", 1.1 * MIB)],
      ["resident memory", grows("rss", 10 * MIB)],
      ["no samples", ({ memory }) => memory.splice(0)],
    ],
  };

  describe.each(Object.entries(doctored))("find: %s", (kind, cases) => {
    test.each(cases)("%s", (_name, ...changes) => {
      expect(kindsFound(changes)).toEqual([kind]);
    });
  });

  test("are each shown to fire", () => {
    expect(Object.keys(doctored)).toEqual(Object.keys(violationsIn(new History())));
  });

  test("fail a run in which too little happened", () => {
    const history = new History();
    const goal = { operations: 1000, kills: 1 };
    for (const { event, least } of coverageOf(history, goal)) history.count(event, least);
    history.count("writes partial", -1);
    expect(shortfalls(coverageOf(history, goal))).toEqual([
      "writes partial: 0, and 1 are needed.",
      "gateways killed: 0, and 1 are needed.",
    ]);
  });
});
