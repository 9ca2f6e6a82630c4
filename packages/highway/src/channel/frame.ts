import type { LinkTrace } from "@kf2/df1-link";

/** One line of the line monitor. All from `station` on is present for an intact packet only. */
export interface Frame {
  readonly direction: LinkTrace["direction"];
  readonly symbol: LinkTrace["symbol"];
  /** As on the wire. */
  readonly bytes: Uint8Array;
  /** Half-duplex: the slave addressed. */
  readonly slave?: number | undefined;
  /** The far end. */
  readonly station?: number;
  readonly isReply?: boolean;
  readonly command?: string | undefined;
  readonly tns?: number;
  readonly sts?: number;
  readonly extSts?: number | undefined;
  /** Command, address, size and status in words. */
  readonly summary?: string;
  /** On a command that names its `origin`, and on its reply. */
  readonly origin?: string;
}

export type FrameListener = (frame: Frame) => void;
