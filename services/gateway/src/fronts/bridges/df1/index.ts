import { createTransport, type Transport } from "@kf2/transport";
import type { BridgeConfig } from "../../../config/index.js";
import type { Bridge, Door } from "../bridge.js";
import type { BridgeClient } from "../client.js";
import { TcpDoor } from "../tcp-listener.js";
import { Retransmissions } from "./retransmissions.js";
import { VirtualKf2 } from "./virtual-kf2.js";

type Df1Bridge = Bridge<BridgeConfig & { type: "df1" }>;

/** They outlive a bridge, because a reload that reopens it cuts off its clients, who then send their packets again. */
const retransmissionsByPort = new WeakMap<Bridge["port"], Retransmissions>();

function retransmissionsOf(port: Bridge["port"]): Retransmissions {
  const retransmissions = retransmissionsByPort.get(port) ?? new Retransmissions();
  retransmissionsByPort.set(port, retransmissions);
  return retransmissions;
}

/** Opens a virtual KF2, on a TCP port or a serial device. */
export async function openDoor(bridge: Df1Bridge): Promise<Door> {
  const { check = "bcc", path, baudRate, parity } = bridge.config;
  const shared = { bridge, check, retransmissions: retransmissionsOf(bridge.port) };
  if (path === undefined) {
    return new TcpDoor(bridge, ({ client, host, send }) => {
      const kf2 = new VirtualKf2({ ...shared, client, host, byteMs: 0, send });
      return (bytes) => kf2.receive(bytes);
    }).open();
  }
  const transport = createTransport({ type: "serial", path, baudRate, parity });
  const send = (bytes: Uint8Array): void => transport.write(bytes);
  return serialDoor(
    bridge,
    path,
    transport,
    (client) => new VirtualKf2({ ...shared, client, host: path, byteMs: transport.byteMs, send }),
  );
}

/** A cable has one client, which counts as connected for as long as the device is open. */
function serialDoor(
  bridge: Bridge,
  path: string,
  transport: Transport,
  serve: (client: BridgeClient) => VirtualKf2,
): Door {
  let session: { client: BridgeClient; kf2: VirtualKf2 } | undefined;
  transport.start({
    data: (bytes) => session?.kf2.receive(bytes),
    state(state) {
      session?.client.leave();
      const client = state.status === "up" ? bridge.admit(path) : undefined;
      session = client && { client, kf2: serve(client) };
      if (state.status === "down") bridge.warnOnce(state.detail);
    },
  });
  return {
    place: path,
    get fault() {
      return transport.state.status === "up" ? undefined : transport.state.detail;
    },
    close: () => transport.close(),
  };
}
