import * as Type from "typebox";
import { Optional, type Static } from "typebox";

export const HealthView = Type.Object(
  {
    model: Optional(Type.String()),
    mode: Optional(Type.String({ description: "As in the station's status, such as remote-run." })),
    faulted: Optional(Type.Boolean({ description: "A major fault. `problems` has its code." })),
    batteryLow: Optional(Type.Boolean()),
    forces: Optional(Type.Boolean({ description: "Whether any I/O is forced, enabled or not." })),
    problems: Optional(
      Type.Array(Type.String(), { description: "What is wrong and what to do, worst first." }),
    ),
    timestamp: Optional(Type.String({ description: "When the station last told its status." })),
  },
  {
    description: "What is not known is left out, and so is all that a station said before contact was lost.",
  },
);
export type HealthView = Static<typeof HealthView>;

/** Worst first. */
export const PROBLEM_KINDS = [
  "transfer",
  "unreachable",
  "fault",
  "battery",
  "forces",
  "program-changed",
  "backup",
  "link-errors",
  "settings",
] as const;
export type ProblemKind = (typeof PROBLEM_KINDS)[number];

export interface HealthProblem {
  readonly kind: ProblemKind;
  readonly detail: string;
}
