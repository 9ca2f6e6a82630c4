import * as Type from "typebox";
import { Optional, type Static } from "typebox";
import { writeTargets } from "../../../core/changes/write-targets.js";
import type { WriteReport } from "../../../core/changes/writes.js";
import { MAX_STEP_ITEMS, MAX_WAIT_FOR_MS } from "../../../core/limits.js";
import { checkRecipe, DEFAULT_WAIT_MS, hasSteps } from "../../../core/recipes/recipe.js";
import { MAX_DIFFERENCES, RECIPE_STEPS, type RecipeReport } from "../../../core/recipes/recipe-run.js";
import { ChangeHeaders, change } from "../changes/change.js";
import { operationsIn, type Routes } from "../context.js";
import { AnyValue, Committed, closed, ErrorView, Item, items, Outcome } from "../schemas.js";
import { WriteResult } from "./single.js";

const operation = operationsIn("Data");

const WriteItem = closed(
  { ...Item.properties, value: AnyValue },
  { title: "WriteItem", description: "A tag or an address, and the value to write." },
);

const WaitFor = closed(
  {
    ...WriteItem.properties,
    timeoutMs: Optional(
      Type.Integer({
        minimum: 1,
        maximum: MAX_WAIT_FOR_MS,
        description: `How long to wait. Default ${DEFAULT_WAIT_MS}.`,
      }),
    ),
  },
  { title: "WaitFor", description: "The value by which the PLC says that it has accepted the request." },
);

const WriteRequest = closed(
  {
    require: Optional(
      Type.Array(WriteItem, {
        maxItems: MAX_STEP_ITEMS,
        description:
          "Values that must hold. They are read before the first write, and again just before `commit`.",
      }),
    ),
    items: items(WriteItem),
    merge: Optional(
      Type.Boolean({
        description: "Items that are next to each other, in the list and in one file, travel in one packet.",
      }),
    ),
    verify: Optional(
      Type.Boolean({ description: "Reads every item back, and compares the bits that were written." }),
    ),
    commit: Optional(
      Type.Array(WriteItem, {
        minItems: 1,
        maxItems: MAX_STEP_ITEMS,
        description: "Written last, and only if every step before it has succeeded.",
      }),
    ),
    waitFor: Optional(WaitFor),
  },
  {
    examples: [
      {
        items: [
          { port: "line1", station: "press", address: "N7:20", value: 5 },
          { tag: "press.setpoint", value: 200 },
        ],
      },
      {
        require: [{ tag: "press.idle", value: true }],
        items: [
          { tag: "press.ready", value: false },
          { tag: "press.setpoints", value: [250, 185] },
        ],
        verify: true,
        commit: [{ tag: "press.ready", value: true }],
        waitFor: { tag: "press.accepted", value: true, timeoutMs: DEFAULT_WAIT_MS },
      },
    ],
  },
);

const Difference = Type.Object(
  {
    index: Type.Integer({ description: "The item." }),
    element: Optional(Type.Integer({ description: "The element, if the item is an array." })),
    wanted: AnyValue,
    found: Type.Unknown({ description: "It is null if the words are not a valid value, such as bad BCD." }),
  },
  { title: "Difference", description: "A value that read back differently." },
);

const WriteAnswer = Type.Object(
  {
    outcome: Outcome,
    code: Optional(ErrorView.properties.code),
    detail: Optional(ErrorView.properties.detail),
    step: Optional(Type.Enum(RECIPE_STEPS, { description: "The step that holds the item at fault." })),
    index: Optional(Type.Integer({ description: "The item at fault, in that step." })),
    found: Optional(Type.Unknown({ description: "The value that a `require` or `waitFor` item had." })),
    differences: Optional(Type.Array(Difference, { description: `The first ${MAX_DIFFERENCES} at most.` })),
    verified: Optional(
      Type.Boolean({ description: "Whether every item was read back, and was as written." }),
    ),
    committed: Optional(Committed),
    accepted: Optional(
      Type.Union([Type.Literal(true), Type.Null()], {
        description: "Whether the value of `waitFor` was seen. It is null if the wait ended first.",
      }),
    ),
    startSeq: Optional(
      Type.Integer({
        description: "The request's first journal entry. All its others have this `startSeq`.",
      }),
    ),
    results: Type.Array(WriteResult),
    commitResults: Optional(Type.Array(WriteResult)),
  },
  {
    description:
      "The outcome of the request, and of each item in the same order. The other members come only with `require`, `verify`, `commit` or `waitFor`.",
  },
);
type WriteAnswer = Static<typeof WriteAnswer>;

export const batchWriteRoutes: Routes = async (app, context) => {
  const { plant, writes, recipes } = context;

  app.post(
    "/v1/write",
    operation("write", {
      operationId: "writeItems",
      summary: "Write many addresses and tags, or a recipe",
      description:
        "Checks all, then writes in order and stops at the first failure. See `outcome`, not the status.",
      querystring: closed({}),
      headers: ChangeHeaders,
      body: WriteRequest,
      response: { 200: WriteAnswer },
    }),
    (request, reply) =>
      change(context, request, reply, () => {
        const { body } = request;
        if (hasSteps(body)) {
          const recipe = checkRecipe(plant, body);
          return async (caller) => answerOf(await recipes.send(recipe, caller));
        }
        const targets = writeTargets(plant, body.items);
        return async (caller) => {
          const { outcome, reports } = await writes.writeAll(targets, caller, { merge: body.merge });
          return { outcome, results: resultsOf(reports) };
        };
      }),
  );
};

function answerOf({ outcome, failure, items, commit, ...progress }: RecipeReport): WriteAnswer {
  const { problem, ...where } = failure ?? {};
  return {
    outcome,
    code: problem?.code,
    detail: problem?.message,
    ...where,
    ...progress,
    results: resultsOf(items),
    commitResults: commit.length > 0 ? resultsOf(commit) : undefined,
  };
}

function resultsOf(reports: readonly WriteReport[]): WriteAnswer["results"] {
  return reports.map(({ problem, ...report }) => ({ ...report, error: problem?.view }));
}
