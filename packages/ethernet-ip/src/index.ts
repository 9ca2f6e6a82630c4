export { CipReader, concat, isSame, Truncated, u16, u32 } from "./bytes.js";
export {
  BACKPLANE,
  CLASS,
  connectionFailure,
  decodeReply,
  decodeRequest,
  decodeUnconnectedSend,
  encodeRequest,
  encodeRoute,
  encodeUnconnectedSend,
  FAILURE,
  failure,
  GENERAL,
  type Reply,
  SERVICE,
} from "./cip.js";
export { CSP, type CspFrame, cspFrameLength, decodeCsp, encodeCsp } from "./csp.js";
export {
  COMMAND,
  decodeConnected,
  decodeHeader,
  decodeUnconnected,
  encodeConnected,
  encodeFrame,
  encodeUnconnected,
  frameLength,
  HEADER_BYTES,
  MAX_BODY_BYTES,
  STATUS,
} from "./encapsulation.js";
export { decodeIdentity, type Identity, serveIdentity } from "./identity.js";
export type { PcccRequest } from "./router.js";
export { Session } from "./session.js";
export {
  addressOf,
  checkEthernetTarget,
  DIRECT_STATION,
  describeTarget,
  type EthernetTarget,
  isEthernet,
  tcpPortOf,
} from "./target.js";
