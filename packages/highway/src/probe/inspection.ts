import type { Check } from "@kf2/df1-link";
import type { LinkSettings } from "../channels/df1/df1-channel.js";
import { readStatus } from "../diagnostics/status.js";
import { BRIDGES, type FoundStation, scan } from "../discovery/scan.js";
import { HighwayError } from "../errors.js";
import { Port } from "../port.js";
import type { Contact } from "./contact.js";
import { DEFAULT_TIMEOUT_MS, type ProbeOptions, type ProbeResult } from "./options.js";
import type { TrialLine } from "./trial-line.js";

type Findings = Omit<ProbeResult, "transport">;

/** BCC is tried first, because a link that expects a BCC would accept one CRC packet in 256. */
const CHECKS: readonly Check[] = ["bcc", "crc"];
/** A scan takes half of the window, which is three commands at once. */
const WINDOW = 6;
/** A KF2 that an earlier host left waiting for an ACK sends nothing until its ENQ, 3.2 s later. */
const REPLY_TIMEOUT_MS = 5000;
/** A slave's reply also waits while the master tries other numbers, each for about five times as long as a poll. */
const REPLY_DELAY_IN_POLLS = 20;

/** Finds the check and the stations of a device that has answered a poll. */
export class Inspection {
  private readonly senders = new Set<number>();
  private readonly timeoutMs: number;

  constructor(
    private readonly line: TrialLine,
    private readonly contact: Contact,
    private readonly options: ProbeOptions,
  ) {
    this.timeoutMs = options.timeoutMs ?? DEFAULT_TIMEOUT_MS;
  }

  /** Returns undefined if the device takes no packet. */
  async run(): Promise<Findings | undefined> {
    for (const check of this.options.check ? [this.options.check] : CHECKS) {
      if (await this.takes(check)) return this.listStations(check);
    }
    return undefined;
  }

  private async takes(check: Check): Promise<boolean> {
    const waitMs = this.timeoutMs + this.contact.latencyMs;
    const limits = { ackTimeoutMs: waitMs, pollTimeoutMs: waitMs, nakLimit: 1, enqLimit: 1 };
    return this.withPort(check, limits, async (port) => {
      const isTaken = (): boolean => port.status().counters.messagesAcknowledged > 0;
      // Try twice, because a device that expects a CRC takes the start of the next packet for the end of one with a
      // BCC.
      for (let tries = 0; tries < 2 && !isTaken(); tries++) {
        await readStatus(port.node(this.contact.number), { signal: this.options.signal }).catch(
          this.tolerate,
        );
      }
      return isTaken();
    });
  }

  private async listStations(check: Check): Promise<Findings> {
    const { from, to, signal, onProgress } = this.options;
    const link = { duplex: this.contact.duplex, check };
    const detail = `${link.duplex}-duplex, ${check.toUpperCase()}`;
    const pollTimeoutMs = this.timeoutMs / 4 + 2 * this.contact.latencyMs;
    return this.withPort(check, { pollTimeoutMs }, async (port) => {
      let stations: readonly FoundStation[] = [];
      const scanFault = await scan(port, {
        from,
        to,
        signal,
        onProgress: ({ done, total, found }) => {
          stations = found;
          onProgress?.({ stage: "stations", done, total, detail });
        },
      }).then(() => undefined, this.tolerate);
      return { link, station: ownNumber(port, stations), stations, senders: [...this.senders], scanFault };
    });
  }

  /** A failed command is only a symptom, so the probe goes on. A failed line or a cancellation ends it. */
  private readonly tolerate = (error: unknown): string => {
    this.line.requireUsable();
    if (error instanceof HighwayError) return error.message;
    throw error;
  };

  private async withPort<T>(check: Check, limits: LinkSettings, use: (port: Port) => Promise<T>): Promise<T> {
    const link = { duplex: this.contact.duplex, check };
    const transport = this.line.lend(link, this.senders);
    const replyTimeoutMs = REPLY_TIMEOUT_MS + REPLY_DELAY_IN_POLLS * this.contact.latencyMs;
    const port = new Port({ transport, link: { ...link, ...limits }, window: WINDOW, replyTimeoutMs });
    await port.start();
    return use(port).finally(() => port.close());
  }
}

/** Full-duplex replies are addressed to the KF2's number. In half-duplex it is a slave like any other. */
function ownNumber(port: Port, stations: readonly FoundStation[]): number | undefined {
  if (stations.some(({ local, family }) => local && family)) return undefined;
  const bridges = stations.filter(({ via, model }) => via === undefined && BRIDGES.includes(model));
  return port.number ?? (bridges.length === 1 ? bridges[0]?.number : undefined);
}
