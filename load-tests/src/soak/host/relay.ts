import { once } from "node:events";
import { type AddressInfo, connect, createServer, type Socket } from "node:net";

export interface Relay {
  readonly port: number;
  /** Breaks its connections, with whatever is in flight, and turns new ones away until this is undone. */
  setOutage(isOut: boolean): void;
  close(): void;
}

/** Passes connections on to the loopback port of a URL, which may change, and is empty while nothing listens. */
export async function startRelay(urlOf: () => string): Promise<Relay> {
  const sockets = new Set<Socket>();
  let isCut = false;
  const relay = createServer({ noDelay: true }, (near) => {
    if (isCut || !urlOf()) return void near.destroy();
    const far = connect({ host: "127.0.0.1", port: Number(new URL(urlOf()).port), noDelay: true });
    for (const [from, to] of [
      [near, far],
      [far, near],
    ] as const) {
      sockets.add(from);
      from.on("error", () => undefined).pipe(to);
      from.on("close", () => {
        sockets.delete(from);
        to.destroy();
      });
    }
  });
  await once(relay.listen(0, "127.0.0.1"), "listening");
  const setOutage = (isOut: boolean): void => {
    isCut = isOut;
    if (isOut) for (const socket of sockets) socket.destroy();
  };
  return {
    port: (relay.address() as AddressInfo).port,
    setOutage,
    close() {
      setOutage(true);
      relay.close();
    },
  };
}
