// KF2 manual 7-20 to 7-39; 1770-6.5.16 chapter 9. Each list is in wire order; `:2` marks two bytes.

export interface CounterField {
  readonly name: string;
  readonly offset: number;
  readonly width: number;
  /** A counter only rises, and wraps silently. A gauge is a present value. */
  readonly kind: "counter" | "gauge" | "setting";
}

export interface CounterLayout {
  readonly bytes: number;
  readonly highByteFirst: boolean;
  readonly fields: readonly CounterField[];
}

const KINDS: Record<string, CounterField["kind"]> = {
  activeNodes: "gauge",
  enqCountNow: "gauge",
  // This counter counts down, modulo 5.
  itErrors: "gauge",
  nakCountNow: "gauge",
  enqLimit: "setting",
  nakLimit: "setting",
  timeoutSetting: "setting",
};

function layout(list: string, highByteFirst = false): CounterLayout {
  let bytes = 0;
  const fields = list.split(/\s+/).map((entry): CounterField => {
    const [name = "", width = 1] = entry.split(":");
    const offset = bytes;
    bytes += Number(width);
    return { name, offset, width: Number(width), kind: KINDS[name.replace("serial.", "")] ?? "counter" };
  });
  return { bytes, highByteFirst, fields };
}

/** A module's serial side has counters of the same names as its network side. */
const serial = (list: string): string => list.replace(/\S+/g, "serial.$&");
const racks = (name: string): string => [1, 2, 3].map((rack) => `rack${rack}.${name}`).join(" ");

const DH = `ackBadCrc ackTimeout contention ackBadStatus returned remoteFull pollTimeout falsePoll statusHeard
  frameShort wrongDestination rxNoNextBuffer frameBadCrc frameLong rxNoBuffer duplicates aborts
  messagesSent:2 messagesReceived:2`;
const COMMANDS = "commandsSent:2 repliesReceived:2 commandsReceived:2 repliesSent:2";

const DH_PLUS_HEAD = `ackBadCrc ackTimeout retriesExhausted nakProtocolRx nakLsapRx nakNoMemoryRx ackShort
  ackLong ackUnexpected`;
const DH_PLUS_TAIL = `tokenTimeout tokenRetriesExhausted claimEntered tokenClaimed frameBadCrc nakProtocolTx
  nakLsapTx nakNoMemoryTx frameShort frameLong duplicates aborts messagesSent:2 messagesReceived:2
  ${COMMANDS} repliesLost activeNodes`;
const DH_PLUS_BRIDGE = `${DH_PLUS_HEAD} duplicateTokens duplicateNodes ${DH_PLUS_TAIL}`;

const SERIAL_HEAD = `sendAttempts:2 messagesSent:2 acksReceived:2 acksPassed naksReceived naksPassed
  responseTimeouts enqsSent sendFailures repliesLost messagesReceived:2 acksSent:2 naksSent enqsReceived
  duplicates messageStarts ignored abortedByEnq abortedByControl`;
const ADDRESSED = "broadcastsSeen broadcastsAccepted otherStation";
const SERIAL_TAIL = "eotsSent calls hangups dcdLost dcdHangups";
const KF2_SERIAL = serial(`${SERIAL_HEAD} ackNoNextBuffer nakNoBuffer ${ADDRESSED} ${SERIAL_TAIL}`);
const RESPONSES = "acksReceived:2 acksSent:2 naksReceived:2 naksSent:2";

const PLC5_ENHANCED = `messagesReceived messagesSent receivedWithError sentWithError unableToReceive networkDead
  claimsWon claimsLost newSuccessors tokenRetries tokenFailures linearScans linearScanFailures duplicateNodes
  tokensDropped sdaReceived badPackets sdaDuplicates sdaReceivedFull sdaReceivedSapOff sdaConfirmed sdaNakOther
  sdaTimeouts sdaNotAcked sdaRetries sdaFailures sdaNakFull sdaNakSapOff sdnConfirmed sdnFailures
  solicitRotations sdnReceived`;

export const COUNTER_LAYOUTS = {
  "kf2-dh": layout(`${DH} ${KF2_SERIAL}`),
  // The KF2 manual's list has two more bytes, which only the bridges send (1770-6.5.16 9-11).
  "kf2-dh+": layout(`${DH_PLUS_HEAD} ${DH_PLUS_TAIL} ${KF2_SERIAL}`),
  "1771-ka": layout(
    `${DH} commandsSent:2 commandsReceived:2 repliesReceived:2 breaks resyncs itErrors repliesLost`,
  ),
  "1771-kc": layout(`${DH} ${serial(RESPONSES)} repliesLost ${serial("timeoutSetting nakLimit enqLimit")}`),
  "1771-kg": layout(
    `${serial(`${SERIAL_HEAD} ackDelayed ackTurnedNak ${ADDRESSED} pollsReceived ${SERIAL_TAIL}`)}
    routedToSerial routedToExecutor routedToReplyHandler sentToSelf routingErrorsIn routingErrorsOut
    badNetworkAddress commandsSent:2 commandsReceived:2 repliesSent:2 repliesReceived:2 breaks resyncs`,
  ),
  "1775-ka": layout(`${DH} ${COMMANDS}`),
  "1775-ka-serial": layout(
    serial(`${COMMANDS} ${RESPONSES} repliesLost timeoutSetting:2 nakLimit enqLimit nakCountNow enqCountNow`),
  ),
  "1775-s5": layout(
    `messagesSent:2 messagesReceived:2 sendFailures ackTimeout naksReceived retries nakNoMemoryTx nakLsapTx
    duplicates tokenRetries aborts frameBadCrc frameBadSize duplicateTokens duplicateNodeRecoveries
    linkDeadTimeouts:2`,
  ),
  "1779-kp5": layout(`${DH_PLUS_HEAD} ${DH_PLUS_TAIL}`),
  "1785-ka-dh": layout(`${DH} ${COMMANDS} repliesLost`),
  "1785-ka-dh+": layout(DH_PLUS_BRIDGE),
  "1785-ka3": layout(`${DH_PLUS_BRIDGE} breaks resyncs itErrors editRequests editGrants editTimeouts`),
  "plc5-classic": layout(
    `ackTimeout nakNoMemoryRx claimEntered nakNoMemoryTx frameBadCrc duplicates tokenTimeout retries
    messagesSent:2 messagesReceived:2 commandsSent:2 commandsExecuted:2 repliesSent:2 ${racks("timeouts")}
    ${racks("crcErrors")} ${racks("blockTransferErrors")} ${racks("retries")} adapterTimeouts repliesLost`,
    true,
  ),
  "plc5-enhanced": layout(PLC5_ENHANCED.replace(/\S+/g, "$&:2")),
} as const;

export type CounterLayoutName = keyof typeof COUNTER_LAYOUTS;
