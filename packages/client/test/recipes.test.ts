import { recipeSummary } from "@kf2/client";
import { expect, test } from "vitest";
import { item, openPlant } from "../../../services/gateway/test/support/gateway.js";
import { freePort } from "../../../test/support/ser2net.js";
import { clientFor, impostor, openNetwork } from "./support.js";

const ITEMS = [item("N7:0", { value: [5, 6] })];
const commit = [item("B3:0/0", { value: true })];

test("a recipe's result names the step that failed, and says whether it was committed", async () => {
  const { url, press } = await openPlant();
  const client = clientFor(url);
  expect(await client.writeAll(ITEMS, { require: [item("N7:9", { value: 1 })], commit })).toMatchObject({
    outcome: "not-sent",
    committed: false,
    error: { code: "requirement-not-met", problem: { step: "require", index: 0 } },
  });
  expect(await client.writeAll(ITEMS, { commit: [item("N7:900", { value: 1 })] })).toMatchObject({
    outcome: "partial",
    committed: false,
    error: { problem: { step: "commit", index: 0, extSts: 7 } },
  });
  expect(await client.writeAll(ITEMS, { verify: true, commit, waitFor: commit[0] })).toMatchObject({
    outcome: "written",
    committed: true,
    answer: { verified: true, accepted: true },
  });
  expect(press.get("B3:0/0")).toBe(true);
  expect(await client.writeAll(ITEMS)).not.toHaveProperty("committed");
});

test("a commit is unknown while its answer is lost, and false only if the request never left", async () => {
  const network = await openNetwork((await openPlant()).url);
  network.set("deaf");
  const lost = await clientFor(network.url).writeAll(ITEMS, { commit });
  expect(lost).toMatchObject({ outcome: "unknown", committed: "unknown" });
  network.set("up");
  expect(await lost.repeat()).toMatchObject({ outcome: "written", committed: true });
  const nowhere = clientFor(`http://127.0.0.1:${await freePort()}`);
  expect((await nowhere.writeAll(ITEMS, { commit })).committed).toBe(false);
});

test("a repeat that is turned away leaves the commit unknown", async () => {
  let requests = 0;
  const url = await impostor((_, response) => {
    if (requests++ === 0) return void response.destroy();
    response
      .writeHead(429)
      .end('{"code":"rate-limited","detail":".","outcome":"not-sent","committed":false}');
  });
  const first = await clientFor(url).writeAll(ITEMS, { commit });
  expect((await first.repeat()).committed).toBe("unknown");
});

test("the timeout allows for waitFor", async () => {
  const url = await impostor((_, response) => setTimeout(() => response.end('{"outcome":"written"}'), 100));
  const waitFor = { ...commit[0], timeoutMs: 60_000 };
  expect((await clientFor(url, { timeoutMs: 1 }).writeAll(ITEMS, { waitFor })).outcome).toBe("written");
});

test("a guarded read gives the guard's value, and throws if the guard never holds still", async () => {
  const { url, press, simulator } = await openPlant();
  const client = clientFor(url);
  press.set("N7:0", [7, 8]);
  expect(await client.readGuarded([item("N7:1")], item("N7:0"))).toMatchObject({
    results: [{ value: 8 }],
    guard: { value: 7 },
  });
  simulator.onExecute = () => press.set("N7:0", press.get("N7:0") + 1);
  await expect(client.readAll([item("N7:1")], { guard: item("N7:0") })).rejects.toMatchObject({
    code: "guard-changed",
  });
});

test.each([
  [{ type: "recipe", items: 1 }, "1 item"],
  [
    { type: "recipe", items: 2, itemsWritten: 1, verified: false, committed: false },
    "1 of 2 items written, not committed",
  ],
  [
    { type: "recipe", items: 2, itemsWritten: 2, committed: "unknown" },
    "2 of 2 items written, commit unknown",
  ],
  [
    { type: "recipe", items: 1, itemsWritten: 1, committed: true, accepted: null },
    "1 of 1 item written, committed, not seen to be accepted",
  ],
  [{ type: "write", step: "commit", startSeq: 4 }, "The commit of the recipe in entry 4."],
  [{ type: "write" }, undefined],
])("the journal entry %j is summed up as %j", (entry, summary) => {
  expect(recipeSummary(entry)).toBe(summary);
});
