import { connectAsync, type MqttClient } from "mqtt";
import type { History } from "../history.js";
import { type LinePlan, STATIONS } from "../plant/layout.js";
import { SCAN_RATE_MS } from "../plant/tags.js";
import { now, type Result, readingOf } from "./reader.js";
import { unreadLimitMs } from "./subscriber.js";

interface Payload extends Result {
  readonly session?: string;
  readonly state?: string;
  readonly seq?: number;
}

/** Follows the tags and the journal over MQTT, and trusts a tag on the terms that the docs give. */
export class Consumer {
  private readonly startedAt = now();
  private readonly latest = new Map<string, Payload>();
  private status: Payload = {};
  private client: MqttClient | undefined;

  constructor(private readonly history: History) {}

  async connect(url: string): Promise<void> {
    this.client = await connectAsync(url, { reconnectPeriod: 0, keepalive: 0 });
    this.client.on("message", (topic, payload) => this.take(topic, JSON.parse(payload.toString())));
    await this.client.subscribeAsync("kf2/#");
  }

  /** The tag, if it may be taken for good at this moment. */
  trusted(name: string): Result | undefined {
    const { state, session } = this.status;
    const tag = this.latest.get(name);
    return state === "online" && tag?.quality === "good" && tag.session === session ? tag : undefined;
  }

  /** Notes which tags it takes for good at this moment. */
  look(isDue: (line: LinePlan) => boolean): void {
    for (const plan of STATIONS) {
      const tag = this.trusted(plan.name);
      this.history.goodValues.see(
        `${plan.name} in MQTT`,
        tag && Number(tag.value),
        unreadLimitMs(plan),
        isDue(plan.line),
      );
    }
  }

  async close(): Promise<void> {
    await this.client?.endAsync(true);
  }

  private take(topic: string, payload: Payload): void {
    const { history } = this;
    const [, kind, name] = topic.split("/");
    if (kind === "status") this.status = payload;
    if (kind === "journal" && payload.seq !== undefined) {
      history.published.push(payload.seq);
      history.count("journal entries published");
    }
    if (kind !== "tags" || !name) return;
    this.latest.set(name, payload);
    const plan = STATIONS.find((station) => station.name === name);
    if (!plan || payload.quality !== "good") return;
    const reading = readingOf(
      { plan, word: plan.regions.moving.first },
      payload,
      this.startedAt,
      SCAN_RATE_MS,
    );
    history.readings.push({ ...reading, stream: `MQTT ${payload.session} ${name}` });
    history.count("good values published");
  }
}
