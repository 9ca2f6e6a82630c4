// Takes the parts of Read, Write and HistoryRead that concern a controller's data, and leaves the rest to node-opcua.
import {
  AttributeIds,
  type DataValue,
  type HistoryReadRequest,
  HistoryReadResult,
  type ISessionContext,
  type OPCUAServer,
  type ReadRequestOptions,
  resolveNodeId,
  type StatusCode,
  StatusCodes,
  type WriteValue,
} from "node-opcua";
import { accessLevelFor, type Logins } from "../logins.js";
import type { Nodes } from "../space/nodes.js";
import { applyIndexRange, bad, isOneDimensional, withTimestamps } from "../space/values.js";
import { readHistory } from "./history.js";
import { type PointToRead, readPoints } from "./read.js";
import { checkWrite, DEFAULT_WRITE_TIMEOUT_MS, WriteSequence } from "./write.js";

type Accessor = NonNullable<OPCUAServer["engine"]["addressSpaceAccessor"]>;

export class GatewayAccessor implements Accessor {
  readonly browse: Accessor["browse"];
  readonly call: Accessor["call"];

  /** `timeoutHints` holds the time that each Write request's client will wait, by its list of nodes. */
  constructor(
    private readonly library: Accessor,
    private readonly nodes: Nodes,
    private readonly logins: Logins,
    private readonly timeoutHints: WeakMap<object, number>,
  ) {
    this.browse = library.browse.bind(library);
    this.call = library.call.bind(library);
  }

  async read(context: ISessionContext, request: ReadRequestOptions): Promise<DataValue[]> {
    const { nodesToRead, maxAge, timestampsToReturn } = request;
    const login = this.logins.of(context.session);
    const values: DataValue[] = [];
    const wanted = new Map<number, PointToRead>();
    for (const [index, node] of (nodesToRead ?? []).entries()) {
      if (node.indexRange && !isOneDimensional(node.indexRange)) {
        values[index] = bad(StatusCodes.BadIndexRangeInvalid);
        continue;
      }
      const point = this.nodes.pointAt(resolveNodeId(node.nodeId ?? ""));
      if (point && node.attributeId === AttributeIds.Value) {
        wanted.set(index, { point, indexRange: node.indexRange });
        continue;
      }
      // The library would ignore an index range on a scalar.
      const whole = { ...node, indexRange: undefined };
      const [value] = (await this.library.read(context, { ...request, nodesToRead: [whole] })) as [DataValue];
      const isUsersAccess = node.attributeId === AttributeIds.UserAccessLevel;
      values[index] = applyIndexRange(node.indexRange, isUsersAccess ? accessLevelFor(login, value) : value);
    }
    const read = login
      ? await readPoints(login.gateway, [...wanted.values()], maxAge || 0, login.connection.signal)
      : [];
    for (const [n, index] of [...wanted.keys()].entries()) {
      values[index] = withTimestamps(read[n] ?? bad(StatusCodes.BadUserAccessDenied), timestampsToReturn);
    }
    return values;
  }

  /** Only controllers' values can be written: no other attribute, and none of the server's own nodes. */
  async write(context: ISessionContext, nodesToWrite: WriteValue[]): Promise<StatusCode[]> {
    const login = this.logins.of(context.session);
    if (!login) return nodesToWrite.map(() => StatusCodes.BadUserAccessDenied);
    const deadline = performance.now() + (this.timeoutHints.get(nodesToWrite) || DEFAULT_WRITE_TIMEOUT_MS);
    const checked = nodesToWrite.map((node) => {
      const point = node.attributeId === AttributeIds.Value ? this.nodes.pointAt(node.nodeId) : undefined;
      if (point) return checkWrite(point, node);
      const { BadNodeIdUnknown, BadNotWritable } = StatusCodes;
      return { refusal: this.nodes.exists(node.nodeId) ? BadNotWritable : BadNodeIdUnknown };
    });
    const sequence = new WriteSequence(login.gateway, login.connection.signal, deadline);
    const nodeIds = nodesToWrite.map(({ nodeId }) => nodeId.toString());
    return login.writeOrder.inTurn(nodeIds, () => sequence.write(checked));
  }

  async historyRead(context: ISessionContext, request: HistoryReadRequest): Promise<HistoryReadResult[]> {
    const login = this.logins.of(context.session);
    const results: HistoryReadResult[] = [];
    for (const node of request.nodesToRead ?? []) {
      const point = this.nodes.pointAt(node.nodeId);
      const { BadHistoryOperationUnsupported, BadNodeIdUnknown } = StatusCodes;
      const statusCode = this.nodes.exists(node.nodeId) ? BadHistoryOperationUnsupported : BadNodeIdUnknown;
      results.push(
        point && login
          ? await readHistory(login.gateway, point, node, request, login.connection.signal)
          : new HistoryReadResult({ statusCode }),
      );
    }
    return results;
  }
}
