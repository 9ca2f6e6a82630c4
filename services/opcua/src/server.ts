// Wires the parts of the OPC UA server together. No other file knows all of them.
import { hostname } from "node:os";
import { setTimeout as sleep } from "node:timers/promises";
import { type Client, NoAnswerError, type Session } from "@kf2/client";
import {
  type AddressSpace,
  type MonitoredItem,
  type OPCUAServerOptions,
  RegisterServerMethod,
  StatusCodes,
} from "node-opcua";
import { type Catalog, fetchCatalog, GatewaySync, QUICK_REQUEST } from "./gateway-sync.js";
import { HookedServer } from "./hooked-server.js";
import { LIMITS, type Limits } from "./limits.js";
import { type Log, stackOf, type Warn, withoutRepeats } from "./log.js";
import { Logins } from "./logins.js";
import { isLoopback, securityOptions } from "./security.js";
import { GatewayAccessor } from "./services/accessor.js";
import { MonitoredItems } from "./services/monitored-items.js";
import { NAMESPACE_URI, Nodes } from "./space/nodes.js";

export interface OpcUaOptions {
  /** This client has the server's own key, which lists the tags and serves monitored items. It is closed with the server. */
  readonly gateway: Client;
  readonly host: string;
  readonly port: number;
  /** Clients reach this computer by these names. The first is in the endpoints' URL. */
  readonly hostnames?: readonly string[];
  /** This folder holds the certificates. */
  readonly dataDir: string;
  /** This applies the rules for a network on loopback too. */
  readonly secure?: boolean;
  readonly limits?: Partial<Limits>;
  readonly log: Log;
  /** This ends the wait for a gateway that is not there yet. */
  readonly signal?: AbortSignal;
}

export interface OpcUaServer {
  /** This is the endpoint, such as opc.tcp://127.0.0.1:4840. */
  readonly url: string;
  close(): Promise<void>;
}

const RETRY_MS = 1000;

/** Listens once the gateway has answered, so that no client ever finds its nodes missing. */
export async function startOpcUa(options: OpcUaOptions): Promise<OpcUaServer> {
  const { gateway, log } = options;
  const limits = { ...LIMITS, ...options.limits };
  const warn = withoutRepeats(log);
  const { session, ...catalog } = await waitForGateway(options);

  const logins = new Logins(gateway.url, ({ authenticationToken }) => {
    log.warn("A session is closed, because its key is no longer valid.");
    server.engine.closeSession(authenticationToken, true, "Forcing");
  });
  const server: HookedServer = new HookedServer(
    {
      ...serverOptions(options, session, limits, warn),
      onCreateMonitoredItem: async (subscription, item) => {
        await monitors.add(subscription, item as MonitoredItem);
        return StatusCodes.Good;
      },
    },
    limits,
    warn,
    {
      async authenticate(uaSession, name, key) {
        const isValid = await logins.authenticate(uaSession, name, key);
        const who =
          name === undefined ? "An anonymous login" : `The login ${JSON.stringify(name.slice(0, 64))}`;
        if (!isValid)
          log.warn(`${who} is refused. Use an API key's name as the user, and the key as the password.`);
        return isValid;
      },
      prepare: (nodeId) => void nodes.find(nodeId),
      onFailure: (error) => log.warn(`A client's request could not be handled. ${stackOf(error)}`),
    },
  );
  await server.initialize();
  warnOfMissingNames(server, options);

  const { engine } = server;
  engine.historyServerCapabilities.accessHistoryDataCapability = true;
  engine.historyServerCapabilities.maxReturnDataValues = LIMITS.valuesPerHistoryRead;
  const nodes = new Nodes(engine.addressSpace as AddressSpace, limits);
  const monitors = new MonitoredItems(gateway, nodes, logins, warn);
  const sync = new GatewaySync(gateway, nodes, log, () => {
    monitors.restart();
    return logins.review();
  });
  engine.addressSpaceAccessor &&= new GatewayAccessor(
    engine.addressSpaceAccessor,
    nodes,
    logins,
    server.timeoutHints,
  );

  async function close(): Promise<void> {
    sync.close();
    monitors.close();
    server.capacity.close();
    gateway.close();
    await server.shutdown(0);
  }

  try {
    sync.apply(catalog);
    await server.listen();
  } catch (error) {
    await close().catch(() => undefined);
    throw error;
  }
  let closing: Promise<void> | undefined;
  return { url: server.getEndpointUrl(), close: () => (closing ??= close()) };
}

