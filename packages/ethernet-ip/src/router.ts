import { CipReader, concat, Truncated } from "./bytes.js";
import {
  CLASS,
  connectionFailure,
  decodePath,
  decodeRequest,
  decodeUnconnectedSend,
  destinationOf,
  FAILURE,
  failure,
  GENERAL,
  type Request,
  SERVICE,
  success,
} from "./cip.js";
import type { CipConnection, CipConnections } from "./connections.js";
import { type Identity, serveIdentity } from "./identity.js";

/** The header has CMD, STS and TNS. */
const PCCC_HEADER_BYTES = 4;
const DH_PLUS_HEADER_BYTES = 8;
const STS_ILLEGAL_COMMAND = 0x10;
/** A requestor ID holds at least its own length, a vendor and a serial number. */
const SHORTEST_REQUESTOR_ID = 7;

export interface PcccRequest {
  /** The station that the client named, if it named one. */
  readonly node: number | undefined;
  /** The client asks for a station on another link, or for something within a station. */
  readonly isRemote?: boolean;
  /** From CMD on: a DF1 message without DST and SRC. It has at least four bytes. */
  readonly packet: Uint8Array;
  /** How long the client waits, if it said. */
  readonly timeoutMs?: number | undefined;
  /** Aborted if the client closes the connection that the request came on. */
  readonly signal?: AbortSignal | undefined;
}

export interface RouterOptions {
  readonly identity: Identity;
  /** Resolves to the reply, from CMD on. A failure is a reply with an STS. */
  execute(request: PcccRequest): Promise<Uint8Array>;
  /** Sees each unconnected message first. It returns a reply, or the message to serve. A simulated chassis uses it. */
  screen?(message: Uint8Array): { reply: Uint8Array } | { serve: Uint8Array };
}

type Way = Omit<PcccRequest, "packet">;

/** Hands each CIP message to the object that it is for. */
export class Router {
  constructor(
    private readonly options: RouterOptions,
    private readonly connections: CipConnections,
  ) {}

  /** Throws Truncated for what is no CIP message at all. */
  unconnected(message: Uint8Array): Promise<Uint8Array> {
    const screened = this.options.screen?.(message) ?? { serve: message };
    if ("reply" in screened) return Promise.resolve(screened.reply);
    const request = decodeRequest(screened.serve);
    return whole(request, () =>
      request.path?.class === CLASS.connectionManager
        ? this.manage(request)
        : this.serve(request, { node: undefined }),
    );
  }

  /** Throws as `unconnected` does. */
  connected({ target, terms, closing: { signal } }: CipConnection, message: Uint8Array): Promise<Uint8Array> {
    const fits = (reply: Uint8Array): boolean => reply.length <= terms.maxReplyBytes;
    // The client gives the connection up after its timeout, and a write must not follow that.
    const way = { signal, timeoutMs: terms.timeoutMs };
    if (target.kind === "dh+")
      return this.executeOnDhPlus(message, way).then((reply) =>
        fits(reply) ? reply : tooLargeOnDhPlus(reply),
      );
    const request = decodeRequest(message);
    return whole(request, () => this.serve(request, { node: target.node, ...way })).then((reply) =>
      fits(reply) ? reply : failure(request.service, GENERAL.replyTooLarge),
    );
  }

  private manage(request: Request): Uint8Array | Promise<Uint8Array> {
    switch (request.service) {
      case SERVICE.forwardOpen:
      case SERVICE.largeForwardOpen:
        return this.connections.open(request);
      case SERVICE.forwardClose:
        return this.connections.close(request);
      case SERVICE.unconnectedSend:
        return this.route(request);
      default:
        return failure(request.service, GENERAL.unsupportedService);
    }
  }

  private route({ service, data }: Request): Uint8Array | Promise<Uint8Array> {
    const { timeoutMs, message, route: path, rest } = decodeUnconnectedSend(data);
    const route = decodePath(path);
    // Bytes after the route could be the hop that names the station.
    const isPlain = route && route.class === undefined && rest.every((byte) => byte === 0);
    const destination = isPlain ? destinationOf(route.hops) : { failure: FAILURE.badSegment };
    if ("failure" in destination)
      return connectionFailure(service, destination.failure, [path.length / 2, 0]);
    return this.serve(decodeRequest(message), { node: destination.node, timeoutMs: timeoutMs || undefined });
  }

  private serve(request: Request, way: Way): Uint8Array | Promise<Uint8Array> {
    const { service, path, data } = request;
    if (!path || path.hops.length > 0) return failure(service, GENERAL.badPath);
    if (path.class === CLASS.identity && path.instance === 1 && way.node === undefined) {
      return serveIdentity(this.options.identity, request);
    }
    if (path.class !== CLASS.pccc || path.instance !== 1) return failure(service, GENERAL.unknownDestination);
    if (service !== SERVICE.executePccc) return failure(service, GENERAL.unsupportedService);
    const reader = new CipReader(data);
    const requestorId = reader.take(data[0] ?? 1);
    if (requestorId.length < SHORTEST_REQUESTOR_ID) throw new Truncated();
    return this.execute(way, reader.rest()).then((reply) => success(service, requestorId, reply));
  }

  /** As a 1756-DHRIO: the destination's link and node, the source's link and node, and then the command. */
  private executeOnDhPlus(message: Uint8Array, way: Omit<Way, "node">): Promise<Uint8Array> {
    const reader = new CipReader(message);
    const [destination, source] = [reader.take(4), reader.take(4)];
    const [linkLow, linkHigh, node, user] = destination;
    const isRemote = linkLow !== 0 || linkHigh !== 0 || user !== 0;
    return this.execute({ node, isRemote, ...way }, reader.rest()).then((reply) =>
      concat(source, destination, reply),
    );
  }

  private execute(way: Way, packet: Uint8Array): Promise<Uint8Array> {
    if (packet.length < PCCC_HEADER_BYTES) throw new Truncated();
    return this.options.execute({ ...way, packet });
  }
}

/** This form has no CIP status, so a reply that does not fit its connection loses its data and gets an STS. */
function tooLargeOnDhPlus(reply: Uint8Array): Uint8Array {
  const refusal = reply.slice(0, DH_PLUS_HEADER_BYTES + PCCC_HEADER_BYTES);
  refusal[DH_PLUS_HEADER_BYTES + 1] = STS_ILLEGAL_COMMAND;
  return refusal;
}

/** Runs `serve`, and answers with an error if the request data is cut short. */
function whole({ service }: Request, serve: () => Uint8Array | Promise<Uint8Array>): Promise<Uint8Array> {
  try {
    return Promise.resolve(serve());
  } catch (error) {
    if (error instanceof Truncated) return Promise.resolve(failure(service, GENERAL.notEnoughData));
    throw error;
  }
}
