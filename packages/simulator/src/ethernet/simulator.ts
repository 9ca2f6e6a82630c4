import { once } from "node:events";
import { type AddressInfo, createServer, type Server } from "node:net";
import {
  CSP,
  concat,
  connectionFailure,
  cspFrameLength,
  decodeCsp,
  encodeCsp,
  failure,
  Session,
} from "@kf2/ethernet-ip";
import { decodeMessage, encodeMessage, replyTo } from "@kf2/pccc-commands";
import { type Execution, SimulatedPlant, type StationCondition } from "../kf2/plant.js";
import type { Direction, Interceptor } from "../line/cable.js";
import type { Attachment, Host } from "../line/far-end.js";
import { LineFaults } from "../line/faults.js";
import type { ListenOptions, TcpListener } from "../line/tcp-server.js";
import type { SimulatedStation } from "../station.js";
import { Timers } from "../timers.js";
import { follow, identityOf, type Layout } from "./chassis.js";

export interface EthernetSimulatorOptions extends Layout {
  /** The one controller, or with `dhrio` the stations on DH+. */
  readonly stations: readonly SimulatedStation[];
  /** The default is ethernet-ip. */
  readonly type?: "ethernet-ip" | "csp" | undefined;
  /** The product name that it reports. The default is that of an SLC 5/05, or of a 1756-ENBT. */
  readonly name?: string | undefined;
  /** From a command's arrival to its reply. */
  readonly latencyMs?: number | undefined;
  /** Further sockets are closed at once. The default is 16. */
  readonly maxSockets?: number | undefined;
}

const STS_NO_ACK = 0x02;
/** DST and SRC, which do not cross Ethernet. */
const ADDRESS_BYTES = 2;
/** A socket that has this much waiting, in either direction, is cut off. */
const MAX_WAITING = { chunks: 1000, bytes: 64 * 1024 };

/** A controller on Ethernet, or a ControlLogix chassis with a DH+ network behind its DHRIO. */
export class EthernetSimulator {
  /** Sees each PCCC message, with the station's number as its DST or SRC. */
  interceptMessage: Interceptor | undefined;
  /** Sees what each socket brings, and each frame that is sent. */
  interceptBytes: Interceptor | undefined;
  onExecute: ((execution: Execution) => void) | undefined;
  /** While this is set, every unconnected request is answered with this CIP error. */
  cipError: { readonly general: number } | { readonly extra: number } | undefined;
  /** How many sockets have been opened, counting those that were turned away. */
  socketsOpened = 0;
  private readonly plant: SimulatedPlant;
  private readonly timers = new Timers();
  /** Each open socket, with what waits in it while the network is stalled. */
  private readonly hosts = new Map<Host, (() => void)[]>();
  private readonly servers: Server[] = [];
  private isStalled = false;
  private lastId = 0;

  constructor(private readonly options: EthernetSimulatorOptions) {
    this.plant = new SimulatedPlant(options.latencyMs ?? 0, new LineFaults(1), (execution) =>
      this.onExecute?.(execution),
    );
  }

  /** The last thousand commands that reached a station, oldest first. `onExecute` sees them all. */
  get executions(): readonly Execution[] {
    return this.plant.executions;
  }

  /** An absent station gets STS 02, and a silent one no reply. */
  setStation(station: number, condition: Partial<StationCondition>): void {
    this.plant.setCondition(station, condition);
  }

  /** Pulls the cable, or puts it back. As in TCP, what was sent meanwhile arrives then, unless its socket was reset. */
  setStalled(isStalled: boolean): void {
    this.isStalled = isStalled;
    if (!isStalled) for (const held of this.hosts.values()) for (const deliver of held.splice(0)) deliver();
  }

  /** Resets every socket. */
  disconnect(): void {
    for (const host of [...this.hosts.keys()]) this.drop(host);
  }

  /** Opens a socket in this process. `detach` resets it, and `end` closes it once its bytes have been delivered. */
  attach(host: Host): Attachment & { end(): void } {
    const held: (() => void)[] = [];
    const inTurn = (action: () => void): void => {
      if (!this.hosts.has(host)) return;
      if (!this.isStalled) action();
      else if (held.push(() => inTurn(action)) > MAX_WAITING.chunks) this.drop(host);
    };
    const carry = (bytes: Uint8Array, direction: Direction, deliver: (bytes: Uint8Array) => void): void => {
      const passed = this.interceptBytes ? this.interceptBytes(bytes, direction) : bytes;
      if (passed) inTurn(() => deliver(passed));
    };
    const send = (frame: Uint8Array): void => carry(frame, "to-host", (bytes) => host.data(bytes));
    const receive =
      this.options.type === "csp" ? this.serveCsp(send, host) : this.serveEthernetIp(send, host);
    this.socketsOpened++;
    if (this.hosts.size < (this.options.maxSockets ?? 16)) this.hosts.set(host, held);
    else this.timers.after(0, () => host.drop());
    return {
      write: (bytes) => carry(bytes, "from-host", receive),
      end: () => inTurn(() => this.drop(host)),
      detach: () => void this.hosts.delete(host),
    };
  }

