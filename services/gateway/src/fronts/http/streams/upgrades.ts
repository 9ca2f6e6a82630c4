import { EventEmitter } from "node:events";
import type { IncomingMessage, Server } from "node:http";
import type { Socket } from "node:net";
import { TLSSocket } from "node:tls";
import websocket from "@fastify/websocket";
import type { FastifyInstance } from "fastify";
import { SUBPROTOCOL } from "../access/keys.js";
import { StreamClients } from "./clients.js";
import { MAX_MESSAGE_BYTES } from "./limits.js";

const HANDSHAKE_MS = 2000;

/** Call this before adding any hook that may refuse a request, because the plugin closes only the refused upgrades that it saw. */
export async function acceptUpgrades(app: FastifyInstance): Promise<StreamClients> {
  const clients = new StreamClients(app.log);
  const webSocketUpgrades = new EventEmitter();
  await app.register(websocket, {
    options: {
      server: webSocketUpgrades as Server,
      clientTracking: false,
      maxPayload: MAX_MESSAGE_BYTES,
      // Each socket delivers one message in a turn of the event loop, so that a flood cannot hold up the lines.
      allowSynchronousEvents: false,
      // By default ws echoes the first subprotocol offered, which could be the API key.
      handleProtocols: (offered) => offered.has(SUBPROTOCOL) && SUBPROTOCOL,
    },
    errorHandler(error, socket, request) {
      // For a fault of the client's, ws is already closing with the proper code.
      if (socket.readyState !== socket.OPEN) return;
      request.log.error({ err: error }, "Unexpected error in a stream.");
      socket.terminate();
    },
    preClose: async () => clients.close(),
  });
  app.server.on("upgrade", (request: IncomingMessage, socket: Socket, head: Buffer) => {
    if (request.headers.upgrade?.toLowerCase() !== "websocket")
      return serveWithoutUpgrade(app.server, request, head);
    // A malformed URL is refused before any hook runs. A successful upgrade lifts this limit.
    socket.setTimeout(HANDSHAKE_MS, () => socket.destroy());
    webSocketUpgrades.emit("upgrade", request, socket, head);
  });
  return clients;
}

/**
 * Java's HttpClient and `curl --http2` offer an upgrade to HTTP/2 with ordinary requests. Node 20 takes every
 * such request away from the HTTP server once anyone listens for upgrades, so it is handed back without the offer.
 */
function serveWithoutUpgrade(server: Server, request: IncomingMessage, head: Buffer): void {
  const { method, url, httpVersion, headersDistinct, socket } = request;
  const headers = Object.entries(headersDistinct)
    .filter(([name]) => name !== "upgrade")
    .flatMap(([name, values = []]) => values.map((value) => `${name}: ${value}\r\n`));
  const text = `${method} ${url} HTTP/${httpVersion}\r\n${headers.join("")}\r\n`;
  socket.unshift(Buffer.concat([Buffer.from(text, "latin1"), head]));
  server.emit(socket instanceof TLSSocket ? "secureConnection" : "connection", socket);
}