/** It throws ProblemError if the gateway refuses the server's key. */
async function waitForGateway({
  gateway,
  log,
  signal,
}: OpcUaOptions): Promise<Catalog & { session: Session }> {
  for (let attempts = 0; ; attempts++) {
    try {
      return {
        session: await gateway.session({ ...QUICK_REQUEST, signal }),
        ...(await fetchCatalog(gateway)),
      };
    } catch (error) {
      if (!(error instanceof NoAnswerError)) throw error;
      if (attempts === 0) log.warn(`${error.message} Waiting for it.`);
      await sleep(RETRY_MS, undefined, { signal });
    }
  }
}

/** An existing certificate is never replaced unasked, because every client would have to trust the new one. */
function warnOfMissingNames(server: HookedServer, { hostnames = [], log }: OpcUaOptions): void {
  const missing = server.checkCertificateSAN().filter((name) => hostnames.includes(name));
  if (missing.length === 0) return;
  log.warn(
    `The server's certificate does not name ${missing.join(", ")}, so clients may refuse it. To get a new one, delete ${server.certificateFile} and restart. Each client must then trust the new certificate.`,
  );
}

function serverOptions(
  options: OpcUaOptions,
  session: Session,
  limits: Limits,
  warn: Warn,
): OPCUAServerOptions {
  const { host, port, dataDir, secure = false, hostnames = [] } = options;
  const isOneAddress = host !== "0.0.0.0" && !host.includes(":");
  const [name = isOneAddress ? host : hostname()] = hostnames;
  return {
    host,
    port,
    hostname: name,
    // The library puts only the alternate names in the certificate, so the first name must be among them.
    alternateHostname: [...hostnames],
    ...securityOptions(dataDir, secure || !isLoopback(host), warn),
    allowAnonymous: session.key === undefined,
    registerServerMethod: RegisterServerMethod.HIDDEN,
    serverInfo: {
      applicationUri: `urn:${hostname()}:kf2-gateway`,
      productUri: NAMESPACE_URI,
      applicationName: { text: "kf2-gateway" },
    },
    buildInfo: {
      productName: "kf2-gateway",
      manufacturerName: "kf2-gateway",
      softwareVersion: session.version,
    },
    // A client that is one too many needs a connection on which to be told so.
    maxConnectionsPerEndpoint: 2 * limits.sessions,
    serverCapabilities: {
      maxSessions: limits.sessions,
      maxSubscriptions: limits.sessions * limits.subscriptionsPerSession,
      maxSubscriptionsPerSession: limits.subscriptionsPerSession,
      maxMonitoredItems: limits.monitoredItems,
      maxMonitoredItemsPerSubscription: limits.monitoredItems,
      minSupportedSampleRate: limits.minSamplingMs,
      operationLimits: {
        maxNodesPerRead: limits.nodesPerCall,
        maxNodesPerBrowse: limits.nodesPerCall,
        maxNodesPerRegisterNodes: limits.nodesPerCall,
        maxNodesPerTranslateBrowsePathsToNodeIds: limits.nodesPerCall,
        maxMonitoredItemsPerCall: limits.nodesPerCall,
        maxNodesPerWrite: limits.nodesPerWrite,
        maxNodesPerHistoryReadData: limits.nodesPerHistoryRead,
      },
    },
  };
}
