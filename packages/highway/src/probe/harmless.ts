import { encodeFrame, FrameDecoder } from "@kf2/df1-link";
import { decodeMessage } from "@kf2/pccc-commands";
import { isReply } from "../channel/failures.js";
import type { ProbeResult } from "./options.js";

type Filter = (bytes: Uint8Array) => Uint8Array;

/** A master starts with the global NAK, at which every slave would discard its messages (KF2 manual 4-23). */
export function withoutGlobalNak({ duplex, check }: ProbeResult["link"]): Filter {
  const nak = encodeFrame({ symbol: "nak" }, check);
  const opensWithNak = (bytes: Uint8Array): boolean => nak.every((byte, index) => bytes[index] === byte);
  return (bytes) => (duplex === "half" && opensWithNak(bytes) ? bytes.subarray(nak.length) : bytes);
}

/**
 * An ACK would tell a PLC's module that its command had arrived, although the probe can do nothing with it. So the last
 * byte of each command is damaged on purpose, and the link refuses it as it would any damaged packet.
 */
export function spoilingCommands(link: ProbeResult["link"], senders: Set<number>): Filter {
  let endsCommand = false;
  const decoder = new FrameDecoder(link, (frame) => {
    const message = frame.symbol === "packet" ? decodeMessage(frame.message) : undefined;
    if (!message || isReply(message)) return;
    senders.add(message.src);
    endsCommand = true;
  });
  return (bytes) =>
    bytes.map((byte) => {
      endsCommand = false;
      decoder.push(Uint8Array.of(byte));
      return endsCommand ? byte ^ 0xff : byte;
    });
}
