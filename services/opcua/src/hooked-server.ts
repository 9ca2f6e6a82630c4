// All that needs node-opcua's protected or private members is here. Check this file first when the library is upgraded.
import type { Server } from "node:net";
import {
  AnonymousIdentityToken,
  type CreateMonitoredItemsRequest,
  type CreateSessionRequest,
  type DataValue,
  type HistoryReadRequest,
  type MonitoredItem,
  type NodeId,
  NumericRange,
  OPCUAServer,
  type OPCUAServerOptions,
  type ServerSession,
  type StatusCode,
  StatusCodes,
  type Subscription,
  TimestampsToReturn,
  UserNameIdentityToken,
  type WriteRequest,
} from "node-opcua";
import { Capacity } from "./capacity.js";
import type { Limits } from "./limits.js";
import type { Warn } from "./log.js";
import { isOneDimensional } from "./space/values.js";

export interface Hooks {
  /** Decides a login, which is anonymous if it has no name and key. It throws if the gateway cannot say. */
  authenticate(session: ServerSession, name?: string, key?: string): Promise<boolean>;
  /** This is called before a node is looked up for a monitored item. */
  prepare(nodeId: NodeId): void;
  /** This is called when the library could not handle a request. Its client gets BadInternalError. */
  onFailure(error: unknown): void;
}

interface EngineInternals {
  readonly _sessions: Record<string, ServerSession>;
  readonly _orphanPublishEngine: { readonly subscriptions: Subscription[] };
}

type Handling = Parameters<OPCUAServer["_on_WriteRequest"]>;

/** Lets `valueToReport` decide, in place of the library, whether a sample is reported and with what value. */
export function replaceChangeTest(
  item: MonitoredItem,
  valueToReport: (sample: DataValue) => DataValue | undefined,
): void {
  item.recordValue = (sample) => {
    // The library can still deliver a sample after it has disposed of the item.
    const value = item.itemToMonitor ? valueToReport(sample) : undefined;
    if (!value) return false;
    (item as unknown as { triggerLinkedItems(): void }).triggerLinkedItems();
    item._enqueue_value(value);
    return true;
  };
}

export class HookedServer extends OPCUAServer {
  /** This holds how long each Write request's client will wait, by the request's list of nodes. */
  readonly timeoutHints = new WeakMap<object, number>();
  readonly capacity: Capacity;

  constructor(
    options: OPCUAServerOptions,
    private readonly limits: Limits,
    warn: Warn,
    private readonly hooks: Hooks,
  ) {
    super({
      ...options,
      userManager: {
        isValidUserAsync(name, key, callback) {
          hooks.authenticate(this, name, key).then((isValid) => callback(null, isValid), callback);
        },
      },
    });
    const engine = (): Partial<EngineInternals> => Object(this.engine);
    const clients = {
      sessions: () => Object.values(engine()._sessions ?? {}),
      orphans: () => engine()._orphanPublishEngine?.subscriptions ?? [],
    };
    this.capacity = new Capacity(this, clients, limits, warn);
  }

  /** Starts to listen. Node drops some connections before the library sees them, so both are watched. */
  async listen(): Promise<void> {
    await this.start();
    const log = (peer?: { remoteAddress?: string }): void =>
      this.capacity.logRefusedConnection(peer?.remoteAddress);
    this.on("connectionRefused", log);
    for (const endpoint of this.endpoints)
      (endpoint as unknown as { _server: Server })._server.on("drop", log);
  }

  protected override _on_CreateSessionRequest(...[message, channel]: Handling): Promise<void> {
    const request = message.request as CreateSessionRequest;
    request.requestedSessionTimeout = Math.min(request.requestedSessionTimeout, this.limits.sessionTimeoutMs);
    this.capacity.makeRoomForSession(channel.remoteAddress);
    return super._on_CreateSessionRequest(message, channel);
  }

