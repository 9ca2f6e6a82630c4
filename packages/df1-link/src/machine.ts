import type { LinkCounters } from "./counters.js";
import type { ReceivedFrame } from "./framing/frame.js";
import type { GuardedUser } from "./guarded-user.js";
import type { Line } from "./line.js";
import type { LinkSettings } from "./options.js";
import type { Outgoing } from "./user.js";

/** One role's protocol. It does no I/O and reads no clock: frames to send collect in the `Line`. */
export interface Machine {
  open(now: number): void;
  /** Fails what is in flight. Duplicate keys survive: the peer may retransmit on the next connection. */
  close(): void;
  /** Handles a frame. It may respond at once, but starts nothing new. */
  onFrame(frame: ReceivedFrame, now: number): void;
  /** The latest transmission of this withdrawn message was stopped before its first byte left. */
  recalled?(outgoing: Outgoing): void;
  /** Master: for how long a live slave has not been polled until it had nothing more to send. */
  unpolledMs?(slave: number, now: number): number;
  isSetAside?(slave: number): boolean;
  /** Master: the `slaves` of the settings have changed. */
  relist?(): void;
  /** Master: every listed slave has left its last poll or message unanswered. */
  isDeserted?(): boolean;
  /**
   * Acts on timeouts and starts what can be started. It runs only after all the bytes at hand have been
   * decoded, so responses precede new packets, and no response is credited to a packet sent after it came.
   * Returns when it must run again.
   */
  advance(now: number): number;
}

export interface MachineParts<T extends Outgoing> {
  settings: LinkSettings;
  counters: LinkCounters;
  line: Line;
  user: GuardedUser<T>;
}

export const NEVER = Number.POSITIVE_INFINITY;
