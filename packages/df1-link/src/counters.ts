import type { PacketFault, ReceivedFrame } from "./framing/frame.js";

const ZERO = {
  bytesSent: 0,
  bytesReceived: 0,
  /** This includes retransmissions. */
  packetsSent: 0,
  /** Intact packets, whether delivered or not. */
  packetsReceived: 0,
  acksSent: 0,
  acksReceived: 0,
  naksSent: 0,
  naksReceived: 0,
  enqsSent: 0,
  enqsReceived: 0,
  pollsSent: 0,
  pollsReceived: 0,
  eotsSent: 0,
  eotsReceived: 0,
  messagesAcknowledged: 0,
  messagesFailed: 0,
  messagesDelivered: 0,
  messagesRelayed: 0,
  broadcasts: 0,
  retransmissions: 0,
  /** Counts the packets and ENQs that got no response in time. */
  timeouts: 0,
  pollTimeouts: 0,
  /** Times that a slave left the polling cycle. */
  slavesLost: 0,
  duplicates: 0,
  sinkFull: 0,
  /** Counts the packets with a wrong BCC or CRC. */
  badChecks: 0,
  /** Counts the packets of under 6 or over 250 bytes. */
  badSizes: 0,
  /** Counts the packets that a control code or a timeout cut short. */
  abortedPackets: 0,
  /** Bytes outside any frame. */
  garbageBytes: 0,
  /** Frames that answered nothing this end was waiting for. */
  strayResponses: 0,
  /** Exceptions thrown by the layer above. */
  callbackErrors: 0,
};

/** Totals since the link was made; closing it resets nothing. */
export type LinkCounters = typeof ZERO;

export function zeroCounters(): LinkCounters {
  return { ...ZERO };
}

export const FRAME_COUNTERS = {
  packet: { tx: "packetsSent", rx: "packetsReceived" },
  ack: { tx: "acksSent", rx: "acksReceived" },
  nak: { tx: "naksSent", rx: "naksReceived" },
  enq: { tx: "enqsSent", rx: "enqsReceived" },
  poll: { tx: "pollsSent", rx: "pollsReceived" },
  eot: { tx: "eotsSent", rx: "eotsReceived" },
} as const;

const FAULT_COUNTERS: Record<PacketFault, keyof LinkCounters> = {
  check: "badChecks",
  size: "badSizes",
  aborted: "abortedPackets",
};

export function countReceived(counters: LinkCounters, frame: ReceivedFrame, wireBytes: number): void {
  if (frame.symbol === "garbage") counters.garbageBytes += wireBytes;
  else if (frame.symbol === "bad-packet") counters[FAULT_COUNTERS[frame.fault]]++;
  else counters[FRAME_COUNTERS[frame.symbol].rx]++;
}
