import { once } from "node:events";
import { createServer, type Socket } from "node:net";
import { expect, onTestFinished, vi } from "vitest";
import { eventually } from "../../../../test/support/eventually.js";
import { createTransport, type TransportConfig, type TransportOptions } from "../../src/index.js";

export const QUICK_RECONNECT = { minDelayMs: 20, maxDelayMs: 200 };

export const bytesOf = (text: string) => Buffer.from(text, "latin1");
export const textOf = (bytes: Uint8Array) => Buffer.from(bytes).toString("latin1");

export function closedAfterTest<T extends { close(): unknown }>(resource: T): T {
  onTestFinished(async () => {
    await resource.close();
  });
  return resource;
}

export function useVirtualTime() {
  vi.useFakeTimers();
  onTestFinished(() => {
    vi.useRealTimers();
  });
}

export const pass = (ms: number) => vi.advanceTimersByTimeAsync(ms);

/** Starts a transport and records what its listener is told. */
export function watch(config: TransportConfig, options?: TransportOptions) {
  const transport = closedAfterTest(createTransport(config, options));
  const watched = {
    transport,
    received: "",
    states: [],
    send: (text: string) => transport.write(bytesOf(text)),
    /** "up", "connecting", "idle", or the code of a fault. */
    get condition() {
      return transport.state.code ?? transport.state.status;
    },
    reaches: (condition: string) => eventually(() => expect(watched.condition).toBe(condition)),
    /** The first report with this code, which may already have passed. */
    async fault(code: string) {
      await eventually(() => expect(watched.states.map((state) => state.code)).toContain(code));
      return watched.states.find((state) => state.code === code);
    },
  };
  transport.start({
    data: (bytes) => {
      watched.received += textOf(bytes);
    },
    state: (state) => watched.states.push(state),
  });
  return watched;
}

/** A far end that records what it gets and says what it is told to. */
export class Peer {
  received = "";
  host = undefined;

  attach(host) {
    this.host = host;
    return {
      write: (bytes) => {
        this.received += textOf(bytes);
      },
      detach: () => {
        if (this.host === host) this.host = undefined;
      },
    };
  }

  send(text: string) {
    this.host?.data(bytesOf(text));
  }

  cut() {
    this.host?.drop();
  }
}

/** A loopback server whose every byte the test decides. */
export async function scriptedServer(onClient: (socket: Socket) => void) {
  const sockets: Socket[] = [];
  const server = createServer({ noDelay: true }, (socket) => {
    sockets.push(socket.on("error", () => {}));
    onClient(socket);
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => {
    for (const socket of sockets) socket.destroy();
    server.close();
  });
  return { host: "127.0.0.1", port: server.address().port };
}
