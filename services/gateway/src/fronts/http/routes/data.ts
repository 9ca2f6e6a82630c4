import type { Reading } from "@kf2/highway";
import * as Type from "typebox";
import { Optional } from "typebox";
import { writeTargets } from "../../../core/changes/write-targets.js";
import { ResultMaker, readAll, readTargets } from "../../../core/plant/reads.js";
import { ChangeHeaders, change } from "../changes/change.js";
import { type Routes, STATION_PATH, StationParams } from "../context.js";
import { AnyValue, As, Count, closed, Item, items, MaxAgeMs, name, Outcome, ReadResult } from "../schemas.js";
import { HttpReadOptions, inGivenOrder, singleReader, ValueBody, WriteResult, writeOne } from "./single.js";

const tags = ["Data"];

const DataParams = Type.Object({
  ...StationParams.properties,
  "*": name("A slash may be raw or %2F.", "N7:0"),
});

export const dataRoutes: Routes = async (app, context) => {
  const { plant, writes } = context;
  const readOne = singleReader();
  app.setSerializerCompiler(inGivenOrder);

  app.get(
    `${STATION_PATH}/data/*`,
    {
      config: { role: "read" },
      schema: {
        tags,
        operationId: "readAddress",
        summary: "Read an address",
        params: DataParams,
        querystring: closed({ count: Optional(Count), as: Optional(As), maxAgeMs: Optional(MaxAgeMs) }),
        response: { 200: ReadResult },
      },
    },
    ({ params: { port, station, "*": address }, query: { count, as, maxAgeMs } }, reply) =>
      readOne(plant.place({ port, station, address, count, as }), new HttpReadOptions(reply, maxAgeMs)),
  );

  app.put(
    `${STATION_PATH}/data/*`,
    {
      config: { role: "write" },
      schema: {
        tags,
        operationId: "writeAddress",
        summary: "Write an address",
        description: "An array writes consecutive elements.",
        params: DataParams,
        querystring: closed({ as: Optional(As) }),
        headers: ChangeHeaders,
        body: ValueBody,
        response: { 200: WriteResult },
      },
    },
    (request, reply) => {
      const { port, station, "*": address } = request.params;
      return writeOne(context, { port, station, address, as: request.query.as }, request, reply);
    },
  );

  app.post(
    "/v1/read",
    {
      config: { role: "read" },
      schema: {
        tags,
        operationId: "readItems",
        summary: "Read many addresses and tags",
        description: "Results are in the order of the items, and the status is 200 even if some are bad.",
        querystring: closed({}),
        body: closed(
          { items: items(Item), maxAgeMs: Optional(MaxAgeMs) },
          {
            examples: [
              {
                items: [
                  { port: "line1", station: "press", address: "N7:0", count: 4 },
                  { tag: "press.pressure" },
                ],
              },
            ],
          },
        ),
        response: {
          200: Type.Object(
            { results: Type.Array(ReadResult) },
            { description: "One result for each item, in the same order." },
          ),
        },
      },
    },
    async ({ body }, reply) => {
      const targets = readTargets(plant, body.items);
      const readings = await readAll(targets, new HttpReadOptions(reply, body.maxAgeMs));
      const [first] = readings;
      const isOverloaded = readings.every(
        (reading) => reading.quality === "bad" && reading.error.code === "queue-full",
      );
      if (isOverloaded && first?.quality === "bad") throw first.error;
      const maker = new ResultMaker();
      return { results: targets.map((target, index) => maker.resultOf(target, readings[index] as Reading)) };
    },
  );

  app.post(
    "/v1/write",
    {
      config: { role: "write" },
      schema: {
        tags,
        operationId: "writeItems",
        summary: "Write many addresses and tags",
        description:
          "Checks all, then writes in order and stops at the first failure. See `outcome`, not the status.",
        querystring: closed({}),
        headers: ChangeHeaders,
        body: closed(
          {
            items: items(
              closed(
                { ...Item.properties, value: AnyValue },
                { title: "WriteItem", description: "A tag or an address, and the value to write." },
              ),
            ),
            merge: Optional(
              Type.Boolean({
                description:
                  "Items that are next to each other, in the list and in one file, travel in one packet.",
              }),
            ),
          },
          {
            examples: [
              {
                items: [
                  { port: "line1", station: "press", address: "N7:20", value: 5 },
                  { tag: "press.setpoint", value: 200 },
                ],
              },
            ],
          },
        ),
        response: {
          200: Type.Object(
            { outcome: Outcome, results: Type.Array(WriteResult) },
            { description: "The outcome of the batch, and of each item in the same order." },
          ),
        },
      },
    },
    (request, reply) =>
      change(context, request, reply, () => {
        const targets = writeTargets(plant, request.body.items);
        return async (caller) => {
          const { outcome, reports } = await writes.writeAll(targets, caller, request.body);
          const results = reports.map(({ problem, ...report }) => ({ ...report, error: problem?.view }));
          return { outcome, results };
        };
      }),
  );
};
