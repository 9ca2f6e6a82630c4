import { createTransport, type Transport } from "@kf2/transport";
import type { BridgeConfig } from "../../../config/index.js";
import type { Bridge, Listener } from "../bridge.js";
import type { BridgeClient } from "../client.js";
import { TcpListener } from "../tcp-listener.js";
import { VirtualKf2 } from "./virtual-kf2.js";

type Df1Bridge = Bridge<BridgeConfig & { type: "df1" }>;

/** Opens a virtual KF2, on a TCP port or a serial device. */
export async function listenForDf1(bridge: Df1Bridge): Promise<Listener> {
  const { check = "bcc", path, baudRate, parity } = bridge.config;
  const shared = { bridge, check };
  if (path === undefined) {
    return new TcpListener(bridge, ({ client, host, send }) => {
      const kf2 = new VirtualKf2({ ...shared, client, host, byteMs: 0, send });
      return (bytes) => kf2.receive(bytes);
    }).open();
  }
  const transport = createTransport({ type: "serial", path, baudRate, parity });
  const send = (bytes: Uint8Array): void => transport.write(bytes);
  return serialListener(
    bridge,
    path,
    transport,
    (client) => new VirtualKf2({ ...shared, client, host: path, byteMs: transport.byteMs, send }),
  );
}

/** A cable has one client, which counts as connected for as long as the device is open. */
function serialListener(
  bridge: Bridge,
  path: string,
  transport: Transport,
  serve: (client: BridgeClient) => VirtualKf2,
): Listener {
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
