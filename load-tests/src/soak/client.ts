import { Agent, type IncomingMessage, request } from "node:http";
import type { GatewayProcess } from "../support/gateway-process.js";
import type { History } from "./history.js";

/** Longer than the default timeouts, a stopped process and a stalled disk add up to. */
export const HANG_MS = 90_000;
/** Success, and the failures that a bad line or a refusing station explains. */
const EXPECTED_STATUSES = [200, 202, 422, 502, 503, 504];
/** The statuses that a disturbance explains. */
const EXCUSES: Readonly<Record<number, string[]>> = {
  403: ["reloads that forbid writes"],
  429: ["rate limits"],
};

export interface Request {
  readonly method: string;
  readonly path: string;
  readonly body?: object;
  readonly idempotencyKey?: string | undefined;
  /** The caller hangs up after this long. */
  readonly patienceMs?: number | undefined;
  /** A further status that is no surprise. */
  readonly mayGet?: number;
}

export interface Response<Body> {
  readonly status: number;
  readonly body: Body;
  readonly isReplay: boolean;
}

/**
 * Calls whichever gateway process is running, and records hangs and answers that should not be. It takes the
 * answers as they come, and also writes without a key, because what is on trial is the gateway's own word.
 * It uses node:http because a call of fetch costs more than the gateway spends on answering it.
 */
export class Client {
  /** It drops an idle connection long before the gateway would, so that no request meets a closing one. */
  private readonly agent = new Agent({ keepAlive: true, timeout: 10_000 });

  constructor(
    private readonly gateway: GatewayProcess,
    private readonly history: History,
  ) {}

  /** Undefined if no answer came. */
  async send<Body>(options: Request): Promise<Response<Body> | undefined> {
    const { method, path, patienceMs, mayGet } = options;
    const { history } = this;
    // Once killed, its port may go to another program.
    const { url } = this.gateway;
    if (!url) return undefined;
    const [kills, askedAt] = [history.kills, performance.now()];
    try {
      const answer = await this.exchange(url, options);
      if (!answer) {
        if (patienceMs === undefined) history.hangs.push(`${method} ${path} had no answer in ${HANG_MS} ms.`);
        return undefined;
      }
      const { statusCode: status = 0, headers } = answer.message;
      const isExpected = EXPECTED_STATUSES.includes(status) || status === mayGet;
      if (!isExpected && !history.wasDisturbed(EXCUSES[status] ?? [], askedAt))
        history.surprises.push(`${method} ${path}: ${answer.text}`);
      return { status, body: JSON.parse(answer.text), isReplay: "idempotent-replayed" in headers };
    } catch (error) {
      if (history.kills === kills) history.surprises.push(`${method} ${path}: ${error}`);
      return undefined;
    }
  }

  close(): void {
    this.agent.destroy();
  }

  /** Undefined if the caller's patience ran out. */
  private exchange(
    url: string,
    { method, path, body, idempotencyKey, patienceMs = HANG_MS }: Request,
  ): Promise<{ message: IncomingMessage; text: string } | undefined> {
    const headers = {
      ...(body && { "content-type": "application/json" }),
      ...(idempotencyKey && { "idempotency-key": idempotencyKey }),
    };
    const port = Number(url.slice(url.lastIndexOf(":") + 1));
    return new Promise((resolve, reject) => {
      const outgoing = request(
        { host: "127.0.0.1", port, method, path, headers, agent: this.agent },
        (message) => {
          let text = "";
          message.setEncoding("utf8").on("data", (chunk: string) => {
            text += chunk;
          });
          message.on("end", () => resolve({ message, text })).on("error", reject);
        },
      );
      const timer = setTimeout(() => {
        resolve(undefined);
        outgoing.destroy();
      }, patienceMs);
      outgoing.on("error", reject).on("close", () => clearTimeout(timer));
      outgoing.end(body && JSON.stringify(body));
    });
  }
}
