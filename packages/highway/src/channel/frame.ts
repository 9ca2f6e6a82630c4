import type { Family } from "@kf2/addressing";
import type { LinkTrace } from "@kf2/df1-link";
import { describeMessage, extStsOf, findCommand, type Message } from "@kf2/pccc-commands";
import { isReply } from "./failures.js";
import type { Transaction } from "./transaction.js";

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

/** Gives the family of a configured station, which decides how its commands are decoded. */
export type FamilyOf = (station: number) => Family | undefined;

/** Decodes a packet for the monitor. `ours` is the command of ours that the packet is, or that it answers. */
export function describePacket(
  message: Message,
  station: number,
  family: Family | undefined,
  ours: { readonly transaction: Transaction; readonly command: Message } | undefined,
): Partial<Frame> {
  const isCommand = !isReply(message);
  const { origin, call } = ours?.transaction ?? {};
  const context = isCommand ? { fileType: call?.fileType } : { command: ours?.command };
  const summary = describeMessage(message, { family, ...context });
  return {
    ...(origin && { origin }),
    station,
    isReply: !isCommand,
    command: (isCommand ? findCommand(message, family) : call?.command)?.name,
    tns: message.tns,
    sts: message.sts,
    extSts: extStsOf(message),
    summary: origin ? `${summary} (for ${origin})` : summary,
  };
}
