import type { TransportConfig } from "@kf2/transport";
import type { BridgeInput } from "./schema/bridge.js";
import type { LOG_LEVELS } from "./schema/config.js";
import type { ROLES } from "./schema/fields.js";
import type { LinkInput, PortInput, StationInput } from "./schema/port.js";
import type { TagCatalog } from "./tags/catalog.js";

/** The name of a port's own station. */
export const LOCAL_STATION = "local";

export type Role = (typeof ROLES)[number];

/**
 * A checked config. Paths are absolute and station numbers are wire values. A setting is left undefined
 * only where the part that uses it applies the default.
 */
export interface Config {
  http: HttpConfig;
  dataDir: string;
  log: { level: (typeof LOG_LEVELS)[number] };
  journal: { maxAgeDays: number; maxSizeMb: number };
  history?: { maxAgeDays: number; maxSizeMb: number };
  apiKeys: ApiKey[];
  mqtt?: MqttConfig;
  ports: PortConfig[];
  tags: TagCatalog;
  /** Warnings about what the tag files hold that was not loaded. */
  tagWarnings?: string[];
}

export interface RateLimit {
  max: number;
  windowMs: number;
}

export interface HttpConfig {
  host: string;
  port: number;
  tls?: { cert: string; key: string };
  /** In the form in which browsers send `Origin`. */
  allowedOrigins: string[];
  /** In lower case, with a port only where the user gave one. */
  allowedHosts: string[];
  rateLimit?: RateLimit;
  failedKeyLimit: RateLimit;
}

export interface ApiKey {
  name: string;
  key: string;
  role: Role;
}

export interface MqttConfig {
  url: string;
  prefix: string;
  username?: string;
  password?: string;
  clientId?: string;
  ca?: string;
}

export interface PortConfig
  extends Omit<PortInput, "transport" | "link" | "station" | "dataTable" | "stations" | "bridges"> {
  name: string;
  transport: TransportConfig;
  link: LinkInput & Required<Pick<LinkInput, "duplex" | "check">>;
  station?: number;
  programmable: boolean;
  /** Elements by file ("N7"), or words under "plc2". */
  dataTable: Record<string, number>;
  stations: StationConfig[];
  bridges?: BridgeConfig[];
}

/** `port` is left out only by a bridge on a serial device, which does not use `host`. */
export type BridgeConfig = BridgeInput & { host: string; role: Role };

export interface StationConfig extends Omit<StationInput, "number" | "via" | "writable"> {
  name: string;
  number: number;
  via?: number;
  writable: string[];
  programmable: boolean;
}
