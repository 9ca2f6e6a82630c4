import type { Logger } from "pino";
import type { BridgeConfig } from "../../config/index.js";
import type { PlantPort } from "../../core/plant/plant-port.js";
import type { BridgeView } from "../../core/plant/views.js";
import type { Problem } from "../../core/problem.js";
import { BridgeClient, type ChangePath, type ClientHost } from "./client.js";
import type { Retransmissions } from "./retransmissions.js";
import { SharedReads } from "./shared-reads.js";

export const MAX_CLIENTS = 32;
/** A client that has been idle for this long gives up its place, if a new one needs it. */
const IDLE_MS = 5000;
/** A bridge logs at most this many different messages. */
const MAX_LOGGED = 1000;

/** Where a bridge takes its clients from: a TCP port or a serial device. */
export interface Listener {
  /** Such as 127.0.0.1:4002. */
  readonly place: string;
  /** Why it is not open, while it is not. */
  readonly fault: string | undefined;
  close(): Promise<void>;
}

/** What the bridges of every protocol have in common: their clients, their counts and their log. */
export class Bridge<Config extends BridgeConfig = BridgeConfig> implements ClientHost {
  listener: Listener | undefined;
  readonly clients = new Set<BridgeClient>();
  readonly counts = { commands: 0, refusals: 0 };
  readonly reads = new SharedReads();
  readonly log: Logger;
  private readonly logged = new Set<string>();

  constructor(
    readonly port: PlantPort,
    readonly config: Config,
    readonly changePath: ChangePath,
    readonly retransmissions: Retransmissions<Uint8Array>,
    log: Logger,
  ) {
    this.log = log.child({ port: port.name, bridge: config.name });
  }

  get view(): BridgeView {
    const { config, listener, counts, clients } = this;
    return {
      name: config.name,
      type: config.type,
      role: config.role,
      address: listener?.place ?? "",
      state: listener && !listener.fault ? "up" : "down",
      detail: listener?.fault,
      ...counts,
      clients: [...clients].map(({ address, since, commands }) => ({ address, since, commands })),
    };
  }

  /** Whether there is a place for one more client. If all are taken, the one that has been idle for longest has to go. */
  makeRoom(): boolean {
    if (this.clients.size < MAX_CLIENTS) return true;
    const idlest = [...this.clients].reduce((a, b) => (b.idleMs > a.idleMs ? b : a));
    if (idlest.idleMs < IDLE_MS) return false;
    const host = idlest.address.replace(/:\d+$/, "");
    this.warnOnce(
      `Closed an idle connection of ${host} to make room, because a bridge takes ${MAX_CLIENTS} clients. Check whether a program there leaves its connections open.`,
    );
    idlest.leave();
    return true;
  }

  /** `address` is what the journal calls the client. Call `leave` on it as soon as it has gone. */
  admit(address: string): BridgeClient {
    const client = new BridgeClient(this, address);
    this.clients.add(client);
    client.signal.addEventListener("abort", () => this.clients.delete(client));
    return client;
  }

  /** A client sees only a status code, so the reason goes to the log. */
  refused(client: BridgeClient, what: string, { code, message }: Problem): void {
    this.counts.refusals++;
    this.warnOnce(`Refused ${what}. ${message}`, { client: client.address, code });
  }

  /** Each message is logged only once, because old software repeats a failed command forever. */
  warnOnce(message: string, facts: object = {}): void {
    if (this.logged.has(message) || this.logged.size >= MAX_LOGGED) return;
    this.logged.add(message);
    this.log.warn(facts, message);
  }

  async close(): Promise<void> {
    for (const client of this.clients) client.leave();
    await this.listener?.close();
  }
}
