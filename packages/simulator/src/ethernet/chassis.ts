import {
  BACKPLANE,
  CLASS,
  concat,
  connectionFailure,
  decodeRequest,
  decodeUnconnectedSend,
  encodeRoute,
  FAILURE,
  failure,
  GENERAL,
  type Identity,
  isSame,
  SERVICE,
  serveIdentity,
} from "@kf2/ethernet-ip";

export interface Layout {
  /** The hops, such as "1,3,2,192.0.2.7", behind which the controller or the DHRIO's chassis is. */
  readonly route?: string | undefined;
  /** Makes it a ControlLogix chassis, with the stations on this DH+ channel. */
  readonly dhrio?: { readonly slot: number; readonly channel: "A" | "B" } | undefined;
}

const ROCKWELL = 1;
const DEVICE_TYPE = { adapter: 0x0c, plc: 0x0e };
/** Where the path starts in the data of a Forward Open. */
const OPEN_PATH_OFFSET = 36;

export function identityOf(name: string, kind: keyof typeof DEVICE_TYPE): Identity {
  return {
    vendor: ROCKWELL,
    deviceType: DEVICE_TYPE[kind],
    productCode: 1,
    revision: [1, 1],
    serial: 1,
    name,
  };
}

/** Refuses a message whose path leads nowhere, as a bridge does. Otherwise it gives what arrives at the path's end. */
export function follow(
  { route, dhrio }: Layout,
  message: Uint8Array,
): { reply: Uint8Array } | { serve: Uint8Array } {
  const { service, path, data } = decodeRequest(message);
  const hops = route === undefined ? new Uint8Array() : encodeRoute(route);
  const toModule = dhrio && concat(hops, [BACKPLANE, dhrio.slot]);
  const refuse = (why: number): { reply: Uint8Array } => ({ reply: connectionFailure(service, why) });
  if (service === SERVICE.unconnectedSend) {
    const sent = decodeUnconnectedSend(data);
    const inner = decodeRequest(sent.message);
    if (toModule && isSame(sent.route, toModule) && inner.path?.class === CLASS.identity)
      return { reply: serveIdentity(identityOf("1756-DHRIO/E", "adapter"), inner) };
    if (!dhrio && !route) return { reply: failure(service, GENERAL.unsupportedService) };
    return !dhrio && isSame(sent.route, hops) ? { serve: sent.message } : refuse(FAILURE.badLinkAddress);
  }
  if (service === SERVICE.forwardOpen && toModule) {
    const wanted = data.subarray(OPEN_PATH_OFFSET);
    const channel = [0x20, CLASS.dhPlus, 0x24, dhrio.channel === "A" ? 1 : 2, 0x2c, 1];
    if (!isSame(wanted.subarray(0, toModule.length), toModule)) return refuse(FAILURE.badLinkAddress);
    if (!isSame(wanted, concat(toModule, channel))) return refuse(FAILURE.badSegment);
    const head = message.subarray(0, message.length - wanted.length - 1);
    return { serve: concat(head, [channel.length / 2], channel) };
  }
  const isForBridge = path?.class === CLASS.pccc && (dhrio || route);
  return isForBridge ? { reply: failure(service, GENERAL.unknownDestination) } : { serve: message };
}
