import { type RequestedMode, readCounters, readStatus } from "@kf2/highway";
import type { Network } from "@kf2/pccc-commands";
import * as Type from "typebox";
import { Optional } from "typebox";
import { counterReset, modeChange } from "../../../core/changes/controls.js";
import { filesOf } from "../../../core/plant/files.js";
import type { PlantPort } from "../../../core/plant/plant-port.js";
import { ChangeHeaders, simpleChange, whileConnected } from "../changes/change.js";
import { operationsIn, type Routes, STATION_PATH, StationParams } from "../context.js";
import { closed, Outcome } from "../schemas.js";

const operation = operationsIn("Diagnostics");
const params = StationParams;

const MODES = [
  "run",
  "program",
  "test",
  "remote-run",
  "remote-program",
  "remote-test",
] as const satisfies RequestedMode[];

const Status = Type.Object(
  {
    module: Type.String({ description: "The interface that answered." }),
    model: Type.String({ examples: ["PLC-5/40"] }),
    family: Optional(Type.String()),
    series: Optional(Type.String()),
    revision: Optional(Type.String()),
    mode: Optional(Type.String({ examples: ["remote-run"] })),
    faults: Type.Array(Type.String()),
    raw: Type.String({ description: "The whole reply, in hex." }),
  },
  {
    title: "Status",
    additionalProperties: true,
    description: "The decoded status. Further members, such as `switches`, depend on the module.",
  },
);

const Counters = Type.Object(
  {
    layout: Optional(Type.String({ description: "Absent when the module's block is not known." })),
    assumption: Optional(Type.String()),
    guessed: Optional(Type.Boolean({ description: "The names may be wrong, so no counter has a `cause`." })),
    counters: Type.Array(
      Type.Object({
        name: Type.String(),
        value: Type.Integer(),
        width: Type.Integer({ description: "In bytes. A counter wraps silently." }),
        kind: Type.String({ description: "counter, gauge or setting." }),
        cause: Optional(Type.String({ description: "On a counter that points to trouble and is not 0." })),
      }),
    ),
    raw: Type.String(),
  },
  { title: "Counters", description: "The counters by name, and the raw block in hex." },
);

const Files = Type.Object(
  {
    files: Type.Array(
      Type.Object({
        name: Type.String({ examples: ["N7"] }),
        type: Type.String({
          description: "The letters of its addresses, or `words` for a PLC-2 table.",
          examples: ["N"],
        }),
        elements: Type.Integer(),
      }),
    ),
    warning: Optional(Type.String({ description: "Set if there may be other files, and says where." })),
  },
  { description: "The files, by file number." },
);

export const diagnosticRoutes: Routes = async (app, context) => {
  const { plant } = context;
  app.get(
    `${STATION_PATH}/status`,
    operation("read", {
      operationId: "getStatus",
      summary: "Model, mode, faults and switches",
      params,
      response: { 200: Status },
    }),
    async (request, reply) => {
      const port = plant.port(request.params.port);
      return readStatus(await port.node(port.station(request.params.station)), {
        signal: whileConnected(reply),
      });
    },
  );

  app.get(
    `${STATION_PATH}/files`,
    operation("read", {
      operationId: "listFiles",
      summary: "The data files, with their types and sizes",
      params,
      response: { 200: Files },
    }),
    (request, reply) => {
      const port = plant.port(request.params.port);
      return filesOf(port, port.station(request.params.station), whileConnected(reply));
    },
  );

  app.get(
    `${STATION_PATH}/counters`,
    operation("read", {
      operationId: "getCounters",
      summary: "The module's diagnostic counters",
      params,
      response: { 200: Counters },
    }),
    async (request, reply) => {
      const port = plant.port(request.params.port);
      const node = await port.countingNode(port.station(request.params.station));
      return readCounters(node, {
        network: port.config.network,
        likelyNetwork: likelyNetworkOf(port),
        signal: whileConnected(reply),
      });
    },
  );

  app.delete(
    `${STATION_PATH}/counters`,
    operation("program", {
      operationId: "resetCounters",
      summary: "Zero the counters",
      params,
      headers: ChangeHeaders,
      response: {
        200: Type.Object({ outcome: Outcome }, { description: "The counters were set to zero." }),
      },
    }),
    (request, reply) =>
      simpleChange(context, request, reply, () =>
        counterReset(plant.port(request.params.port), request.params.station),
      ),
  );

  app.put(
    `${STATION_PATH}/mode`,
    operation("program", {
      operationId: "setMode",
      summary: "Change the processor's remote mode",
      params,
      headers: ChangeHeaders,
      body: closed({ mode: Type.Enum(MODES) }, { examples: [{ mode: "remote-run" }] }),
      response: {
        200: Type.Object(
          {
            outcome: Outcome,
            mode: Type.String({ description: "As the processor reports it afterwards." }),
            warnings: Type.Array(Type.String()),
          },
          { description: "The processor took the command." },
        ),
      },
    }),
    (request, reply) =>
      simpleChange(context, request, reply, () =>
        modeChange(plant.port(request.params.port), request.params.station, request.body.mode),
      ),
  );
};

/** A KF2 does not say which network it is on. A PLC-5 or an SLC has no Data Highway port. */
function likelyNetworkOf({ config }: PlantPort): Network | undefined {
  return config.stations.some(({ family }) => family === "plc5" || family === "slc") ? "dh+" : undefined;
}
