import type { CallControl } from "@kf2/transport";
import * as Type from "typebox";
import type { PlantPort } from "../../../core/plant/plant-port.js";
import { LinkView, linkView } from "../../../core/plant/views.js";
import { Problem } from "../../../core/problem.js";
import { operationsIn, PORT_PATH, PortParams, type Routes, STATION_PATH, StationParams } from "../context.js";
import { PortView, portView, StationView, stationView } from "./port-views.js";

const operation = operationsIn("Ports");

const Link = Type.Object(LinkView.properties, { title: "Link", description: "The state of a port's line." });
const Station = Type.Object(StationView.properties, {
  title: "Station",
  description: "A station's settings and state.",
});
const Port = Type.Object(
  { ...PortView.properties, stations: Type.Array(Station) },
  { title: "Port", description: "A port's state, load, link counters and stations." },
);

export const portRoutes: Routes = async (app, { plant, health, bridgesOf }) => {
  const viewOf = (port: PlantPort): Type.Static<typeof PortView> =>
    portView(port, health, bridgesOf(port.name));

  app.get(
    "/v1/ports",
    operation("read", {
      operationId: "listPorts",
      summary: "Every port's state, load and link counters",
      response: {
        200: Type.Object({ ports: Type.Array(Port) }, { description: "The configured ports." }),
      },
    }),
    () => ({ ports: plant.ports.map(viewOf) }),
  );

  app.get(
    PORT_PATH,
    operation("read", {
      operationId: "getPort",
      summary: "One port",
      params: PortParams,
      response: { 200: Port },
    }),
    ({ params }) => viewOf(plant.port(params.port)),
  );

  app.get(
    `${PORT_PATH}/stations`,
    operation("read", {
      operationId: "listStations",
      summary: "A port's configured stations",
      params: PortParams,
      response: {
        200: Type.Object({ stations: Type.Array(Station) }, { description: "The port's stations." }),
      },
    }),
    ({ params }) => ({ stations: viewOf(plant.port(params.port)).stations }),
  );

  app.get(
    STATION_PATH,
    operation("read", {
      operationId: "getStation",
      summary: "One station",
      params: StationParams,
      response: { 200: Station },
    }),
    ({ params }) => {
      const port = plant.port(params.port);
      return stationView(port, port.controller(params.station), health);
    },
  );

  const callActions = [
    { method: "POST", action: "dial", summary: "Dial, and wait for the call to connect" },
    { method: "DELETE", action: "hangUp", summary: "Hang up" },
  ] as const;
  for (const { method, action, summary } of callActions) {
    app.route({
      method,
      url: `${PORT_PATH}/call`,
      ...operation("write", { operationId: action, summary, params: PortParams, response: { 200: Link } }),
      async handler({ params }) {
        const port = plant.port(params.port);
        await modemOf(port)[action]();
        return linkView(port.state);
      },
    });
  }
};

function modemOf({ name, transport }: PlantPort): CallControl {
  if (transport.call) return transport.call;
  throw new Problem("unsupported", `Port ${name} has no modem: its transport is ${transport.description}.`);
}
