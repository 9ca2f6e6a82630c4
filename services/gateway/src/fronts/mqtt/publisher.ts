import { randomBytes } from "node:crypto";
import { readFileSync } from "node:fs";
import { setTimeout as delay } from "node:timers/promises";
import type { IClientOptions } from "mqtt";
import type { Logger } from "pino";
import type { MqttConfig } from "../../config/index.js";
import { followTags } from "../../core/feeds/tag-feeds.js";
import type { Journal } from "../../core/journal/index.js";
import type { Names, Ports } from "../../core/plant/plant.js";
import { within } from "../../core/within.js";
import type { HealthSource } from "../../features/health/health.js";
import { BrokerConnection } from "./connection.js";
import { publishHealth } from "./health.js";
import { JournalRelay } from "./journal-relay.js";
import { RetainedTopics } from "./retained.js";
import { SizeLimit, shortenHealth, shortenStatus, shortenTag } from "./size-limit.js";
import { lastWill, publishStatus } from "./status.js";
import { statusTopic, tagTopic } from "./topics.js";

const RETRY_MS = 1000;
/** A stop waits this long for the last acknowledgments. Entries that lack one are published again at the next start. */
const LAST_ACKS_MS = 500;
/** On an overloaded line, all tags together count as one client. */
const OWNER = ["mqtt"];

export interface PublishedSources {
  readonly plant: Ports & Names;
  readonly journal: Journal;
  readonly health: HealthSource;
}

/** Publishes a gateway's tags, state and journal to a broker, for as long as it runs. */
export class MqttPublisher {
  /** Why the broker is not connected, while it is not. */
  fault: string | undefined = "The broker has not answered yet.";
  private readonly options: IClientOptions;
  private readonly log: Logger;
  private readonly relay: JournalRelay;
  private readonly sizeLimit = new SizeLimit();
  private readonly stopping = new AbortController();
  private connection: BrokerConnection | undefined;
  private running: Promise<void> | undefined;
  private lastLogged = "";
  private hasSeenOtherGateway = false;

  constructor(
    private readonly config: MqttConfig,
    private readonly sources: PublishedSources,
    log: Logger,
  ) {
    // Random, because two gateways may have the same host name, paths and prefix.
    const { username, password, ca, clientId = `kf2${randomId()}` } = config;
    this.options = { username, password, clientId, ...(ca && { ca: readFileSync(ca) }) };
    // The whole URL may hold a password.
    this.log = log.child({ broker: new URL(config.url).host });
    this.relay = new JournalRelay(sources.journal, config.prefix);
  }

  /** Does not wait for the broker. */
  start(): void {
    this.running = this.keepConnected();
  }

  async close(): Promise<void> {
    this.stopping.abort();
    // The closing of the lines has just turned the tags bad, and that is what the broker should retain.
    await within(LAST_ACKS_MS, Promise.all([this.relay.settled(), this.connection?.drained()]));
    this.connection?.end("the gateway is stopping");
    await this.running;
    this.relay.save();
  }

  private async keepConnected(): Promise<void> {
    const { signal } = this.stopping;
    while (!signal.aborted) {
      const cause = await this.connectOnce().catch((error: Error) => error.message);
      this.connection?.end(cause);
      const wasAccepted = this.fault === undefined;
      this.fault = cause;
      if (signal.aborted) return;
      this.logOnce("down", wasAccepted ? this.explainLoss(cause) : explainRefusal(cause));
      await delay(RETRY_MS, undefined, { signal }).catch(() => undefined);
    }
  }

  /** Resolves with the cause once the connection has failed or ended. */
  private async connectOnce(): Promise<string> {
    const { config } = this;
    const { plant, health } = this.sources;
    const session = randomId();
    const topic = statusTopic(config.prefix);
    const will = { topic, payload: lastWill(plant, session), qos: 1, retain: true } as const;
    const connection = new BrokerConnection(config.url, { ...this.options, will }, this.sizeLimit);
    this.connection = connection;
    if (await connection.opened) {
      this.fault = undefined;
      this.logOnce("up", `Publishing to MQTT under ${config.prefix}/.`);
      // The status has a queue of its own, so that it never waits behind the tags.
      const retained = new RetainedTopics(connection, session, shortenStatus);
      publishStatus(plant, topic, { connection, retained }, () => this.warnOfOtherGateway());
      // Its acknowledgment shows that the connection works, should a larger message then end it.
      await connection.settled();
      const healthTopics = new RetainedTopics(connection, session, shortenHealth);
      publishHealth(plant, health, config.prefix, connection, healthTopics);
      // Tags are polled only for as long as the connection lasts.
      const tags = new RetainedTopics(connection, session, shortenTag);
      followTags(plant, { owner: OWNER, signal: connection.signal }, (tag, result) =>
        tags.set(tagTopic(config.prefix, result.tag ?? tag), result),
      ).catch((error: Error) => connection.end(error.message));
      await this.relay.run(connection);
    }
    return connection.ended;
  }

  private explainLoss(cause: string): string {
    const refusedBytes = this.connection && this.sizeLimit.lost(this.connection.largest);
    if (refusedBytes) {
      return (
        `The MQTT broker keeps closing the connection at a message of ${refusedBytes} bytes, so messages that large ` +
        "are shortened for the next hour. Raise the broker's packet size limit (max_packet_size in Mosquitto)."
      );
    }
    return (
      `Lost the MQTT broker: ${cause}. Check the network and the broker's log, and that no other client has this ` +
      "mqtt.clientId. Journal entries wait on the disk."
    );
  }

  private logOnce(state: "up" | "down", message: string): void {
    if (message !== this.lastLogged) this.log[state === "up" ? "info" : "warn"]({ state }, message);
    this.lastLogged = message;
  }

  private warnOfOtherGateway(): void {
    if (this.hasSeenOtherGateway) return;
    this.hasSeenOtherGateway = true;
    this.log.warn(
      `Another gateway also publishes under ${this.config.prefix}/. Give each its own mqtt.prefix.`,
    );
  }
}

function explainRefusal(cause: string): string {
  return `Cannot publish to MQTT: ${cause}. Check the broker, mqtt.url and the credentials. Journal entries wait on the disk.`;
}

function randomId(): string {
  return randomBytes(8).toString("hex");
}
