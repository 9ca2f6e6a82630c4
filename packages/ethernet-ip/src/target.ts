// Where a client connects to. A config is checked against this without loading a channel.
import { isIP } from "node:net";
import { encodeRoute } from "./cip.js";

/** A controller on Ethernet, or a DH+ network behind a ControlLogix chassis. */
export interface EthernetTarget {
  readonly type: "ethernet-ip" | "csp";
  readonly host: string;
  /** The default is 44818 for EtherNet/IP, and 2222 for CSP. */
  readonly port?: number | undefined;
  /** The CIP hops from the host, such as "1,3,2,192.0.2.7". With `dhrio`, they lead to its chassis. */
  readonly route?: string | undefined;
  readonly dhrio?: { readonly slot: number; readonly channel: "A" | "B" } | undefined;
  /** Set if the host is a 1761-NET-ENI, with the controller on its serial side. */
  readonly adapter?: "eni" | undefined;
  /** Lowers how much data one command carries. */
  readonly maxDataBytes?: number | undefined;
  /** How the client names itself. The default is vendor 0, and a serial number that is chosen at each start. */
  readonly requestor?: { readonly vendor?: number; readonly serial?: number } | undefined;
  /** The wait for the socket, and for each step of opening a session. The default is 5000. */
  readonly connectTimeoutMs?: number | undefined;
  /** The wait between attempts doubles from the first to the longest. The defaults are 250 and 10000. */
  readonly reconnect?: { readonly minDelayMs?: number; readonly maxDelayMs?: number } | undefined;
}

/** The number of a controller that is reached directly, unless it is given another. It never goes on the wire. */
export const DIRECT_STATION = 1;

const TCP_PORTS = { "ethernet-ip": 44_818, csp: 2222 };
const MOST_OUTSTANDING = 4;
/** A DHRIO drops a connection that has been idle for 32 s. */
const LONGEST_DHRIO_TIMEOUT_MS = 30_000;

export function isEthernet<Transport extends { readonly type?: string }>(
  transport: Transport | undefined,
): transport is Transport & { readonly type: EthernetTarget["type"] } {
  return transport?.type === "ethernet-ip" || transport?.type === "csp";
}

export function tcpPortOf({ type, port }: EthernetTarget): number {
  return port ?? TCP_PORTS[type];
}

export function addressOf(target: EthernetTarget): string {
  return `${target.host.includes(":") ? `[${target.host}]` : target.host}:${tcpPortOf(target)}`;
}

export function describeTarget(target: EthernetTarget): string {
  const { type, route, dhrio, adapter } = target;
  const parts = [
    route && `route ${route}`,
    dhrio && `DHRIO in slot ${dhrio.slot}, channel ${dhrio.channel}`,
    adapter && "NET-ENI",
  ];
  return [`${type} ${addressOf(target)}`, ...parts.filter(Boolean)].join(", ");
}

/** Calls `fault` for each setting of a port that cannot work, with the setting's path. */
export function checkEthernetTarget(
  { type, host, route, dhrio, adapter }: EthernetTarget,
  { window = 1, replyTimeoutMs = 0 }: { readonly window?: number; readonly replyTimeoutMs?: number },
  fault: (path: string[], message: string) => void,
): void {
  // The system reads 192.0.2.010 as octal, and fills in a missing part, so either would reach another machine.
  if (/^[\d.]+$|:/.test(host) && !isIP(host)) {
    fault(
      ["transport", "host"],
      `${host} is not an IP address. Give four numbers with no leading zeros, as in 192.0.2.21, and no TCP port.`,
    );
  }
  if (window > (type === "csp" || route || dhrio ? 1 : MOST_OUTSTANDING)) {
    const limits = `Direct EtherNet/IP takes up to ${MOST_OUTSTANDING} commands at once. CSP, a route and a DHRIO take 1.`;
    fault(["window"], `${limits} Lower window, or remove it.`);
  }
  if (dhrio && replyTimeoutMs > LONGEST_DHRIO_TIMEOUT_MS) {
    fault(
      ["replyTimeoutMs"],
      `A DHRIO drops a connection after 32 s. Give at most ${LONGEST_DHRIO_TIMEOUT_MS}.`,
    );
  }
  if (dhrio && adapter) fault(["transport", "adapter"], "A NET-ENI has no DHRIO. Remove adapter or dhrio.");
  try {
    if (route !== undefined) encodeRoute(route);
  } catch (error) {
    fault(["transport", "route"], (error as RangeError).message);
  }
}
