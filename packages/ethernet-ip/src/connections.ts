// Forward Open and Forward Close.
import { CipReader, isSame, u32 } from "./bytes.js";
import {
  CLASS,
  connectionFailure,
  decodePath,
  destinationOf,
  FAILURE,
  type Path,
  pastBackplane,
  type Request,
  SERVICE,
  success,
} from "./cip.js";

export const MAX_CONNECTIONS = 8;
/** More than a client can have outstanding, so that a retry of any of those is known. */
const SEQUENCES_KEPT = 32;
/** The largest size that clients ask for, in a Large Forward Open. */
const MAX_CONNECTION_BYTES = 4002;
/** A connection's size counts the sequence number before each message. */
const SEQUENCE_BYTES = 2;
const TRANSPORT_CLASS = 3;
/** The connection's serial number, the vendor, and the originator's serial number. */
const NAME_BYTES = 8;

/** What a connection's messages are for: CIP objects of a node or of the server, or a DH+ channel. */
export type Target =
  { readonly kind: "router"; readonly node: number | undefined } | { readonly kind: "dh+" };

/** What a Forward Open has settled. */
interface Terms {
  /** The connection ends once it has been idle for this long. */
  readonly timeoutMs: number;
  readonly maxRequestBytes: number;
  readonly maxReplyBytes: number;
}

export class CipConnection {
  private unanswered = 0;
  private activeAt = performance.now();
  private readonly answers = new Map<number, { message: Uint8Array; answer: Promise<Uint8Array> }>();

  constructor(
    readonly name: Uint8Array,
    /** The client's id for it, which goes into every reply. */
    readonly replyId: number,
    readonly target: Target,
    readonly terms: Terms,
    /** Aborted when the client closes the connection. */
    readonly closing = new AbortController(),
  ) {}

  get hasExpired(): boolean {
    return this.unanswered === 0 && performance.now() - this.activeAt > this.terms.timeoutMs;
  }

  /** A repeated sequence number is a retry: it is answered again, and not executed again. */
  once(sequence: number, message: Uint8Array, execute: () => Promise<Uint8Array>): Promise<Uint8Array> {
    this.activeAt = performance.now();
    const earlier = this.answers.get(sequence);
    if (earlier && isSame(earlier.message, message)) return earlier.answer;
    const answer = execute().finally(() => {
      this.unanswered--;
      this.activeAt = performance.now();
    });
    this.unanswered++;
    this.answers.delete(sequence);
    this.answers.set(sequence, { message, answer });
    const [oldest] = this.answers.keys();
    if (this.answers.size > SEQUENCES_KEPT) this.answers.delete(oldest as number);
    return answer;
  }
}

function targetOf(path: Path | undefined): Target | { failure: number } {
  if (path?.class === CLASS.dhPlus && pastBackplane(path.hops).length === 0) return { kind: "dh+" };
  if (path?.class !== CLASS.messageRouter) return { failure: FAILURE.badSegment };
  const destination = destinationOf(path.hops);
  return "failure" in destination ? destination : { kind: "router", ...destination };
}

/** The open connections of one session. They end with it, or when their own timeout passes. */
export class CipConnections {
  private readonly byId = new Map<number, CipConnection>();

  constructor(private readonly newId: () => number) {}

  get(id: number): CipConnection | undefined {
    this.dropExpired();
    return this.byId.get(id);
  }

  /** The longest message that any of the connections may carry. */
  get maxRequestBytes(): number {
    return Math.max(0, ...[...this.byId.values()].map(({ terms }) => terms.maxRequestBytes));
  }

  open({ service, data }: Request): Uint8Array {
    const reader = new CipReader(data);
    const direction = (): { intervalUs: number; size: number } => ({
      intervalUs: reader.u32(),
      size: service === SERVICE.largeForwardOpen ? reader.u32() & 0xffff : reader.u16() & 0x1ff,
    });
    // The timeout of this request, and the id that the server is to choose.
    reader.take(6);
    const replyId = reader.u32();
    const name = reader.take(NAME_BYTES);
    // Three reserved bytes follow the timeout multiplier.
    const [multiplier = 0] = reader.take(4);
    const [requests, replies] = [direction(), direction()];
    const transport = reader.u8();
    const target = targetOf(decodePath(reader.take(2 * reader.u8())));

    const refuse = (why: number): Uint8Array => connectionFailure(service, why, name, [0, 0]);
    if ("failure" in target) return refuse(target.failure);
    if ((transport & 0x0f) !== TRANSPORT_CLASS) return refuse(FAILURE.unsupportedTransport);
    if ([requests, replies].some(({ size }) => size <= SEQUENCE_BYTES || size > MAX_CONNECTION_BYTES))
      return refuse(FAILURE.badSize);
    if (this.named(name)) return refuse(FAILURE.duplicateOpen);
    if (this.byId.size >= MAX_CONNECTIONS) return refuse(FAILURE.outOfConnections);
    const id = this.newId();
    const terms = {
      timeoutMs: (requests.intervalUs / 1000) * 4 * 2 ** multiplier || Number.POSITIVE_INFINITY,
      maxRequestBytes: requests.size - SEQUENCE_BYTES,
      maxReplyBytes: replies.size - SEQUENCE_BYTES,
    };
    this.byId.set(id, new CipConnection(name, replyId, target, terms));
    return success(
      service,
      u32(id),
      u32(replyId),
      name,
      u32(requests.intervalUs),
      u32(replies.intervalUs),
      [0, 0],
    );
  }

  close({ service, data }: Request): Uint8Array {
    const name = new CipReader(data).take(2 + NAME_BYTES).subarray(2);
    const [id, connection] = this.named(name) ?? [];
    if (id === undefined) return connectionFailure(service, FAILURE.noSuchConnection, name, [0, 0]);
    this.byId.delete(id);
    connection?.closing.abort();
    return success(service, name, [0, 0]);
  }

  private named(name: Uint8Array): [number, CipConnection] | undefined {
    this.dropExpired();
    return [...this.byId].find(([, connection]) => isSame(connection.name, name));
  }

  private dropExpired(): void {
    for (const [id, { hasExpired }] of this.byId) if (hasExpired) this.byId.delete(id);
  }
}
