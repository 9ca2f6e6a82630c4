import { createHash } from "node:crypto";

export interface ApiKey {
  readonly name: string;
  readonly key: string;
  readonly role: string;
}

export function apiKey(name: string, role: string): ApiKey {
  return { name, role, key: createHash("sha256").update(name).digest("hex") };
}

/** Rate limits count by key, so the OPC UA server and its user have their own. */
export const KEYS = {
  actors: apiKey("actors", "program"),
  opcUaServer: apiKey("opc-ua-server", "read"),
  opcUaUser: apiKey("opc-ua-user", "write"),
};
