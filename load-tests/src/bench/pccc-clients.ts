// The least that it takes to send PCCC commands to a KF2, a bridge or a controller, several at a time.
import { once } from "node:events";
import { connect, type Socket } from "node:net";
import { encodeFrame, FrameDecoder } from "@kf2/df1-link";

const ACK = encodeFrame({ symbol: "ack" }, "bcc");
const HEADER_BYTES = 24;
/** Where the PCCC part starts in a reply to SendRRData, whose requestor id is 7 bytes long. */
const EIP_REPLY_OFFSET = 51;
const EXECUTE_PCCC = [0x4b, 0x02, 0x20, 0x67, 0x24, 0x01, 0x07, 0, 0, 0, 0, 0, 0];

export interface PcccClient {
  /** Sends a command of CMD 0F, given from FNC on. Resolves to the reply from STS on, without its TNS. Without a station, it has no route. */
  send(station: number | undefined, body: Uint8Array): Promise<number[]>;
  close(): void;
}

const u16 = (value: number): number[] => [value & 0xff, value >> 8];

async function open(port: number): Promise<Socket> {
  const socket = connect({ host: "127.0.0.1", port, noDelay: true }).on("error", () => undefined);
  await once(socket, "connect");
  return socket;
}

/** Numbers the commands, and matches replies to them. A packet here is a message from CMD on. */
function clientOn(
  socket: Socket,
  write: (station: number | undefined, packet: number[]) => void,
): { client: PcccClient; replied(packet: Uint8Array): void } {
  const waiting = new Map<number, (reply: number[]) => void>();
  let tns = 0x1111;
  const send: PcccClient["send"] = (station, body) =>
    new Promise((resolve) => {
      tns = (tns + 1) & 0xffff;
      waiting.set(tns, resolve);
      write(station, [0x0f, 0, ...u16(tns), ...body]);
    });
  return {
    client: { send, close: () => void socket.destroy() },
    replied([, sts = 0, low = 0, high = 0, ...data]) {
      waiting.get(low | (high << 8))?.([sts, ...data]);
      waiting.delete(low | (high << 8));
    },
  };
}

export async function df1Client(port: number): Promise<PcccClient> {
  const socket = await open(port);
  const { client, replied } = clientOn(socket, (station = 0, packet) =>
    socket.write(encodeFrame({ symbol: "packet", message: Uint8Array.of(station, 0, ...packet) }, "bcc")),
  );
  const decoder = new FrameDecoder({ duplex: "full", check: "bcc" }, (frame) => {
    if (frame.symbol !== "packet") return;
    socket.write(ACK);
    replied(frame.message.subarray(2));
  });
  socket.on("data", (bytes: Buffer) => decoder.push(bytes));
  return client;
}

export async function ethernetIpClient(port: number): Promise<PcccClient> {
  const socket = await open(port);
  const frame = (command: number, session: Uint8Array, body: number[]): Uint8Array =>
    Uint8Array.of(command, 0, ...u16(body.length), ...session, ...new Uint8Array(16), ...body);
  socket.write(frame(0x65, new Uint8Array(4), [1, 0, 0, 0]));
  const session = ((await once(socket, "data"))[0] as Buffer).subarray(4, 8);
  const { client, replied } = clientOn(socket, (station, packet) => {
    const inner = [...EXECUTE_PCCC, ...packet];
    const padding = inner.length % 2 ? [0] : [];
    const routed =
      station === undefined
        ? inner
        : [
            0x52,
            0x02,
            0x20,
            0x06,
            0x24,
            0x01,
            0x0a,
            0x0a,
            ...u16(inner.length),
            ...inner,
            ...padding,
            1,
            0,
            2,
            station,
          ];
    socket.write(
      frame(0x6f, session, [0, 0, 0, 0, 0, 0, 2, 0, 0, 0, 0, 0, 0xb2, 0, ...u16(routed.length), ...routed]),
    );
  });
  let unread = Buffer.alloc(0);
  socket.on("data", (bytes: Buffer) => {
    unread = Buffer.concat([unread, bytes]);
    while (unread.length >= HEADER_BYTES && unread.length >= HEADER_BYTES + unread.readUInt16LE(2)) {
      const end = HEADER_BYTES + unread.readUInt16LE(2);
      replied(unread.subarray(EIP_REPLY_OFFSET, end));
      unread = unread.subarray(end);
    }
  });
  return client;
}