  async listen({ host = "127.0.0.1", port = 0 }: ListenOptions = {}): Promise<TcpListener> {
    const server = createServer({ noDelay: true, allowHalfOpen: true }, (socket) => {
      const { write, end, detach } = this.attach({
        data: (bytes) => (socket.writableLength < MAX_WAITING.bytes ? socket.write(bytes) : socket.destroy()),
        drop: () => socket.destroy(),
      });
      // Node may report a reset that follows data as an ordinary end. Writing then fails, which tells them apart.
      const confirmEnd = (): void => void socket.write(new Uint8Array(), (error) => error || end());
      socket.on("data", write).on("end", confirmEnd).on("error", detach).on("close", detach);
    });
    await once(server.listen(port, host), "listening");
    this.servers.push(server);
    const { address, port: bound } = server.address() as AddressInfo;
    return { host: address, port: bound, close: () => this.close() };
  }

  /** Stops every timer, socket and server. It may listen again afterward. */
  async close(): Promise<void> {
    const closing = this.servers.splice(0).map((server) => once(server.close(), "close"));
    this.disconnect();
    await Promise.all(closing);
    this.timers.clear();
  }

  private drop(host: Host): void {
    if (this.hosts.delete(host)) host.drop();
  }

  private serveEthernetIp(send: (frame: Uint8Array) => void, host: Host): (bytes: Uint8Array) => void {
    const { dhrio, route, name } = this.options;
    const session = new Session({
      identity:
        dhrio || route
          ? identityOf(name ?? "1756-ENBT/A", "adapter")
          : identityOf(name ?? "1747-L552/C", "plc"),
      address: { ipv4: [0, 0, 0, 0], port: 0 },
      newId: () => ++this.lastId,
      send,
      end: () => this.drop(host),
      screen: (message) => {
        const { cipError } = this;
        if (!cipError) return follow(this.options, message);
        const [service = 0] = message;
        return {
          reply:
            "extra" in cipError
              ? connectionFailure(service, cipError.extra)
              : failure(service, cipError.general),
        };
      },
      execute: ({ node, packet }) => new Promise((resolve) => this.execute(packet, node, resolve)),
    });
    return (bytes) => void session.receive(bytes);
  }

  private serveCsp(send: (frame: Uint8Array) => void, host: Host): (bytes: Uint8Array) => void {
    const id = ++this.lastId;
    let unread: Uint8Array = new Uint8Array();
    return (bytes) => {
      unread = concat(unread, bytes);
      for (let end = cspFrameLength(unread); end && end <= unread.length; end = cspFrameLength(unread)) {
        const { type, id: given, packet } = decodeCsp(unread.subarray(0, end));
        unread = unread.subarray(end);
        if (type === CSP.connect) send(encodeCsp({ type: CSP.connected, id }));
        else if (type !== CSP.command || given !== id || packet.length < 4) this.drop(host);
        else
          this.execute(packet, undefined, (reply) => send(encodeCsp({ type: CSP.reply, id, packet: reply })));
      }
      // Every frame from a client starts with 01.
      if ((unread[0] ?? 1) !== 1) this.drop(host);
    };
  }

  private execute(packet: Uint8Array, node: number | undefined, answer: (packet: Uint8Array) => void): void {
    const { stations } = this.options;
    const intercept = this.interceptMessage ?? ((bytes: Uint8Array) => bytes);
    const number = node ?? stations[0]?.number ?? 0;
    const bytes = intercept(concat([number, 0], packet), "from-host");
    if (!bytes) return;
    const command = decodeMessage(bytes);
    const station = stations.find((each) => each.number === number);
    const { presence, latencyMs } = this.plant.condition(number);
    const isThere = station && presence !== "absent";
    const reply = isThere
      ? this.plant.execute(station, command).reply
      : encodeMessage(replyTo(command, STS_NO_ACK));
    this.timers.after(latencyMs, () => {
      const passed = reply && (this.interceptMessage ? this.interceptMessage(reply, "to-host") : reply);
      if (passed) answer(passed.subarray(ADDRESS_BYTES));
    });
  }
}
