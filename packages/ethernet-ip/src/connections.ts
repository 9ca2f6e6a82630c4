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
const TRANSPORT_CLASS = 3;
/** The connection's serial number, the vendor, and the originator's serial number. */
const NAME_BYTES = 8;

/** What a connection's messages are for: CIP objects of a node or of the server, or a DH+ channel. */
export type Target =
  { readonly kind: "router"; readonly node: number | undefined } | { readonly kind: "dh+" };

export class CipConnection {
  private readonly answers = new Map<number, { message: Uint8Array; answer: Promise<Uint8Array> }>();

  constructor(
    readonly name: Uint8Array,
    /** The client's id for it, which goes into every reply. */
    readonly replyId: number,
    readonly target: Target,
    /** Aborted when the client closes the connection. */
    readonly closing = new AbortController(),
  ) {}

  /** A repeated sequence number is a retry: it is answered again, and not executed again. */
  once(sequence: number, message: Uint8Array, execute: () => Promise<Uint8Array>): Promise<Uint8Array> {
    const earlier = this.answers.get(sequence);
    if (earlier && isSame(earlier.message, message)) return earlier.answer;
    const answer = execute();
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

/** The open connections of one session. They end with it. */
export class CipConnections {
  private readonly byId = new Map<number, CipConnection>();

  constructor(private readonly newId: () => number) {}

  get(id: number): CipConnection | undefined {
    return this.byId.get(id);
  }

  open({ service, data }: Request): Uint8Array {
    const reader = new CipReader(data);
    const parameterBytes = service === SERVICE.largeForwardOpen ? 4 : 2;
    const interval = (): Uint8Array => reader.take(4 + parameterBytes).subarray(0, 4);
    // The timeout of this request, and the id that the server is to choose.
    reader.take(6);
    const replyId = reader.u32();
    const name = reader.take(NAME_BYTES);
    // The timeout multiplier, and three reserved bytes.
    reader.take(4);
    const intervals = [interval(), interval()];
    const transport = reader.u8();
    const target = targetOf(decodePath(reader.take(2 * reader.u8())));

    const refuse = (why: number): Uint8Array => connectionFailure(service, why, name, [0, 0]);
    if ("failure" in target) return refuse(target.failure);
    if ((transport & 0x0f) !== TRANSPORT_CLASS) return refuse(FAILURE.unsupportedTransport);
    if (this.named(name)) return refuse(FAILURE.duplicateOpen);
    if (this.byId.size >= MAX_CONNECTIONS) return refuse(FAILURE.outOfConnections);
    const id = this.newId();
    this.byId.set(id, new CipConnection(name, replyId, target));
    return success(service, u32(id), u32(replyId), name, ...intervals, [0, 0]);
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
    return [...this.byId].find(([, connection]) => isSame(connection.name, name));
  }
}
