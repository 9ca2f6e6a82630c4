import { HistoryReadRequest, ReadRawModifiedDetails, TimestampsToReturn } from "node-opcua";
import { expect, test } from "vitest";
import { openHistory, START } from "../../gateway/test/history/helpers.js";
import { item, openPlant } from "../../gateway/test/support/gateway.js";
import { idOf, openServer, uaUser } from "./support.js";

const POINTS = Array.from({ length: 12_000 }, (_, n) => [100 * n, n === 2 ? null : n]);

test("HistoryRead gives a gateway's raw history whole, in either direction", async () => {
  const { begin, append, database, dataDir } = openHistory();
  await begin();
  await append(POINTS);
  await append(Array.from({ length: 1100 }, (_, n) => [100 * n, Array(1000).fill(n), "long"]));
  await database.close();
  const { url } = await openPlant({
    dataDir,
    tags: {
      a: item("N7:0", { history: true }),
      plain: item("N7:1"),
      long: item("N7:0", { history: true, count: 1000 }),
    },
  });
  const { session } = await uaUser()((await openServer(url)).endpoint);

  async function history(name, from, to, numValuesPerNode = 0) {
    const values = [];
    for (let continuationPoint = null; ; ) {
      const [start, end] = [from, to].map((ms) => new Date(START + ms));
      const node = { nodeId: idOf(name), continuationPoint };
      const result = await session.readHistoryValue(node, start, end, {
        numValuesPerNode,
        returnBounds: false,
      });
      if (result.statusCode.isBad()) return result.statusCode.name;
      const { dataValues } = result.historyData;
      expect(dataValues.length).toBeLessThanOrEqual(numValuesPerNode || 1000);
      values.push(...dataValues.map(({ statusCode, value }) => (statusCode.isGood() ? value.value : "bad")));
      continuationPoint = result.continuationPoint;
      if (!continuationPoint?.length) return values;
    }
  }
  expect(await history("a", 0, 500, 2)).toEqual([0, 1, "bad", 3, 4]);
  expect(await history("a", 500, 0, 2)).toEqual([5, 4, 3, "bad", 1]);
  expect(await history("a", 100, 100)).toEqual([1]);
  // The last bad value is the end of the recording.
  expect(await history("a", -1e9, 1e9)).toEqual([...POINTS.map(([, value]) => value ?? "bad"), "bad"]);
  expect(await history("plain", 0, 500)).toBe("BadHistoryOperationUnsupported");

  async function firstOf(nodeId, start, end) {
    const { statusCode, historyData } = await session.readHistoryValue({ nodeId }, start, end, {
      numValuesPerNode: 1,
      returnBounds: false,
    });
    return statusCode.isBad() ? statusCode.name : historyData.dataValues[0].value.value;
  }
  const [start, end] = [new Date(START + 100), new Date(START + 1e6)];
  // .NET and Python send their latest date as this one.
  const noEnd = new Date("+030828-01-01T00:00:00Z");
  expect(await firstOf(idOf("a"), start, noEnd)).toBe(1);
  expect(await firstOf(idOf("long"), start, end)).toEqual(new Int16Array(1000).fill(1));
  const [registered] = await session.registerNodes([idOf("a")]);
  expect(await firstOf(registered, start, end)).toBe(1);
}, 120_000);

test("HistoryRead gives the bounds of Part 11's table, and says that the server has history", async () => {
  const MINUTE = 60_000;
  const { begin, append, database, dataDir } = openHistory();
  await begin();
  // Each value is the minute at which it was stored. The recording ends at minute 9.
  await append(
    [0, 2, 3, 5, 6].map((minute) => [minute * MINUTE, minute]),
    9 * MINUTE - 1,
  );
  await database.close();
  // The station lacks this address, so the gateway adds no good point of its own.
  const { url } = await openPlant({
    dataDir,
    tags: { a: item("N7:900", { history: true }) },
  });
  const { session } = await uaUser()((await openServer(url)).endpoint);
  const at = (minute) => (minute === undefined ? null : new Date(START + minute * MINUTE));
  const ask = (details, continuationPoint, timestampsToReturn = TimestampsToReturn.Both) =>
    session.historyRead(
      new HistoryReadRequest({
        historyReadDetails: new ReadRawModifiedDetails({
          isReadModified: false,
          returnBounds: true,
          ...details,
        }),
        nodesToRead: [{ nodeId: idOf("a"), continuationPoint }],
        timestampsToReturn,
      }),
    );

  async function bounded(start, end, numValuesPerNode) {
    const values = [];
    let continuationPoint = null;
    do {
      const details = { startTime: at(start), endTime: at(end), numValuesPerNode };
      const [result] = (await ask(details, continuationPoint)).results;
      expect(result.historyData.dataValues.length).toBeLessThanOrEqual(numValuesPerNode || 1000);
      values.push(...result.historyData.dataValues);
      continuationPoint = result.continuationPoint;
    } while (continuationPoint?.length);
    return values.map(({ statusCode, value, sourceTimestamp }) => {
      const minute = (sourceTimestamp - START) / MINUTE;
      if (!statusCode.isGood()) return `${statusCode.name} at ${minute}`;
      expect(value.value).toBe(minute);
      return minute;
    });
  }
  const none = (minute) => `BadBoundNotFound at ${minute}`;
  const future = 1e8;
  for (const [start, end, expected] of [
    [0, 5, [0, 2, 3, 5]],
    [1, 4, [0, 2, 3, 5]],
    [4, 1, [5, 3, 2, 0]],
    [5, 0, [5, 3, 2, 0]],
    [3.25, 3.5, [3, 5]],
    [0, 0, [0, 2]],
    [1, 1, [0, 2]],
    [-1, 2, [none(-1), 0, 2]],
    [2, -1, [2, 0, none(-1)]],
    [-2, -1, [none(-2), 0]],
    [7, 8, [6, "BadNoCommunication at 9"]],
  ]) {
    for (const perAnswer of [0, 1, 2])
      expect(await bounded(start, end, perAnswer), `${start} to ${end}`).toEqual(expected);
  }
  expect(await bounded(undefined, 2.5, 2)).toEqual([3, 2, 0, none(-1 / 60)]);
  expect((await bounded(1, future, 0)).at(-1)).toBe(none(future));
  expect((await bounded(future, 1, 0))[0]).toBe(none(future));

  await expect(ask({ startTime: at(0), endTime: at(5) }, null, TimestampsToReturn.Neither)).rejects.toThrow(
    "BadTimestampsToReturnInvalid",
  );
  // These are AccessHistoryDataCapability and MaxReturnDataValues.
  const capabilities = await session.read(
    ["i=11193", "i=11273"].map((nodeId) => ({ nodeId, attributeId: 13 })),
  );
  expect(capabilities.map(({ value }) => value.value)).toEqual([true, 1000]);
}, 120_000);
