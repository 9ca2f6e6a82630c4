import type { Static } from "typebox";
import * as Type from "typebox";
import { ROLES } from "../../config/index.js";
import type { Bridge } from "./bridge.js";

export const BridgeView = Type.Object({
  name: Type.String(),
  type: Type.Enum(["df1", "ethernet-ip"]),
  role: Type.Enum(ROLES),
  address: Type.String({ description: "The host and port that it listens on, or its serial device." }),
  state: Type.Enum(["up", "down"]),
  detail: Type.Optional(Type.String({ description: "Why it is down, and the likely fix." })),
  commands: Type.Integer({ description: "Since the bridge was opened." }),
  refusals: Type.Integer({ description: "Commands that the gateway would not send. The log says why." }),
  clients: Type.Array(
    Type.Object({ address: Type.String(), since: Type.String(), commands: Type.Integer() }),
  ),
});

export function bridgeView({
  config: { name, type, role },
  door,
  counts,
  clients,
}: Bridge): Static<typeof BridgeView> {
  return {
    name,
    type,
    role,
    address: door?.place ?? "",
    state: door && !door.fault ? "up" : "down",
    detail: door?.fault,
    ...counts,
    clients: [...clients].map(({ address, since, commands }) => ({ address, since, commands })),
  };
}
