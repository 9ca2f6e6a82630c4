import { join } from "node:path";
import {
  AttributeIds,
  type ClientSession,
  type ClientSubscription,
  DataChangeFilter,
  DataChangeTrigger,
  type DataValue,
  DeadbandType,
  OPCUACertificateManager,
  OPCUAClient,
  ReadRequest,
  setWarningLogger,
  TimestampsToReturn,
  UserTokenType,
} from "node-opcua";
import type { History } from "../history.js";
import { type ApiKey, KEYS } from "../keys.js";
import { type LinePlan, STATIONS, type StationPlan } from "../plant/layout.js";
import type { FaultyLine } from "../plant/line.js";
import { CHANGING_TAGS, TIMER_MAX_AGE_MS } from "../plant/tags.js";
import { now, type Result, readingOf } from "./reader.js";
import { NEWS_MS, unreadLimitMs } from "./subscriber.js";

const SAMPLING_MS = 400;
const SESSION_MS = 600_000;
const ODD_FLOATS = [Number.NaN, Number.POSITIVE_INFINITY, Number.NaN, Number.NEGATIVE_INFINITY];
const SERVER_TIME = { nodeId: "i=2258", attributeId: AttributeIds.Value };

/** A monitored item. With a `plan`, its value follows that station's first moving word. */
interface Item {
  readonly name: string;
  readonly node: string;
  readonly plan?: StationPlan;
  readonly deadband?: number;
  readonly maxAgeMs?: number;
}

const ITEMS: readonly Item[] = [
  ...CHANGING_TAGS.map((tag) => ({ name: tag, node: tag })),
  ...STATIONS.filter(({ hasInstruments }) => hasInstruments).flatMap((plan) => [
    { name: `${plan.name} float`, node: `${plan.name}-float`, plan },
    { name: `${plan.name} float with a deadband`, node: `${plan.name}-float`, plan, deadband: 10 },
    { name: `${plan.name} timer member`, node: `${plan.name}-timer.ACC`, plan, maxAgeMs: TIMER_MAX_AGE_MS },
  ]),
];

interface Channel {
  performMessageTransaction(request: ReadRequest, done: (error: Error | null) => void): void;
}

export interface Login {
  readonly session: ClientSession;
  /** Whether the server answers this session. */
  isServed(): Promise<boolean>;
  close(): Promise<void>;
}

/** A SCADA system on OPC UA. It keeps one session, and its monitored items, for the whole run. */
export class OpcUaClient {
  user: Login | undefined;
  readonly latest = new Map<string, Result>();
  private readonly startedAt = now();
  private readonly certificates: OPCUACertificateManager;
  private url = "";
  private oddFloats = 0;
  private ping: "none" | "sent" | "answered" = "none";

  constructor(
    private readonly history: History,
    private readonly lines: readonly FaultyLine[],
    folder: string,
  ) {
    // The library writes its notes to stdout, where the report goes.
    setWarningLogger(() => undefined);
    const rootFolder = join(folder, "opcua-client");
    this.certificates = new OPCUACertificateManager({ rootFolder, disableFileWatchers: true });
  }

  async connect(url: string): Promise<void> {
    this.url = url;
    this.user = await this.logIn(KEYS.opcUaUser);
    const subscription = await this.user.session.createSubscription2({
      requestedPublishingInterval: 100,
      requestedLifetimeCount: SESSION_MS / 100,
      requestedMaxKeepAliveCount: 100,
      publishingEnabled: true,
    });
    for (const item of ITEMS) await this.monitor(subscription, item);
  }

