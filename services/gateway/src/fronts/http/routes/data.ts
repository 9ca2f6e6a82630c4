import type { Reading } from "@kf2/highway";
import * as Type from "typebox";
import { Optional } from "typebox";
import { readGuarded } from "../../../core/plant/guarded-read.js";
import { ResultMaker, readAll, readTargets } from "../../../core/plant/reads.js";
import { ChangeHeaders } from "../changes/change.js";
import { operationsIn, type Routes, STATION_PATH, StationParams } from "../context.js";
import { As, Count, closed, Item, items, MaxAgeMs, name, ReadResult } from "../schemas.js";
import { HttpReadOptions, inGivenOrder, singleReader, ValueBody, WriteResult, writeOne } from "./single.js";

const operation = operationsIn("Data");

const DataParams = Type.Object({
  ...StationParams.properties,
  "*": name("A slash may be raw or %2F.", "N7:0"),
});

export const dataRoutes: Routes = async (app, context) => {
  const { plant } = context;
  const readOne = singleReader();
  app.setSerializerCompiler(inGivenOrder);

  app.get(
    `${STATION_PATH}/data/*`,
    operation("read", {
      operationId: "readAddress",
      summary: "Read an address",
      params: DataParams,
      querystring: closed({ count: Optional(Count), as: Optional(As), maxAgeMs: Optional(MaxAgeMs) }),
      response: { 200: ReadResult },
    }),
    ({ params: { port, station, "*": address }, query: { count, as, maxAgeMs } }, reply) =>
      readOne(plant.place({ port, station, address, count, as }), new HttpReadOptions(reply, maxAgeMs)),
  );

  app.put(
    `${STATION_PATH}/data/*`,
    operation("write", {
      operationId: "writeAddress",
      summary: "Write an address",
      description: "An array writes consecutive elements.",
      params: DataParams,
      querystring: closed({ as: Optional(As) }),
      headers: ChangeHeaders,
      body: ValueBody,
      response: { 200: WriteResult },
    }),
    (request, reply) => {
      const { port, station, "*": address } = request.params;
      return writeOne(context, { port, station, address, as: request.query.as }, request, reply);
    },
  );

  app.post(
    "/v1/read",
    operation("read", {
      operationId: "readItems",
      summary: "Read many addresses and tags",
      description:
        "Results are in the order of the items, and the status is 200 even if some are bad. With `guard`, they are read between two equal readings of it.",
      querystring: closed({}),
      body: closed(
        { items: items(Item), maxAgeMs: Optional(MaxAgeMs), guard: Optional(Item) },
        {
          examples: [
            {
              items: [
                { port: "line1", station: "press", address: "N7:0", count: 4 },
                { tag: "press.pressure" },
              ],
            },
            {
              guard: { tag: "press.count" },
              items: [{ tag: "press.pressure" }, { tag: "press.setpoint" }],
            },
          ],
        },
      ),
      response: {
        200: Type.Object(
          { results: Type.Array(ReadResult), guard: Optional(ReadResult) },
          { description: "One result for each item, in the same order." },
        ),
      },
    }),
    async ({ body }, reply) => {
      const targets = readTargets(plant, body.items);
      const [guard] = readTargets(plant, body.guard ? [body.guard] : [], "guard");
      const options = new HttpReadOptions(reply, body.maxAgeMs);
      const { readings, guardReading } = guard
        ? await readGuarded(targets, guard, options.signal)
        : { readings: await readAll(targets, options) };
      const [first] = readings;
      const isOverloaded = readings.every(
        (reading) => reading.quality === "bad" && reading.error.code === "queue-full",
      );
      if (isOverloaded && first?.quality === "bad") throw first.error;
      const maker = new ResultMaker();
      return {
        results: targets.map((target, index) => maker.resultOf(target, readings[index] as Reading)),
        guard: guard && maker.resultOf(guard, guardReading as Reading),
      };
    },
  );
};
