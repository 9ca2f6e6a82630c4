// A client's end of a bridge, written without the gateway's own link so that it can misbehave.
import { once } from "node:events";
import { connect, type Socket } from "node:net";
import { encodeFrame, FrameDecoder } from "@kf2/df1-link";
import { decodeMessage, encodeMessage, type Message } from "@kf2/pccc-commands";

export type BridgeType = "df1" | "ethernet-ip";

const ACK = encodeFrame({ symbol: "ack" }, "bcc");
const EIP = { registerSession: 0x65, sendRrData: 0x6f, headerBytes: 24, replyOffset: 51 };
const EXECUTE_PCCC = [0x4b, 0x02, 0x20, 0x67, 0x24, 0x01, 0x07, 0, 0, 0, 0, 0, 0];
/** To the connection manager, with a timeout of 4 s. */
const UNCONNECTED_SEND = [0x52, 0x02, 0x20, 0x06, 0x24, 0x01, 0x0a, 0x04];

const u16 = (value: number): number[] => [value & 0xff, value >> 8];

export class BridgeConnection {
  /** While set, it neither takes nor acknowledges replies, as if they were lost on the way. */
  isDeaf = false;
  private session: Uint8Array = new Uint8Array(4);
  /** Those who wait for a reply, by transaction number. */
  private readonly waiting = new Map<number, (reply: Message | undefined) => void>();

  private constructor(
    private readonly type: BridgeType,
    private readonly socket: Socket,
  ) {
    socket
      .on("error", () => undefined)
      .on("close", () => {
        for (const resolve of this.waiting.values()) resolve(undefined);
      });
  }

  /** Undefined if the bridge is not there. */
  static async open(type: BridgeType, port: number): Promise<BridgeConnection | undefined> {
    const connection = new BridgeConnection(type, connect({ host: "127.0.0.1", port, noDelay: true }));
    const closed = new Promise((resolve) => connection.socket.once("close", resolve));
    const opened = type === "df1" ? connection.startDf1() : connection.startEthernetIp();
    await Promise.race([opened.catch(() => closed), closed]);
    return connection.isOpen ? connection : undefined;
  }

  get isOpen(): boolean {
    return !this.socket.destroyed;
  }

  /** Resolves to the reply. After `patienceMs` it hangs up; without a connection it resolves to undefined. */
  async send(command: Message, patienceMs: number, copies = 1): Promise<Message | undefined> {
    if (!this.isOpen) return undefined;
    const bytes =
      this.type === "df1"
        ? encodeFrame({ symbol: "packet", message: encodeMessage(command) }, "bcc")
        : this.routed(command);
    const timer = setTimeout(() => this.close(), patienceMs);
    const reply = await new Promise<Message | undefined>((resolve) => {
      this.waiting.set(command.tns, resolve);
      for (let copy = 0; copy < copies; copy++) this.socket.write(bytes);
    });
    clearTimeout(timer);
    this.waiting.delete(command.tns);
    return reply;
  }

  close(): void {
    this.socket.destroy();
  }

  private replied(reply: Message): void {
    this.waiting.get(reply.tns)?.(reply);
  }

  private async startDf1(): Promise<void> {
    const decoder = new FrameDecoder({ duplex: "full", check: "bcc" }, (frame) => {
      if (frame.symbol !== "packet" || this.isDeaf) return;
      this.socket.write(ACK);
      this.replied(decodeMessage(frame.message));
    });
    await once(
      this.socket.on("data", (bytes: Buffer) => decoder.push(bytes)),
      "connect",
    );
  }

  private async startEthernetIp(): Promise<void> {
    this.socket.write(this.encapsulated(EIP.registerSession, [1, 0, 0, 0]));
    const [registered] = await once(this.socket, "data");
    this.session = registered.subarray(4, 8);
    let unread = Buffer.alloc(0);
    this.socket.on("data", (bytes: Buffer) => {
      unread = Buffer.concat([unread, bytes]);
      while (unread.length >= EIP.headerBytes && unread.length >= EIP.headerBytes + unread.readUInt16LE(2)) {
        const end = EIP.headerBytes + unread.readUInt16LE(2);
        this.replied(decodeMessage(Uint8Array.of(0, 0, ...unread.subarray(EIP.replyOffset, end))));
        unread = unread.subarray(end);
      }
    });
  }

  /** As through a DHRIO, whose route names the station. */
  private routed(command: Message): Uint8Array {
    const inner = [...EXECUTE_PCCC, ...encodeMessage(command).subarray(2)];
    const padding = inner.length % 2 ? [0] : [];
    const request = [...UNCONNECTED_SEND, ...u16(inner.length), ...inner, ...padding, 1, 0, 2, command.dst];
    const items = [2, 0, 0, 0, 0, 0, 0xb2, 0, ...u16(request.length), ...request];
    return this.encapsulated(EIP.sendRrData, [0, 0, 0, 0, 0, 0, ...items]);
  }

  private encapsulated(command: number, body: number[]): Uint8Array {
    return Uint8Array.of(command, 0, ...u16(body.length), ...this.session, ...new Uint8Array(16), ...body);
  }
}
