import type { LinkCounters } from "@kf2/df1-link";
import type { TransportState } from "@kf2/transport";
import type { HighwayError, Result } from "../errors.js";
import type { FrameListener } from "./frame.js";
import type { Peer } from "./peer.js";
import type { HasRoom, Transaction } from "./transaction.js";

/** The state of a port. An open connection counts as down if nothing answers at its far end. */
export type LineState = TransportState;

/**
 * Carries PCCC commands to stations, and settles each with its reply or with the reason why there is none. It hides
 * framing, duplex and timing from everything above it.
 *
 * A channel has no queue. It takes a command from its user at the instant that it can send one, and checks
 * `abandoned` before every transmission, so a write that has expired is never sent.
 */
export interface Channel {
  readonly state: LineState;
  readonly costs: Costs;
  /** The most data that one command or reply can carry. A controller's own limit may be lower. */
  readonly maxDataBytes: number;
  /** Gives the limit for one kind of controller, if the channel carries less to some. */
  maxDataBytesFor?(station: { readonly family: string; readonly model?: string | undefined }): number;
  /** How many commands may await a reply at present. */
  readonly windowSize: number;
  /** Counts the times that the channel could have sent a command, but had to wait for its window or its pacing. */
  readonly stalls: number;
  /** True while the connection is open but nothing at its far end takes commands. No station is to blame then. */
  readonly isDead: boolean;
  /** The station number that our commands come from, if there is one and it is known. */
  readonly ownNumber?: number | undefined;
  /** The interface module between us and the stations, such as a KF2, if one can be asked for its status. */
  readonly module?: Peer | undefined;
  /** Present if the connection is made only while there is work, as with a modem. `demand` says that there is some. */
  readonly dialer?: { demand(): void } | undefined;
  start(): void;
  /** Fails every outstanding command, and releases the device or socket. */
  close(): Promise<void>;
  /** Tells the channel that its user may have a command to send. */
  wake(): void;
  /** Tells the channel which stations are configured, after they have changed. */
  setStations(stations: readonly Peer[]): void;
  /** Returns the stations to probe while the channel is dead, given those that are configured. */
  probeTargets(stations: readonly Peer[]): Peer[];
  /** Returns the reason why nothing can be sent at present, to any station or to the given one. */
  outage(peer?: Peer): HighwayError | undefined;
  /** Adds what the channel knows to the error of a request that failed before it was sent. */
  explain(error: HighwayError): HighwayError;
  status(): ChannelStatus;
  /** Reports every frame until the returned function is called. */
  monitor(listener: FrameListener): () => void;
}

/** What traffic costs on a channel. Fixed costs, such as a round trip, count as the bytes that would take as long. */
export interface Costs {
  /** The time that one byte takes. */
  readonly byteMs: number;
  /** What one read costs besides its data. Reading through a gap pays while the gap is shorter than this. */
  readonly readOverheadBytes: number;
  /** What one Diagnostic Status command takes from other traffic, besides its data. */
  readonly statusOverheadBytes: number;
}

/** What a channel calls on the layer above it. */
export interface ChannelUser {
  /** Hands over the next command. Polling and jobs are handed over only if `isTimeForRoutine` says so. */
  take(hasRoom: HasRoom, isTimeForRoutine: () => boolean): Transaction | undefined;
  /** A transaction has been settled, and its place in the window is free. */
  settled(transaction: Transaction, result: Result<unknown>, durationMs: number): void;
  stateChanged(state: LineState): void;
  /** The connection has failed. Nothing that is waiting now may be sent later. */
  interrupted(error: HighwayError): void;
  /** A message has come, perhaps a late reply. Without `station`, it came from the interface module. */
  heard(station?: number): void;
  ownNumberLearned(): void;
}

/** The shares of the line's capacity that are in use, from 0 to 1. */
export interface LineUse {
  readonly send: number;
  readonly receive: number;
}

export interface ChannelStatus {
  readonly state: LineState;
  readonly window: { readonly size: number; readonly limit: number; readonly outstanding: number };
  /** Measured over the last few seconds. Only a serial line has it. */
  readonly lineUse?: LineUse;
  /** Only a DF1 link has these. */
  readonly counters?: LinkCounters & { readonly strayReplies: number };
}
