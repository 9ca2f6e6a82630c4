import type { Client } from "@kf2/client";
import { type StatusCode, StatusCodes, type WriteValue } from "node-opcua";
import type { Point } from "../model/points.js";
import { isWhole, valueToWrite } from "../space/values.js";
import { statusOfChange } from "../statuses.js";

/** A whole Write request may take this long if its client gives no timeout hint. */
export const DEFAULT_WRITE_TIMEOUT_MS = 60_000;

/** Writes the nodes of one Write request: each once, in order, and none after its client has given up. */
export class WriteSequence {
  private isInDoubt = false;

  /** `deadline` is on the clock of performance.now(). */
  constructor(
    private readonly gateway: Client,
    private readonly signal: AbortSignal,
    private readonly deadline: number,
  ) {}

  async write(point: Point, { value, indexRange }: WriteValue): Promise<StatusCode> {
    if (!point.toWrite) return StatusCodes.BadNotWritable;
    // Part of an array would need a read and a write, which could undo the ladder's change in between.
    if (!isWhole(indexRange) || !value.statusCode.isGood()) return StatusCodes.BadWriteNotSupported;
    const checked = valueToWrite(point, value.value);
    if ("refusal" in checked) return checked.refusal;
    // The next node may be the bit that starts a machine on the recipe before it.
    if (this.isInDoubt) return StatusCodes.BadOperationAbandoned;
    const timeoutMs = Math.floor(this.deadline - performance.now());
    if (timeoutMs <= 0) return StatusCodes.BadTimeout;
    const change = await this.gateway.write(point.toWrite(checked.value), { signal: this.signal, timeoutMs });
    this.isInDoubt = change.outcome === "unknown" || change.outcome === "partial";
    return statusOfChange(change);
  }
}
