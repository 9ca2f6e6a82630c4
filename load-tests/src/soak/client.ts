import { Client as Gateway, type Route } from "@kf2/client";
import type { GatewayProcess } from "../support/gateway-process.js";
import type { History } from "./history.js";
import { KEYS } from "./keys.js";

/** Longer than the default timeouts, a stopped process and a stalled disk add up to. */
export const HANG_MS = 90_000;
/** For what takes several steps, each with a timeout of its own. */
export const STEPS_HANG_MS = 2 * HANG_MS;
/** Success, and the failures that a bad line or a refusing station explains. */
const EXPECTED_STATUSES = [200, 202, 422, 502, 503, 504];
/** The statuses that a disturbance explains. */
const EXCUSES: Readonly<Record<number, string[]>> = {
  403: ["reloads that forbid writes"],
  429: ["rate limits"],
};

const WATCH_MS = 5;
const LEFT = Symbol("The caller has left.");

export interface Request extends Route {
  readonly idempotencyKey?: string | undefined;
  /** Another API key than the usual one. */
  readonly key?: string;
  /** The caller hangs up after this long. */
  readonly patienceMs?: number | undefined;
  /** The caller hangs up as soon as this holds. */
  readonly leavesIf?: (() => boolean) | undefined;
  /** It is a recipe or a guarded read. */
  readonly hasSteps?: boolean;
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
 * answers as they come, and also writes without an Idempotency-Key, because what is on trial is the gateway's own word.
 */
export class Client {
  constructor(
    private readonly gateway: GatewayProcess,
    private readonly history: History,
  ) {}

  /** Undefined if no answer came. */
  async send<Body>(options: Request): Promise<Response<Body> | undefined> {
    const { method, path, idempotencyKey, patienceMs, leavesIf, mayGet, key = KEYS.actors.key } = options;
    const { history } = this;
    // Once killed, its port may go to another program.
    const { url } = this.gateway;
    if (!url) return undefined;
    const [kills, askedAt] = [history.kills, performance.now()];
    const hangMs = options.hasSteps ? STEPS_HANG_MS : HANG_MS;
    const patience = new AbortController();
    const timer = setTimeout(() => patience.abort(), patienceMs ?? hangMs);
    const watch = leavesIf && setInterval(() => leavesIf() && patience.abort(LEFT), WATCH_MS);
    try {
      const { http } = new Gateway({ url, key });
      const { status, headers, bytes } = await http.exchange(options, {
        idempotencyKey,
        signal: patience.signal,
      });
      const text = new TextDecoder().decode(bytes);
      const isExpected = EXPECTED_STATUSES.includes(status) || status === mayGet;
      if (!isExpected && !history.wasDisturbed(EXCUSES[status] ?? [], askedAt))
        history.surprises.push(`${method} ${path}: ${text}`);
      return { status, body: JSON.parse(text), isReplay: headers.has("idempotent-replayed") };
    } catch (error) {
      if (!patience.signal.aborted) {
        if (history.kills === kills) history.surprises.push(`${method} ${path}: ${error}`);
      } else if (patienceMs === undefined && patience.signal.reason !== LEFT) {
        history.hangs.push(`${method} ${path} had no answer in ${hangMs} ms.`);
      }
      return undefined;
    } finally {
      clearTimeout(timer);
      clearInterval(watch);
    }
  }
}
