import type { FastifyPluginAsyncTypebox } from "@fastify/type-provider-typebox";
import * as Type from "typebox";
import type { ApiKey, Role } from "../../config/index.js";
import type { Jobs } from "../../core/jobs/jobs.js";
import type { Plant } from "../../core/plant/plant.js";
import type { Reloader } from "../../core/reload/reloader.js";
import type { Backups } from "../../features/backups/backups.js";
import type { History } from "../../features/history/history.js";
import { name } from "./schemas.js";

declare module "fastify" {
  interface FastifyContextConfig {
    /** The least role that may use the route. Every route has to say. */
    role?: Role | "public";
  }
  interface FastifyRequest {
    /** Undefined on a public route, and on a gateway without keys. */
    apiKey: ApiKey | undefined;
  }
}

export type Context = {
  readonly plant: Plant;
  readonly jobs: Jobs;
  readonly backups: Backups;
  readonly history: History;
  readonly reloader: Reloader;
  /** Present if the gateway publishes to a broker; the metrics report its state. */
  mqtt(): { readonly isConnected: boolean } | undefined;
};

export type Routes = FastifyPluginAsyncTypebox<Context>;

export const PORT_PATH = "/v1/ports/:port";
export const STATION_PATH = `${PORT_PATH}/stations/:station`;

export const PortParams = Type.Object({ port: name("A port's name.", "line1") });
export const StationParams = Type.Object({
  ...PortParams.properties,
  station: name("A station's name or octal number, or local.", "press"),
});
