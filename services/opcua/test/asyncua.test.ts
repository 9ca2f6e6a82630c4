// The other tests use the server's own library as their client. These use Python's asyncua.
import { readdirSync, renameSync } from "node:fs";
import { dirname, join } from "node:path";
import { createInterface } from "node:readline";
import { expect, test } from "vitest";
import { folderWith } from "../../../test/support/folder.js";
import { CHECKOUT, launch } from "../../../test/support/process.js";
import { requireProgram } from "../../../test/support/program.js";
import { openHistory, START } from "../../gateway/test/history/helpers.js";
import { eventually, item, openPlant } from "../../gateway/test/support/gateway.js";
import { openServer } from "./support.js";

/** Returns a function that runs one method of asyncua-client.py, and gives its answer. */
function startAsyncua() {
  const python = join(dirname(requireProgram("asyncua")), "python");
  const script = join(CHECKOUT, "services/opcua/test/asyncua-client.py");
  const { child, output } = launch(python, [script], { cwd: folderWith({}) });
  const answers = createInterface(child.stdout)[Symbol.asyncIterator]();
  return async (...command) => {
    child.stdin.write(`${JSON.stringify(command)}\n`);
    const { value, done } = await answers.next();
    if (done) throw new Error(`asyncua has ended:\n${output.stderr}`);
    return JSON.parse(value);
  };
}

test("asyncua browses, reads, writes, subscribes with a deadband through NaN, and reads history with bounds", async () => {
  const asyncua = startAsyncua();
  const { begin, append, database, dataDir } = openHistory();
  await begin();
  await append([
    [0, 5],
    [60_000, 6],
  ]);
  await database.close();
  const tags = {
    a: item("N7:20", { history: true }),
    cycle: item("T4:0"),
    recipe: item("N7:10", { count: 3 }),
    "tank.level": item("N7:0", { as: "float", units: "m" }),
  };
  const { url, press, simulator } = await openPlant({ dataDir, tags });
  expect(await asyncua("connect", (await openServer(url)).endpoint)).toBe("None_");

  expect(await asyncua("browse", "line1", "press")).toEqual(["_Status", "a", "cycle", "recipe", "tank"]);
  expect(await asyncua("browse", "line1", "press", "tank", "level")).toEqual(["EngineeringUnits"]);

  expect(await asyncua("write", "recipe", "Int16", [1, 2, 3])).toBe("Good");
  expect(await asyncua("write", "cycle.PRE", "Int16", 250)).toBe("Good");
  expect(await asyncua("write", "cycle.PRE", "Int32", 9)).toMatchObject({ error: "BadTypeMismatch" });
  expect([press.get("N7:12"), press.get("T4:0.PRE")]).toEqual([3, 250]);
  expect(await asyncua("read", "recipe", "cycle.PRE", "line1/press/N7:11", "nothing")).toEqual([
    [1, 2, 3],
    250,
    2,
    "BadNodeIdUnknown",
  ]);

  const history = (...times) => asyncua("history", "a", ...times.map((ms) => new Date(START + ms)));
  expect(await history(10_000, 20_000)).toEqual([
    [START, 5],
    [START + 60_000, 6],
  ]);
  expect(await history(-1000, 0)).toEqual([
    [START - 1000, "BadBoundNotFound"],
    [START, 5],
  ]);

  expect(await asyncua("subscribe", "tank.level", 2)).toBeNull();
  const shows = (text) => eventually(async () => expect((await asyncua("seen")).at(-1)).toBe(text));
  await shows("0.0");
  press.set("N7:0", ["7FC0", "0000"], { as: "hex" });
  await shows("nan");
  press.set("N7:0", 10, { as: "float" });
  await shows("10.0");
  await simulator.close();
  await shows("BadNotConnected");
  expect((await asyncua("seen")).filter((text) => !text.startsWith("Bad"))).toEqual(["0.0", "nan", "10.0"]);
});

test("asyncua logs in with encryption once its certificate is trusted, and writes with its own key", async () => {
  const asyncua = startAsyncua();
  const mes = { name: "mes", key: "a-key-that-may-also-write-0123456789", role: "write" };
  const viewer = { name: "viewer", key: "a-key-that-may-only-read-0123456789", role: "read" };
  const { url, press, get } = await openPlant({ apiKeys: [mes, viewer], tags: { count: item("N7:0") } });
  const { endpoint, dataDir, logs } = await openServer(url, { key: viewer.key, secure: true });

  expect(await asyncua("connect", endpoint, mes.name, mes.key)).toHaveProperty("error");
  expect(logs.at(-1)).toContain("It is not trusted.");
  const [certificate] = readdirSync(join(dataDir, "pki/rejected"));
  renameSync(join(dataDir, "pki/rejected", certificate), join(dataDir, "pki/trusted/certs", certificate));
  expect(await asyncua("connect", endpoint, mes.name, "wrong")).toMatchObject({
    error: "BadUserAccessDenied",
  });

  expect(await asyncua("connect", endpoint, viewer.name, viewer.key)).toBe("SignAndEncrypt");
  expect(await asyncua("write", "count", "Int16", 6)).toMatchObject({ error: "BadUserAccessDenied" });
  expect(await asyncua("connect", endpoint, mes.name, mes.key)).toBe("SignAndEncrypt");
  expect(await asyncua("write", "count", "Int16", 7)).toBe("Good");
  expect(press.get("N7:0")).toBe(7);
  const journal = await get("/v1/journal", { headers: { authorization: `Bearer ${mes.key}` } });
  expect(journal.body.entries).toMatchObject([{ key: "mes", tag: "count", value: 7 }]);
});
