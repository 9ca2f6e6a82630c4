import { createHash, randomInt } from "node:crypto";
import { isIPv4 } from "node:net";
import { type Identity, type PcccRequest, Session } from "@kf2/ethernet-ip";
import { decodeMessage, encodeMessage, REPLY_BIT } from "@kf2/pccc-commands";
import type { BridgeConfig } from "../../../config/index.js";
import { Problem } from "../../../core/problem.js";
import { VERSION } from "../../../core/version.js";
import type { Bridge, Listener } from "../bridge.js";
import type { BridgeClient } from "../client.js";
import { type ClientSocket, TcpListener } from "../tcp-listener.js";

type EipBridge = Bridge<BridgeConfig & { type: "ethernet-ip" }>;

/** A frame that has begun has this long to arrive whole. */
const FRAME_MS = 10_000;
/** No vendor has this id. We have none of our own, and do not pass for another vendor's product. */
const NO_VENDOR = 0;
const DEVICE_TYPE = { adapter: 0x0c, plc: 0x0e };
const HIGHEST_ID = 0xffff_ffff;
/** DST and SRC, which EtherNet/IP leaves out of a message. */
const ADDRESS_BYTES = 2;

/** Serves PCCC over EtherNet/IP on a TCP port. */
export function listenForEthernetIp(bridge: EipBridge): Promise<Listener> {
  const identity = identityOf(bridge);
  // A random start keeps a client from mistaking an id from before a restart for a live one.
  let lastId = randomInt(HIGHEST_ID);
  const newId = (): number => {
    lastId = (lastId % HIGHEST_ID) + 1;
    return lastId;
  };
  return new TcpListener(bridge, (connection) => serve(bridge, connection, identity, newId)).open();
}

function identityOf({ port, config }: EipBridge): Identity {
  const [major = 0, minor = 0] = VERSION.split(".").map(Number);
  return {
    vendor: NO_VENDOR,
    deviceType: config.station === undefined ? DEVICE_TYPE.adapter : DEVICE_TYPE.plc,
    productCode: 1,
    // CIP's revisions start at 1.1.
    revision: [major + 1, minor + 1],
    serial: createHash("sha256").update(`${port.name}/${config.name}`).digest().readUInt32LE(),
    name: `kf2-gateway ${config.name}`,
  };
}

function serve(
  bridge: EipBridge,
  { client, local, send, end }: ClientSocket,
  identity: Identity,
  newId: () => number,
): (bytes: Uint8Array) => void {
  const ipv4 = isIPv4(local.address) ? local.address.split(".").map(Number) : [0, 0, 0, 0];
  const session = new Session({
    identity,
    address: { ipv4, port: local.port },
    newId,
    send,
    end: (fault) => end(fault === undefined ? undefined : String(fault)),
    execute: executorFor(bridge, client),
  });
  let stall: NodeJS.Timeout | undefined;
  client.signal.addEventListener("abort", () => clearTimeout(stall));
  return (bytes) => {
    if (session.receive(bytes) > 0) stall = void clearTimeout(stall);
    if (session.isInFrame) stall ??= setTimeout(() => end("it stopped in the middle of a frame"), FRAME_MS);
  };
}

function executorFor(
  { port, config }: EipBridge,
  client: BridgeClient,
): (request: PcccRequest) => Promise<Uint8Array> {
  return async ({ node, isRemote, packet, timeoutMs, signal }) => {
    const dst = node ?? (config.station === undefined ? undefined : port.findStation(config.station)?.number);
    const command = decodeMessage(Uint8Array.from([dst ?? 0, 0, ...packet]));
    const fault = faultOf(command.cmd, dst, isRemote);
    const reply = fault
      ? client.refuse(command, new Problem("not-allowed", fault))
      : (await client.relay(command, { timeoutMs, signal })).reply;
    return encodeMessage(reply).subarray(ADDRESS_BYTES);
  };
}

function faultOf(cmd: number, dst: number | undefined, isRemote = false): string | undefined {
  if (cmd & REPLY_BIT) return "It is a reply, and not a command.";
  if (isRemote) return "It is for another DH+ link. Set the client's link id to 0.";
  if (dst !== undefined) return undefined;
  return "It names no node, and the bridge has no `station`. Give the client a DH+ route, or set the bridge's `station`.";
}