  async logIn({ name, key }: ApiKey): Promise<Login> {
    const client = OPCUAClient.create({
      clientCertificateManager: this.certificates,
      connectionStrategy: { maxRetry: 0 },
      requestedSessionTimeout: SESSION_MS,
      defaultTransactionTimeout: SESSION_MS,
    });
    const close = (): Promise<void> => client.disconnect().catch(() => undefined);
    try {
      await client.connect(this.url);
      const session = await client.createSession({
        type: UserTokenType.UserName,
        userName: name,
        password: key,
      });
      // The session's own `read` would try for ever to repair a session that the server has closed.
      const isServed = (): Promise<boolean> =>
        new Promise((resolve) => {
          const requestHeader = { authenticationToken: session.authenticationToken };
          const request = new ReadRequest({ requestHeader, nodesToRead: [SERVER_TIME] });
          (client as unknown as Channel).performMessageTransaction(request, (error) => resolve(!error));
        });
      return { session, isServed, close };
    } catch (error) {
      await close();
      throw error;
    }
  }

  /** Notes which values it takes for good. A look counts only if the server has answered since the last one. */
  look(isDue: (line: LinePlan) => boolean): void {
    const counts = this.ping === "answered";
    if (this.ping !== "sent") {
      this.ping = "sent";
      void this.user?.isServed().then(() => {
        this.ping = "answered";
      });
    }
    for (const { name, plan, maxAgeMs } of ITEMS) {
      if (!plan) continue;
      const result = this.latest.get(name);
      this.history.goodValues.see(
        `${name} in OPC UA`,
        result?.quality === "good" ? Number(result.value) : undefined,
        maxAgeMs === undefined ? unreadLimitMs(plan) : maxAgeMs + NEWS_MS,
        counts && (maxAgeMs !== undefined || isDue(plan.line)),
      );
    }
  }

  async close(): Promise<void> {
    await this.user?.close();
    await this.certificates.dispose();
  }

  private async monitor(subscription: ClientSubscription, item: Item): Promise<void> {
    const filter = new DataChangeFilter({
      trigger: DataChangeTrigger.StatusValue,
      deadbandType: DeadbandType.Absolute,
      deadbandValue: item.deadband ?? 0,
    });
    const monitored = await subscription.monitor(
      { nodeId: `ns=2;s=${item.node}`, attributeId: AttributeIds.Value },
      { samplingInterval: SAMPLING_MS, queueSize: 10, filter: item.deadband ? filter : null },
      TimestampsToReturn.Both,
    );
    monitored.on("changed", (dataValue: DataValue) => {
      this.take(item, dataValue);
      // A tag whose type has changed ends its items, and the client must create them again.
      if (dataValue.statusCode.name !== "BadNodeIdInvalid") return;
      monitored
        .terminate()
        .then(() => this.monitor(subscription, item))
        .catch((error) => this.history.surprises.push(`${item.name} could not be monitored again: ${error}`));
    });
  }

  private take(
    { name, plan, deadband, maxAgeMs }: Item,
    { statusCode, value, sourceTimestamp }: DataValue,
  ): void {
    const { history } = this;
    const earlier = this.latest.get(name);
    const result = {
      quality: statusCode.isGood() ? "good" : "bad",
      value: ArrayBuffer.isView(value.value) ? [...(value.value as Int16Array)] : value.value,
      timestamp: sourceTimestamp?.toISOString(),
    };
    this.latest.set(name, result);
    if (!plan) return;
    if (maxAgeMs && result.quality === "bad" && earlier?.quality === "good")
      history.count("OPC UA members that turned bad");
    if (result.quality !== "good") return;
    const isNumber = Number.isFinite(result.value);
    // The float is no number until that has been seen, and then a number until that has, however seldom it is read.
    const ladder = this.lines
      .flatMap(({ controllers }) => controllers)
      .find((each) => each.plan === plan)?.ladder;
    if (ladder && !deadband && !maxAgeMs)
      ladder.oddFloat = isNumber ? ODD_FLOATS[this.oddFloats++ % ODD_FLOATS.length] : undefined;
    if (!isNumber) return;
    const reading = readingOf({ plan, word: plan.regions.moving.first }, result, this.startedAt, SAMPLING_MS);
    history.readings.push({ ...reading, stream: `OPC UA ${name}` });
    history.count("good values in OPC UA");
    if (Number.isNaN(earlier?.value))
      history.count(`OPC UA values after a NaN, ${deadband ? "with" : "without"} a deadband`);
  }
}
