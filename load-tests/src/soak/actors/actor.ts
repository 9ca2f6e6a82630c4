import type { GatewayProcess } from "../../support/gateway-process.js";
import type { Random } from "../../support/random.js";
import type { Client } from "../client.js";
import type { History } from "../history.js";
import { Df1Line } from "../plant/df1-line.js";
import type { LinePlan, StationPlan } from "../plant/layout.js";
import type { FaultyLine } from "../plant/line.js";
import type { Values } from "../plant/values.js";

/** What the actors of a run share. */
export interface Stage {
  readonly gateway: GatewayProcess;
  /** The gateway is version 0.1.0, which has no heartbeat, bridges, reload, OPC UA, recipes, `merge` or `maxAgeMs` in a subscription. */
  readonly isFirstRelease: boolean;
  readonly client: Client;
  readonly history: History;
  readonly values: Values;
  readonly lines: readonly FaultyLine[];
}

/** Does one operation on a line, and tells whether it went well. */
export type Actor = (stage: Stage, line: LinePlan, random: Random) => Promise<boolean>;

export function lineOf({ lines }: Stage, { line }: StationPlan): FaultyLine {
  return lines.find(({ plan }) => plan === line) as FaultyLine;
}

export function df1Lines({ lines }: Stage): Df1Line[] {
  return lines.filter((line) => line instanceof Df1Line);
}
