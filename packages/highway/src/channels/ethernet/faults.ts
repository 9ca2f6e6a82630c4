// biome-ignore-all lint/complexity/useSimpleNumberKeys: codes are in hex, as the manuals print them
import { addressOf, type EthernetTarget, GENERAL, type Reply } from "@kf2/ethernet-ip";
import type { Carrier } from "../../channel/failures.js";
import { ConnectionFault } from "./protocol.js";

const NO_FREE_CONNECTION =
  "It may have no free connection: close another client, such as an HMI or programming software.";

export function hex(code: number, digits = 2): string {
  return code.toString(16).toUpperCase().padStart(digits, "0");
}

export function carrierOf({ dhrio, adapter }: EthernetTarget): Carrier {
  const malformedFix = "Check the station's family.";
  if (!adapter) return { name: dhrio ? "The DHRIO" : "The Ethernet interface", malformedFix };
  const meaning =
    "A NET-ENI may also send this status when its controller is silent, so check its serial cable.";
  return { name: "The NET-ENI", malformedFix, ownStatuses: { codes: [0x10, 0x30], meaning } };
}

/** Explains why a socket has ended. `code` is the system's, and is undefined if the far end closed it. */
export function socketFault(
  target: EthernetTarget,
  code: string | undefined,
  isReady: boolean,
): ConnectionFault {
  const name = addressOf(target);
  if (isReady) {
    const how = code ? `lost (${code})` : "closed by the far end";
    const fix = "Check the network, and whether the controller was restarted or given a new program.";
    return new ConnectionFault("connection-lost", `The connection to ${name} was ${how}. ${fix}`);
  }
  const other =
    target.type === "csp"
      ? "Newer firmware may serve only EtherNet/IP: try `type: ethernet-ip`."
      : target.dhrio || target.route || target.adapter
        ? "Check that the module serves EtherNet/IP."
        : "A PLC-5 or SLC 5/05 with old firmware serves only CSP: try `type: csp`.";
  switch (code) {
    case "ECONNREFUSED":
      return new ConnectionFault(
        "connection-refused",
        `${name} refused the connection. Check the address. ${other}`,
      );
    case undefined:
    case "ECONNRESET":
    case "EPIPE":
      return new ConnectionFault(
        "port-taken",
        `${name} closed the connection at once. ${NO_FREE_CONNECTION} ${other}`,
      );
    case "ENOTFOUND":
    case "EAI_AGAIN":
      return new ConnectionFault(
        "host-not-found",
        `The name ${target.host} cannot be resolved. Check its spelling, or give the IP address.`,
      );
    default:
      return new ConnectionFault(
        "host-unreachable",
        `${name} cannot be reached (${code}). Check its power and address, and the network.`,
      );
  }
}

export function silenceFault(target: EthernetTarget, timeoutMs: number): ConnectionFault {
  const slot = target.dhrio ? ` Check that slot ${target.dhrio.slot} holds the DHRIO.` : "";
  const fix = `Check its power and address, the network and any firewall.${slot}`;
  return new ConnectionFault(
    "connect-timeout",
    `${addressOf(target)} did not answer within ${timeoutMs} ms. ${fix}`,
  );
}

export function malformedFault(target: EthernetTarget): ConnectionFault {
  const fix = "Check the transport's type and TCP port. For a serial server, the type is tcp or rfc2217.";
  return new ConnectionFault(
    "garbage",
    `${addressOf(target)} sent something that is not valid ${target.type}. ${fix}`,
  );
}

/** The far end has refused a frame as a whole. */
export function statusFault(target: EthernetTarget, status: number, isReady: boolean): ConnectionFault {
  const cause = isReady ? "It may have been restarted, or given a new program." : NO_FREE_CONNECTION;
  const what = `${addressOf(target)} refused the session (${target.type} status ${hex(status)} hex).`;
  return new ConnectionFault("session-refused", `${what} ${cause}`);
}

/** With these, the request certainly did not reach a controller. With any other status, only its reply may be lost. */
const REFUSALS = {
  general: [0x04, 0x05, 0x08, 0x13, 0x15, 0x26],
  extra: [0x205, 0x206, 0x311, 0x312, 0x315],
};
const OUT_OF_RESOURCES = { general: [0x02], extra: [0x113, 0x11a, 0x301] };
const NO_SUCH_OBJECT = { general: [0x04, 0x05, 0x08], extra: [] };

function isAmong(codes: { general: number[]; extra: number[] }, { general, extra = 0 }: Reply): boolean {
  return general === GENERAL.connectionFailure
    ? codes.extra.includes(extra)
    : codes.general.includes(general);
}

export function isCertainRefusal(reply: Reply): boolean {
  return isAmong(REFUSALS, reply);
}

export function explainCip(target: EthernetTarget, reply: Reply): string {
  const { general, extra } = reply;
  const status = `CIP status ${hex(general)}${extra === undefined ? "" : `, extended ${hex(extra, 4)}`} hex`;
  return `${addressOf(target)} answered with ${status}. ${likelyFix(target, reply)}`;
}

function likelyFix({ dhrio, route, adapter }: EthernetTarget, reply: Reply): string {
  if (isAmong(OUT_OF_RESOURCES, reply)) return NO_FREE_CONNECTION;
  if (dhrio) {
    return (
      `Check that slot ${dhrio.slot} holds a 1756-DHRIO (slots count from 0), and that its channel ${dhrio.channel} ` +
      `is switched to DH+.${route ? " Check the route too." : ""} \`kf2 probe\` lists the chassis.`
    );
  }
  if (adapter)
    return "Check the NET-ENI's serial cable and its controller. It also does this for a while after power-up.";
  if (!isAmong(NO_SUCH_OBJECT, reply))
    return route
      ? `Check each port, slot and address of the route ${route}.`
      : "Check that the controller is running, and is not overloaded.";
  return (
    "This device takes no PLC-5 or SLC commands. If it is in a ControlLogix chassis, give `dhrio: { slot, channel }`. " +
    "The tags of a Logix controller cannot be read. `kf2 probe` says what it is."
  );
}
