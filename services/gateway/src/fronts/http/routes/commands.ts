import { FAMILIES } from "@kf2/addressing";
import { catalogue } from "@kf2/pccc-commands";
import * as Type from "typebox";
import { Optional } from "typebox";
import { type CommandChange, commandChange, ROLE_FOR } from "../../../core/changes/commands.js";
import { unknown } from "../../../core/problem.js";
import { ChangeHeaders, simpleChange, whileConnected } from "../changes/change.js";
import { operationsIn, type Routes, STATION_PATH, StationParams } from "../context.js";
import { validatorFor } from "../requests/validation.js";
import { closed, name, Outcome } from "../schemas.js";
import { COMMAND_EXAMPLES } from "./command-examples.js";
import { inGivenOrder } from "./single.js";

const operation = operationsIn("Commands");

const REPLY = "The fields of the station's reply.";
const anyObject = Type.Unsafe<object>({ type: "object", additionalProperties: true });

const Listing = Type.Object(
  {
    name: Type.String(),
    number: Optional(Type.Integer({ description: "Its place among the 58 commands of the KF2 manual." })),
    group: Type.String(),
    summary: Type.String(),
    cmd: Optional(Type.Integer()),
    fnc: Optional(Type.Integer()),
    families: Type.Unsafe<readonly string[]>(Type.Array(Type.Enum(FAMILIES))),
    effect: Type.Enum(["read", "write", "program"], {
      description: "write needs `writable`; program needs `programmable`.",
    }),
    requestSchema: anyObject,
    replySchema: anyObject,
  },
  { title: "Command", description: "A command of the table, with the schemas of its fields." },
);

const CommandQuery = closed({
  priority: Optional(
    Type.Enum(["normal", "high"], { description: "high has an effect on Data Highway only." }),
  ),
});

function paramsNaming(example: string): typeof StationParams {
  const { port, station } = StationParams.properties;
  return Type.Object({ port, station: Type.With(station, { examples: [example] }) });
}

export const commandRoutes: Routes = async (app, context) => {
  const { plant } = context;
  app.get(
    "/v1/commands",
    operation("read", {
      operationId: "listCommands",
      summary: "The command table",
      response: {
        200: Type.Object(
          { commands: Type.Array(Listing) },
          { description: "Every command that the gateway can send." },
        ),
      },
    }),
    () => ({ commands: [...catalogue] }),
  );

  app.post(
    `${STATION_PATH}/commands/:name`,
    operation("read", {
      operationId: "runCommand",
      summary: "Send any command of the table",
      description: "The paths below give each command's fields, and the higher role that it may need.",
      params: Type.Object({ ...StationParams.properties, name: name("From /v1/commands.", "typedRead") }),
      body: Type.Object(
        {},
        {
          additionalProperties: true,
          description: "The command's fields.",
          examples: [{ address: "N7:0", size: 4 }],
        },
      ),
      response: { 200: Type.Object({}, { additionalProperties: true, description: REPLY }) },
    }),
    ({ params }) => {
      const similar = catalogue.filter((row) => row.name.toLowerCase().includes(params.name.toLowerCase()));
      throw unknown(
        "command",
        params.name,
        similar.map((row) => row.name),
      );
    },
  );

  for (const { name, summary, effect, requestSchema, replySchema } of catalogue) {
    const properties = { ...Object(replySchema.properties), ...(effect !== "read" && { outcome: Outcome }) };
    const example = COMMAND_EXAMPLES[name];
    app.post(
      `${STATION_PATH}/commands/${name}`,
      {
        ...operation(ROLE_FOR[effect], {
          operationId: `run-${name}`,
          summary,
          params: example ? paramsNaming(example.station) : StationParams,
          querystring: CommandQuery,
          ...(effect !== "read" && { headers: ChangeHeaders }),
          body: example ? { ...requestSchema, examples: [example.fields] } : requestSchema,
          response: { 200: Type.Unsafe<unknown>({ ...replySchema, properties, description: REPLY }) },
        }),
        // The command's own definition checks the fields, because it knows the station's notation.
        validatorCompiler: (route) => (route.httpPart === "body" ? () => true : validatorFor(route)),
        serializerCompiler: inGivenOrder,
      },
      (request, reply) => {
        const describe = (): CommandChange<object> =>
          commandChange(plant.port(request.params.port), request.params.station, {
            name,
            fields: request.body ?? {},
            highPriority: request.query.priority === "high",
          });
        if (effect !== "read") return simpleChange(context, request, reply, describe);
        const reading = describe();
        reading.permit();
        return reading.send({ signal: whileConnected(reply) });
      },
    );
  }
};
