// The forms in which more than one front shows a port.
import type { LineState } from "@kf2/highway";
import * as Type from "typebox";
import { Optional, type Static } from "typebox";
import { ROLES } from "../../config/index.js";

export const LinkView = Type.Object({
  state: Type.Enum(["up", "connecting", "idle", "down"], {
    description: "idle: a modem on hook that dials on demand.",
  }),
  code: Optional(
    Type.String({ description: "Why it is down, such as device-missing, silence, garbage, echo or naks." }),
  ),
  detail: Optional(Type.String({ description: "The cause and the likely fix." })),
});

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
export type BridgeView = Static<typeof BridgeView>;

export function linkView(state: LineState): Static<typeof LinkView> {
  return {
    state: state.status,
    ...("code" in state && { code: state.code }),
    ...("detail" in state && { detail: state.detail }),
  };
}
