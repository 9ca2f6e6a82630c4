import type { CallOptions, Client, WriteItem } from "@kf2/client";
import { type StatusCode, StatusCodes, type WriteValue } from "node-opcua";
import type { Point } from "../model/points.js";
import { isWhole, valueToWrite } from "../space/values.js";
import { statusOfChange } from "../statuses.js";

/** A whole Write request may take this long if its client gives no timeout hint. */
export const DEFAULT_WRITE_TIMEOUT_MS = 60_000;

/** After a node with one of these, no further node is sent. A node that never got its turn has not been refused. */
const ENDS_REQUEST: readonly (StatusCode | undefined)[] = [
  StatusCodes.Uncertain,
  StatusCodes.BadRequestNotComplete,
  StatusCodes.BadTimeout,
  StatusCodes.BadServerTooBusy,
  StatusCodes.BadOperationAbandoned,
];

type CheckedNode = { readonly item: WriteItem } | { readonly refusal: StatusCode };

export function checkWrite(point: Point, { value, indexRange }: WriteValue): CheckedNode {
  if (!point.toWrite) return { refusal: StatusCodes.BadNotWritable };
  // Part of an array would need a read and a write, which could undo the ladder's change in between.
  if (!isWhole(indexRange) || !value.statusCode.isGood())
    return { refusal: StatusCodes.BadWriteNotSupported };
  const checked = valueToWrite(point, value.value);
  return "refusal" in checked ? checked : { item: point.toWrite(checked.value) };
}

/** Writes the nodes of one Write request: each once, in order, and none after its client has given up. */
export class WriteSequence {
  /** `deadline` is on the clock of performance.now(). */
  constructor(
    private readonly gateway: Client,
    private readonly signal: AbortSignal,
    private readonly deadline: number,
  ) {}

  async write(nodes: readonly CheckedNode[]): Promise<StatusCode[]> {
    const items = nodes.flatMap((node) => ("item" in node ? [node.item] : []));
    const statuses = items.length > 1 ? await this.writeTogether(items) : [];
    // A batch ends at its first failure, but a node that is refused does not stop the next.
    for (const item of items.slice(statuses.length)) {
      // The next node may be the bit that starts a machine on the recipe before it.
      const hasEnded = ENDS_REQUEST.includes(statuses.at(-1));
      statuses.push(hasEnded ? StatusCodes.BadOperationAbandoned : await this.writeAlone(item));
    }
    return nodes.map((node) => ("item" in node ? (statuses.shift() as StatusCode) : node.refusal));
  }

  /** A batch does not interleave with another request. This gives the status of each item that the batch came to. */
  private async writeTogether(items: readonly WriteItem[]): Promise<StatusCode[]> {
    const options = this.callOptions();
    if (!options) return [];
    const change = await this.gateway.writeAll(items, options);
    if (change.outcome === "written") return items.map(() => StatusCodes.Good);
    if (!change.answer) return change.outcome === "not-sent" ? [] : items.map(() => StatusCodes.Uncertain);
    const { results } = change.answer;
    const reached = results.slice(0, results.findIndex(({ outcome }) => outcome !== "written") + 1);
    return reached.map(({ outcome }) => statusOfChange({ outcome, error: change.error }));
  }

  private async writeAlone(item: WriteItem): Promise<StatusCode> {
    const options = this.callOptions();
    return options ? statusOfChange(await this.gateway.write(item, options)) : StatusCodes.BadTimeout;
  }

  /** Gives undefined once the time is up. */
  private callOptions(): CallOptions | undefined {
    const timeoutMs = Math.floor(this.deadline - performance.now());
    return timeoutMs > 0 ? { signal: this.signal, timeoutMs } : undefined;
  }
}

/** Keeps one session's writes to a node in order, because a client need not wait for one answer before it asks again. */
export class WriteOrder {
  /** The last open request that writes each node. */
  private readonly lastRequests = new Map<string, Promise<unknown>>();

  async inTurn(nodeIds: readonly string[], write: () => Promise<StatusCode[]>): Promise<StatusCode[]> {
    const earlier = new Set(nodeIds.map((id) => this.lastRequests.get(id)));
    const request = Promise.allSettled(earlier).then(write);
    for (const id of nodeIds) this.lastRequests.set(id, request);
    try {
      return await request;
    } finally {
      for (const id of nodeIds) if (this.lastRequests.get(id) === request) this.lastRequests.delete(id);
    }
  }
}
