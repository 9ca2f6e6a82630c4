import type { LinkTrace } from "@kf2/df1-link";

/** One entry of the line monitor. The fields from `station` on are present only for an intact packet. */
export interface Frame {
  readonly direction: LinkTrace["direction"];
  readonly symbol: LinkTrace["symbol"];
  /** The bytes as they were on the wire. */
  readonly bytes: Uint8Array;
  /** In half-duplex, the slave that the frame is for. */
  readonly slave?: number | undefined;
  /** The station that the packet is for, or that it comes from. */
  readonly station?: number;
  readonly isReply?: boolean;
  readonly command?: string | undefined;
  readonly tns?: number;
  readonly sts?: number;
  readonly extSts?: number | undefined;
  /** The command, address, size and status, in words. */
  readonly summary?: string;
  /** Present on a command that was sent with an `origin`, and on its reply. */
  readonly origin?: string;
}

export type FrameListener = (frame: Frame) => void;
