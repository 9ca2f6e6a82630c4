import type { Stage } from "./actors/actor.js";
import { ONE_PACKET_WORDS } from "./actors/writer.js";
import { HANG_MS } from "./client.js";
import type { ApiKey } from "./keys.js";
import type { PortConfig } from "./plant/line.js";
import { until } from "./until.js";

const RECENT_WRITES = 10_000;

export interface GatewayConfig {
  readonly http: { rateLimit?: object | undefined; failedKeyLimit?: object };
  apiKeys: ApiKey[];
  readonly ports: Record<string, PortConfig>;
  readonly tags: Record<string, object>;
  readonly mqtt: object;
}

/** Does to the gateway process what its administrator would, one thing at a time. */
export class Operator {
  /** How often the tags and keys have been rearranged. */
  version = 0;
  private turn: Promise<unknown> = Promise.resolve();
  private tasks = 0;

  constructor(
    private readonly stage: Stage,
    readonly config: GatewayConfig,
  ) {}

  get isBusy(): boolean {
    return this.tasks > 0;
  }

  /** Runs `work` once all earlier work has ended. */
  alone<Result>(work: () => Promise<Result>): Promise<Result> {
    this.tasks++;
    const result = this.turn.then(work).finally(() => this.tasks--);
    this.turn = result.catch(() => undefined);
    return result;
  }

  /** A start that fails is a violation. It is tried again, as a service manager would. */
  async restart(how: "kill" | "shutDown"): Promise<void> {
    const { gateway, history } = this.stage;
    history.kills++;
    await gateway[how]();
    const start = (): Promise<boolean> =>
      gateway.start().then(
        () => true,
        () => false,
      );
    if (!(await until(start, HANG_MS)))
      throw new Error(`The gateway does not start.\n${gateway.complaints.join("\n")}`);
  }

  /** Puts `config` in force as it is now. Version 0.1.0 needs a restart for that. */
  async apply(): Promise<void> {
    const { gateway, client, history, isFirstRelease } = this.stage;
    gateway.configure(this.config);
    if (isFirstRelease) return this.restart("shutDown");
    const longWrites = history.writes
      .slice(-RECENT_WRITES)
      .filter(({ values }) => values.length > ONE_PACKET_WORDS);
    const reload = async (): Promise<boolean> =>
      (await client.send({ method: "POST", path: "/v1/config/reload" }))?.status === 200;
    if (!(await until(reload, HANG_MS))) history.hangs.push("A reload never succeeded.");
    if (longWrites.some(({ answers, gaveUpAt }) => answers.length === 0 && gaveUpAt === undefined))
      history.count("reloads during a long write");
  }
}
