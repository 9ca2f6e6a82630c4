// The one place where browsers and Node differ: Node 20 has no WebSocket, and a browser's hides its errors.
import { type GatewayError, NoAnswerError, noAnswer, ProblemError, refusal } from "../errors.js";
import type { Http } from "../http.js";

export interface PlatformHandlers {
  onOpen(): void;
  onText(text: string): void;
  /** It could not be opened. */
  onFailure(error: GatewayError): void;
  onClose(reason: string): void;
}

export interface PlatformSocket {
  send(text: string): void;
  /** Does not wait for the far end, which may be gone. */
  drop(): void;
}

interface BrowserSocket {
  readonly OPEN: number;
  readonly readyState: number;
  onopen(): void;
  onmessage(event: { data: string }): void;
  onclose(event: { reason: string }): void;
  send(text: string): void;
  close(): void;
}

const platform = globalThis as unknown as {
  process?: { versions?: { node?: string } };
  WebSocket: new (url: string, protocols: string[]) => BrowserSocket;
};

const MAX_REFUSAL_LENGTH = 65_536;

export function openPlatformSocket(
  http: Http,
  httpUrl: string,
  handlers: PlatformHandlers,
): Promise<PlatformSocket> {
  const open = platform.process?.versions?.node ? openInNode : openInBrowser;
  return open(
    http,
    httpUrl.replace(/^http(s?)/i, (_, s) => `ws${s.toLowerCase()}`),
    handlers,
  );
}

async function openInNode(http: Http, url: string, handlers: PlatformHandlers): Promise<PlatformSocket> {
  const { WebSocket } = await import("ws");
  const socket = new WebSocket(url, { headers: http.headers })
    .on("open", handlers.onOpen)
    .on("message", (data) => handlers.onText(data.toString()))
    .on("error", (error) => handlers.onFailure(noAnswer(http.url, error)))
    .on("close", (_, reason) => handlers.onClose(reason.toString()))
    .on("unexpected-response", (_, response) => {
      let body = "";
      response
        .setEncoding("utf8")
        .on("data", (text: string) => {
          body = (body + text).slice(0, MAX_REFUSAL_LENGTH);
        })
        .on("error", (error) => handlers.onFailure(noAnswer(http.url, error)))
        .on("end", () => handlers.onFailure(refusal(http.url, response.statusCode ?? 0, body)));
    });
  return { send: (text) => socket.send(text), drop: () => socket.terminate() };
}

async function openInBrowser(http: Http, url: string, handlers: PlatformHandlers): Promise<PlatformSocket> {
  // A browser cannot send a header with the upgrade, so the key travels as a subprotocol.
  const key = btoa(http.key ?? "")
    .replaceAll("+", "-")
    .replaceAll("/", "_")
    .replaceAll("=", "");
  const socket = new platform.WebSocket(url, key ? ["kf2", `kf2.key.${key}`] : []);
  socket.onmessage = ({ data }) => handlers.onText(data);
  socket.onclose = () => void whyRefused(http).then(handlers.onFailure);
  socket.onopen = () => {
    socket.onclose = ({ reason }) => handlers.onClose(reason);
    handlers.onOpen();
  };
  return {
    send(text) {
      // A socket begins to close before it says so, and the browser logs an error for what is sent meanwhile.
      if (socket.readyState === socket.OPEN) socket.send(text);
    },
    drop() {
      socket.onclose = () => undefined;
      socket.close();
    },
  };
}

/** A browser does not say why an upgrade failed. An ordinary request shows whether the key is at fault. */
async function whyRefused(http: Http): Promise<GatewayError> {
  const error = await http.get("/v1/session", {}, { timeoutMs: 2000 }).catch((failure) => failure);
  if (error instanceof ProblemError || error instanceof NoAnswerError) return error;
  const fix = "Check the port's name, and that any proxy on the way passes WebSocket upgrades.";
  return new NoAnswerError(`The gateway at ${http.url} answers, but its stream does not open. ${fix}`, false);
}
