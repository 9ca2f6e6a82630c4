import { randomBytes } from "node:crypto";
import {
  BACKPLANE,
  CipReader,
  CLASS,
  COMMAND,
  concat,
  decodeConnected,
  decodeHeader,
  decodeReply,
  decodeUnconnected,
  type EthernetTarget,
  encodeConnected,
  encodeFrame,
  encodeRequest,
  encodeRoute,
  encodeUnconnected,
  encodeUnconnectedSend,
  frameLength,
  HEADER_BYTES,
  type Reply,
  SERVICE,
  STATUS,
  u16,
  u32,
} from "@kf2/ethernet-ip";
import { explainCip, isCertainRefusal, malformedFault, socketFault, statusFault } from "./faults.js";
import { type Ask, ConnectionFault, type Incoming, type Protocol } from "./protocol.js";

const NO_CONTEXT = new Uint8Array(8);
/** A command's context is its TNS and then this, so that a device that echoes zeros is not taken to mean TNS 0. */
const CONTEXT_MARK = 0x6b66;
const VERSION_1 = [1, 0, 0, 0];
/** With these, the far end has not looked into the frame. */
const REFUSED_FRAMES: readonly number[] = Object.values(STATUS);

// These are the values that RSLinx sends. A real DHRIO has refused a smaller size.
const OPEN_TIMEOUT = [0x07, 0x9b];
const TIMEOUT_MULTIPLIER = [1, 0, 0, 0];
const INTERVAL_AND_SIZE = [...u32(4_000_000), 0x02, 0x43];
const CLASS_3_SERVER = 0xa3;
const DH_PLUS_HEADER_BYTES = 8;

/** PCCC in unconnected EtherNet/IP messages, either direct or along a route. */
export class EthernetIp implements Protocol {
  readonly frameLength = frameLength;
  protected readonly route: Uint8Array;
  /** The vendor and the serial number. */
  protected readonly requestor: Uint8Array;
  private session = 0;

  constructor(
    protected readonly target: EthernetTarget,
    private readonly replyTimeoutMs: number,
  ) {
    const { route, requestor: { vendor = 0, serial } = {} } = target;
    this.route = route === undefined ? new Uint8Array() : encodeRoute(route);
    this.requestor = concat(u16(vendor), serial === undefined ? randomBytes(4) : u32(serial));
  }

  async open(ask: Ask): Promise<void> {
    this.session = 0;
    this.session = decodeHeader(await this.exchange(ask, COMMAND.registerSession, VERSION_1)).session;
  }

  /** Sends a CIP request that is not a command, and resolves with its reply, whatever the status. */
  async request(ask: Ask, message: Uint8Array): Promise<Reply> {
    const frame = await this.exchange(ask, COMMAND.sendRRData, encodeUnconnected(message));
    return decodeReply(decodeUnconnected(frame.subarray(HEADER_BYTES)));
  }

  encode(packet: Uint8Array, _station: number, tns: number): Uint8Array {
    const { requestor, route } = this;
    const request = encodeRequest(SERVICE.executePccc, CLASS.pccc, [1 + requestor.length], requestor, packet);
    // Only bridges take an Unconnected Send, so a direct request is never wrapped in one.
    const message = route.length > 0 ? encodeUnconnectedSend(request, route, this.replyTimeoutMs) : request;
    return this.frame(
      COMMAND.sendRRData,
      encodeUnconnected(message),
      concat(u16(tns), u16(CONTEXT_MARK), u32(0)),
    );
  }

  decode(frame: Uint8Array): Incoming | undefined {
    const { command, status, context } = decodeHeader(frame);
    if (command === COMMAND.nop) return undefined;
    if (command === COMMAND.unregisterSession) throw socketFault(this.target, undefined, true);
    const echo = new CipReader(context);
    const [tns, isEchoed] = [echo.u16(), echo.u16() === CONTEXT_MARK];
    if (status !== 0) {
      const fault = statusFault(this.target, status, true);
      if (!isEchoed || !REFUSED_FRAMES.includes(status)) throw fault;
      return { tns, outcome: "refused", detail: fault.message, fault };
    }
    return this.decodeBody(frame.subarray(HEADER_BYTES), isEchoed ? tns : undefined);
  }

