import type { TcpConfig } from "../config.js";
import type { LineConnection, OpenDevice } from "../connection.js";
import { TransportError } from "../errors.js";
import type { LineSettings } from "../line-settings.js";
import { startsWithNegotiation } from "../rfc2217/telnet.js";
import { ServerSocket } from "./server-socket.js";
import { SilenceTimer } from "./silence-timer.js";

/** A server that is taken accepts and then closes. Nothing is sent, or passed on, until it has had the time to. */
const SETTLE_MS = 100;
/** Bytes sent this soon after hearing from the far end may be an acknowledgment, to which no answer is due. */
const RESPONSE_MS = 1000;

/** A serial server in raw mode: the bytes pass untouched, and there are no control lines. */
export async function openTcp(
  connection: LineConnection,
  settings: LineSettings,
  config: TcpConfig,
): Promise<OpenDevice> {
  const { name } = settings;
  const { silenceTimeoutMs = 15_000 } = config;
  const silence = new SilenceTimer(connection, silenceTimeoutMs, silent(name, silenceTimeoutMs));
  const socket = new ServerSocket(connection, config, name);
  await socket.connect((bytes) => {
    silence.heard();
    if (startsWithNegotiation(socket.greeting)) connection.end(speaksTelnet(name));
    connection.receive(bytes);
  });
  await connection.sleep(SETTLE_MS);
  return {
    write(bytes: Uint8Array): Promise<void> {
      if (silence.quietMs > RESPONSE_MS) silence.expectAnswer(bytes.length * settings.byteMs);
      return socket.write(bytes);
    },
    excuseSilence: () => silence.excuse(),
  };
}

function silent(name: string, timeoutMs: number): TransportError {
  return new TransportError(
    "silence",
    `Silence from ${name} for ${timeoutMs} ms after sending, so the connection was reset. Check the network, the ` +
      "serial cable, the power at the far end, and the baud rate and parity set in the serial server.",
  );
}

function speaksTelnet(name: string): TransportError {
  return new TransportError(
    "telnet-server",
    `${name} speaks Telnet, which would corrupt raw data. Use type rfc2217, or set the server's port to raw TCP.`,
  );
}
