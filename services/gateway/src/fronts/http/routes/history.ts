import * as Type from "typebox";
import { Optional } from "typebox";
import { Problem } from "../../../core/problem.js";
import { DEFAULT_MAX_POINTS, MAX_POINTS } from "../../../features/history/types.js";
import { operationsIn, type Routes } from "../context.js";
import { AnyValue, closed, name } from "../schemas.js";
import { timeOf } from "./times.js";

const operation = operationsIn("Tags");

const HOUR_MS = 3_600_000;

const Query = closed({
  since: Optional(name("From this time on, in ISO 8601. Default: an hour before `until`.")),
  until: Optional(name("Before this time. Default: now.")),
  maxPoints: Optional(
    Type.Integer({
      minimum: 1,
      maximum: MAX_POINTS,
      description: `More points than this are thinned, keeping the peaks. Default: ${DEFAULT_MAX_POINTS}, and ${MAX_POINTS} for CSV.`,
    }),
  ),
  format: Optional(Type.Enum(["json", "csv"], { description: "Default: json." })),
});

const HistoryPoint = Type.Object(
  {
    timestamp: Type.String({ description: "In ISO 8601." }),
    quality: Type.Enum(["good", "bad"]),
    value: Optional(AnyValue),
    carried: Optional(
      Type.Boolean({ description: "Not a change: the state that already held at this time." }),
    ),
  },
  { title: "HistoryPoint", description: "A value, or the lack of one, that holds until the next point." },
);

const Points = Type.Object({
  points: Type.Array(HistoryPoint),
  thinned: Optional(Type.Boolean({ description: "Present if the range has more than `maxPoints`." })),
});

export const historyRoutes: Routes = async (app, { plant, history }) => {
  app.get(
    "/v1/tags/:name/history",
    operation("read", {
      operationId: "getTagHistory",
      summary: "The stored changes of a tag",
      description:
        "The tag needs `history: true`. Time when the gateway or the line was down is a bad point.",
      params: Type.Object({ name: name("Letter case makes no difference.", "press.count") }),
      querystring: Query,
      response: {
        200: {
          description:
            "Oldest first. The header `Kf2-Thinned: true` marks a thinned answer in either format.",
          content: { "application/json": { schema: Points }, "text/csv": { schema: Type.String() } },
        },
      },
    }),
    async ({ params, query: { maxPoints, format = "json", ...range } }, reply) => {
      const tag = plant.tag(params.name);
      const [start, end] = [timeOf("since", range.since)?.getTime(), timeOf("until", range.until)?.getTime()];
      const until = end ?? Date.now() + 1;
      const since = start ?? until - HOUR_MS;
      if (end !== undefined && since > end)
        throw new Problem("bad-request", "since is later than until. Swap them.");
      if (!tag.history || !history.loaded) {
        const detail = `Tag ${tag.name} has no history. Set history: true where the tag is defined, and reload the config.`;
        throw new Problem("no-history", detail);
      }
      const { text, isThinned } = await history.loaded.query(tag, { since, until, maxPoints, format });
      if (isThinned) reply.header("kf2-thinned", "true");
      if (format === "csv")
        reply.header(
          "content-disposition",
          `attachment; filename="${tag.name.replace(/[^\w.-]/g, "_")}.csv"`,
        );
      return reply.type(`${format === "csv" ? "text/csv" : "application/json"}; charset=utf-8`).send(text);
    },
  );
};
