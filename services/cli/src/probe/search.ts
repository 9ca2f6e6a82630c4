import { type EthernetTarget, isEthernet, tcpPortOf } from "@kf2/ethernet-ip";
import {
  type EthernetProbeResult,
  ProbeError,
  type ProbeOptions,
  type ProbeResult,
  type ProbeTarget,
  probe,
  probeEthernet,
} from "@kf2/highway";

export type Finding = ProbeResult | EthernetProbeResult;
export type ServerType = "tcp" | "rfc2217" | EthernetTarget["type"];
/** A host without a port is a controller or a chassis. */
export type Target =
  ProbeTarget | { readonly type?: undefined; readonly host: string; readonly port?: undefined };

type Attempt = ProbeTarget | EthernetTarget;

const ETHERNET = ["ethernet-ip", "csp"] as const;
/** With these, the host is there but does not serve what was tried. */
const TURNED_AWAY = ["connection-refused", "connection-lost", "port-taken", "silence"];
/** A serial server that happens to be on the TCP port of an Ethernet protocol fails so. */
const MISUNDERSTOOD = ["connect-timeout", "garbage"];

/** Tries the likeliest protocol first. If none is found, the first one's failure says what to check. */
export async function search(
  target: Target,
  server: ServerType | undefined,
  options: ProbeOptions,
): Promise<Finding> {
  const [first, ...others] = attemptsFor(target, server);
  const attempt = (each: Attempt): Promise<Finding> =>
    isEthernet(each) ? probeEthernet(each, options) : probe(each, options);
  try {
    return await attempt(first);
  } catch (error) {
    const isGuessFromPort = isEthernet(first) && first.port !== undefined;
    const codes = isGuessFromPort ? [...TURNED_AWAY, ...MISUNDERSTOOD] : TURNED_AWAY;
    if (!(error instanceof ProbeError) || !codes.includes(error.code)) throw error;
    for (const other of others) {
      try {
        return await attempt(other);
      } catch (later) {
        if (!(later instanceof ProbeError) || later.code === "no-controller") throw later;
      }
    }
    throw error;
  }
}

function attemptsFor(target: Target, server: ServerType | undefined): [Attempt, ...Attempt[]] {
  if (target.type === "serial") return [target];
  const { host, port } = target;
  const [eip, csp] = ETHERNET.map((type) => ({ type, host, port })) as [EthernetTarget, EthernetTarget];
  if (server === "ethernet-ip" || server === "csp") return [{ type: server, host, port }];
  if (port === undefined) return [eip, csp];
  if (server) return [{ type: server, host, port }];
  const usual = ETHERNET.find((type) => tcpPortOf({ type, host }) === port);
  return usual
    ? [
        { type: usual, host, port },
        { host, port },
      ]
    : [{ host, port }, eip, csp];
}