  farewell(): Uint8Array {
    return this.frame(COMMAND.unregisterSession, []);
  }

  protected decodeBody(body: Uint8Array, tns: number | undefined): Incoming {
    const reply = decodeReply(decodeUnconnected(body));
    if (reply.general === 0) {
      if (reply.service !== SERVICE.executePccc) throw malformedFault(this.target);
      // The requestor's id comes first, and starts with its own length.
      return { packet: reply.data.subarray(reply.data[0]) };
    }
    const detail = explainCip(this.target, reply);
    // A CIP error has no TNS, so without the context it could belong to any command.
    if (tns === undefined) throw new ConnectionFault("request-refused", detail);
    return { tns, outcome: isCertainRefusal(reply) ? "refused" : "unknown", detail };
  }

  protected frame(command: number, body: ArrayLike<number>, context: Uint8Array = NO_CONTEXT): Uint8Array {
    return encodeFrame({ command, session: this.session, context }, body);
  }

  private async exchange(ask: Ask, command: number, body: ArrayLike<number>): Promise<Uint8Array> {
    const frame = await ask(this.frame(command, body), (each) => decodeHeader(each).command === command);
    const { status } = decodeHeader(frame);
    if (status !== 0) throw statusFault(this.target, status, false);
    return frame;
  }
}

/** PCCC on a CIP connection to one DH+ channel of a 1756-DHRIO. Each message names its station. */
export class Dhrio extends EthernetIp {
  private readonly path: Uint8Array;
  /** The connection's serial number, and the requestor. */
  private name: Uint8Array = new Uint8Array();
  private id = 0;
  private sequence = 0;

  constructor(target: EthernetTarget, { slot, channel }: NonNullable<EthernetTarget["dhrio"]>) {
    super(target, 0);
    // Here the channels are instances 1 and 2, and not the ports 2 and 3 that they are in a route.
    this.path = concat(this.route, [
      BACKPLANE,
      slot,
      0x20,
      CLASS.dhPlus,
      0x24,
      channel === "A" ? 1 : 2,
      0x2c,
      1,
    ]);
  }

  override async open(ask: Ask): Promise<void> {
    await super.open(ask);
    await this.forwardOpen(ask);
  }

  /** A refusal to close is no fault, since the module may have dropped the connection already. */
  readonly renew = async (ask: Ask): Promise<void> => {
    await this.request(ask, this.forwardClose());
    await this.forwardOpen(ask);
  };

  override encode(packet: Uint8Array, station: number): Uint8Array {
    this.sequence = (this.sequence + 1) & 0xffff;
    const message = concat([0, 0, station, 0, 0, 0, 0, 0], packet);
    return this.frame(COMMAND.sendUnitData, encodeConnected(this.id, this.sequence, message));
  }

  override farewell(): Uint8Array {
    return concat(this.frame(COMMAND.sendRRData, encodeUnconnected(this.forwardClose())), super.farewell());
  }

  /** Devices differ in the connection id and the station numbers that they answer with, so those are not checked. */
  protected override decodeBody(body: Uint8Array): Incoming {
    return { packet: decodeConnected(body).message.subarray(DH_PLUS_HEADER_BYTES) };
  }

  private async forwardOpen(ask: Ask): Promise<void> {
    const { path, target } = this;
    this.name = concat(randomBytes(2), this.requestor);
    const ids = concat(u32(0), randomBytes(4));
    const terms = concat(TIMEOUT_MULTIPLIER, INTERVAL_AND_SIZE, INTERVAL_AND_SIZE, [CLASS_3_SERVER]);
    const data = [OPEN_TIMEOUT, ids, this.name, terms, [path.length / 2], path];
    const reply = await this.request(
      ask,
      encodeRequest(SERVICE.forwardOpen, CLASS.connectionManager, ...data),
    );
    if (reply.general !== 0) throw new ConnectionFault("dhrio-refused", explainCip(target, reply));
    if (reply.service !== SERVICE.forwardOpen) throw malformedFault(target);
    this.id = new CipReader(reply.data).u32();
    this.sequence = 0;
  }

  private forwardClose(): Uint8Array {
    const data = [OPEN_TIMEOUT, this.name, [this.path.length / 2, 0], this.path];
    return encodeRequest(SERVICE.forwardClose, CLASS.connectionManager, ...data);
  }
}
