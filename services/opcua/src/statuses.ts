import { type ErrorView, GatewayError, type Outcome } from "@kf2/client";
import { type StatusCode, StatusCodes } from "node-opcua";
import { CODES_BY_STATUS } from "./codes.js";

const STATUS_BY_CODE: ReadonlyMap<string, StatusCode> = new Map(
  Object.entries(CODES_BY_STATUS).flatMap(([name, codes]) =>
    codes.map((code) => [code, StatusCodes[name as keyof typeof CODES_BY_STATUS]] as const),
  ),
);

/** The status is always Bad, also for a code that is newer than this table. */
export function statusOf({ code }: Pick<ErrorView, "code">): StatusCode {
  return STATUS_BY_CODE.get(code) ?? StatusCodes.Bad;
}

/** Gives the status of a request to the gateway that threw. Any other error is a bug, and is thrown again. */
export function statusOfFailure(error: unknown): StatusCode {
  if (error instanceof GatewayError) return statusOf(error);
  throw error;
}

/** The status is Good only if the value is written. Nothing else that this server says is Uncertain, so a client can tell. */
export function statusOfChange(
  change: { outcome: "written" } | { outcome: Outcome; error: GatewayError },
): StatusCode {
  if (change.outcome === "written") return StatusCodes.Good;
  if (change.outcome === "unknown") return StatusCodes.Uncertain;
  return change.outcome === "partial" ? StatusCodes.BadRequestNotComplete : statusOf(change.error);
}