  protected override _on_CreateSubscriptionRequest(...[message, channel]: Handling): void {
    const session = this.getSession(message.request.requestHeader.authenticationToken, true);
    if (session) this.capacity.makeRoomForSubscription();
    super._on_CreateSubscriptionRequest(message, channel);
  }

  /** By itself, node-opcua lets in every login that has no password. */
  protected override isUserAuthorized(...args: Parameters<OPCUAServer["isUserAuthorized"]>): void {
    const [channel, session, token, callback] = args;
    // The library passes on a failed check of a password as a refusal without a verdict.
    const decide = (_error: Error | null, isAuthorized?: boolean, statusCode?: StatusCode): void =>
      callback(null, isAuthorized, isAuthorized === undefined ? StatusCodes.BadNoCommunication : statusCode);
    if (token instanceof UserNameIdentityToken && token.userName)
      super.isUserAuthorized(channel, session, token, decide);
    else if (!(token instanceof AnonymousIdentityToken))
      decide(null, false, StatusCodes.BadIdentityTokenRejected);
    else this.hooks.authenticate(session).then((isValid) => decide(null, isValid), decide);
  }

  /** The library leaves a request's failure unhandled, so one client's odd request would end the process for all. */
  protected override _apply_on_SessionObject(
    ...[ResponseClass, message, channel, action]: Parameters<OPCUAServer["_apply_on_SessionObject"]>
  ): Promise<void> {
    const guarded: typeof action = async (session, sendResponse, sendError) => {
      try {
        await action(session, sendResponse, sendError);
      } catch (error) {
        this.hooks.onFailure(error);
        sendError(StatusCodes.BadInternalError);
      }
    };
    return super
      ._apply_on_SessionObject(ResponseClass, message, channel, guarded)
      .catch(this.hooks.onFailure);
  }

  protected override _on_HistoryReadRequest(...[message, channel]: Handling): void {
    const request = message.request as HistoryReadRequest;
    // History without timestamps means nothing, so Part 4 has it refused as an invalid choice is.
    if (request.timestampsToReturn === TimestampsToReturn.Neither && !request.releaseContinuationPoints) {
      request.timestampsToReturn = TimestampsToReturn.Invalid;
    }
    // The library resolves registered nodes only for a Read and a Write.
    const session = this.getSession(request.requestHeader.authenticationToken, true);
    if (session) {
      for (const node of request.nodesToRead ?? []) node.nodeId = session.resolveRegisteredNode(node.nodeId);
    }
    super._on_HistoryReadRequest(message, channel);
  }

  protected override _on_WriteRequest(...[message, channel]: Handling): void {
    const { nodesToWrite, requestHeader } = message.request as WriteRequest;
    if (nodesToWrite) this.timeoutHints.set(nodesToWrite, Math.min(requestHeader.timeoutHint, 2 ** 31 - 1));
    super._on_WriteRequest(message, channel);
  }

  protected override _on_CreateMonitoredItemsRequest(...[message, channel]: Handling): void {
    const { itemsToCreate, requestHeader } = message.request as CreateMonitoredItemsRequest;
    const session = this.getSession(requestHeader.authenticationToken, true);
    const limit = this.engine.serverCapabilities.operationLimits.maxMonitoredItemsPerCall;
    if (session && itemsToCreate && itemsToCreate.length <= limit) {
      this.capacity.makeRoomForItems(itemsToCreate.length, channel.remoteAddress);
      for (const { itemToMonitor } of itemsToCreate) {
        itemToMonitor.nodeId = session.resolveRegisteredNode(itemToMonitor.nodeId);
        // The library refuses an item whose range is malformed.
        if (!isOneDimensional(itemToMonitor.indexRange))
          itemToMonitor.indexRange = new NumericRange("unusable");
        this.hooks.prepare(itemToMonitor.nodeId);
      }
    }
    super._on_CreateMonitoredItemsRequest(message, channel);
  }
}
