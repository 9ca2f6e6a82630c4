import { commands } from "@kf2/pccc-commands";
import type { Channel } from "../channel/channel.js";
import type { Peer } from "../channel/peer.js";
import { callOf, type Source, type Transaction } from "../channel/transaction.js";

/**
 * A probe is the shortest command there is. Any reply shows that the station is alive, even a refusal or a late one.
 */
const PROBE = callOf(commands.diagnosticLoop, { data: new Uint8Array() });
const PROBE_TIMEOUT_MS = 500;
const LEAST_PAUSE_MS = 1000;
const LONGEST_PAUSE_MS = 30_000;
/** The share of the window that probes may hold, over time, while other commands wait for it. */
const SHARE = 0.02;

/** Probes demoted stations, or a dead line, one at a time and so seldom that other traffic is hardly slowed. */
export class Prober implements Source {
  private isPaused = false;
  private timer: NodeJS.Timeout | undefined;
  private turn = 0;

  constructor(
    private readonly channel: Channel,
    private readonly candidates: () => Peer[],
  ) {}

  take(): Transaction | undefined {
    if (this.isPaused) return undefined;
    const { channel } = this;
    const candidates = this.candidates();
    const peer = candidates[this.turn % candidates.length];
    if (!peer) return undefined;
    this.turn++;
    this.isPaused = true;
    const { stalls } = channel;
    const sentAt = performance.now();
    const settle = (): void => {
      const wasInTheWay = channel.stalls > stalls && !channel.isDead;
      const fairPauseMs = wasInTheWay ? (performance.now() - sentAt) / channel.windowSize / SHARE : 0;
      const pauseMs = Math.min(Math.max(fairPauseMs, LEAST_PAUSE_MS), LONGEST_PAUSE_MS);
      clearTimeout(this.timer);
      this.timer = setTimeout(() => this.resume(), pauseMs);
    };
    return { peer, call: PROBE, replyTimeoutMs: PROBE_TIMEOUT_MS, settle };
  }

  /** Ends a pause early. */
  resume(): void {
    clearTimeout(this.timer);
    this.isPaused = false;
    this.channel.wake();
  }
}
