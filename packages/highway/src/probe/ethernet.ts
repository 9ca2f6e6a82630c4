import {
  addressOf,
  CLASS,
  checkEthernetTarget,
  decodeIdentity,
  type EthernetTarget,
  encodeRequest,
  encodeRoute,
  encodeUnconnectedSend,
  SERVICE,
} from "@kf2/ethernet-ip";
import { Connection } from "../channels/ethernet/connection.js";
import { EthernetIp } from "../channels/ethernet/ethernet-ip.js";
import { ConnectionFault } from "../channels/ethernet/protocol.js";
import { type FoundStation, type ScanOptions, scan } from "../discovery/scan.js";
import { HighwayError } from "../errors.js";
import { EthernetPort } from "../ethernet-port.js";
import { ProbeError } from "./failure.js";
import { DEFAULT_TIMEOUT_MS, type ProbeOptions } from "./options.js";

export interface EthernetProbeResult {
  /** The product name of what answers at the address. CSP tells none. */
  readonly device: string | undefined;
  /** One for a controller, or one for each DH+ channel of a chassis. */
  readonly ports: readonly {
    readonly transport: EthernetTarget;
    readonly stations: readonly FoundStation[];
  }[];
  /** What was found and left out, and why. */
  readonly notes: readonly string[];
}

type Options = Pick<ProbeOptions, "from" | "to" | "timeoutMs" | "signal" | "onProgress">;

const SLOTS = 17;
const SLOT_TIMEOUT_MS = 1000;
/** The catalog numbers of ControlLogix, CompactLogix, FlexLogix, SoftLogix and Micro800 controllers. */
const LOGIX = /^(1756|1768|1769|1789|1794|2080|5069)-L/;
const NO_LOGIX = "is a Logix controller, whose tags the gateway does not read.";

/**
 * Finds the controller at an address, or the DH+ networks of a chassis. It asks only for identities and diagnostic
 * status. Rejects with ProbeError, whose code is `no-controller` if something answers that the gateway cannot use.
 */
export async function probeEthernet(
  target: Pick<EthernetTarget, "type" | "host" | "port">,
  options: Options = {},
): Promise<EthernetProbeResult> {
  checkEthernetTarget(target, {}, (_path, message) => {
    throw new ProbeError("host-not-found", message);
  });
  const { device, modules } =
    target.type === "csp"
      ? { device: undefined, modules: [] }
      : await identify(withPatience(target, options));
  const isLogix = LOGIX.test(device ?? "");
  const notes = [...new Set([device, ...modules])].flatMap((name = "") =>
    LOGIX.test(name) ? `${name} ${NO_LOGIX}` : [],
  );
  const channels = modules.flatMap((name, slot) =>
    name?.includes("DHRIO")
      ? (["A", "B"] as const).map((channel) => ({ ...target, dhrio: { slot, channel } }))
      : [],
  );
  const direct = device?.includes("NET-ENI") ? { ...target, adapter: "eni" as const } : target;
  const ports = [];
  for (const transport of channels.length > 0 || isLogix ? channels : [direct]) {
    try {
      ports.push({ transport, stations: await stationsAt(transport, options) });
    } catch (error) {
      if (target.type === "csp" || !(error instanceof ProbeError)) throw error;
      notes.push(error.message);
    }
  }
  if (ports.length > 0) return { device, ports, notes };
  const what = `${device ?? "A device that gives no name"} answers EtherNet/IP at ${addressOf(target)}`;
  throw new ProbeError(
    "no-controller",
    [`${what}, but no PLC-5, SLC or DH+ network was found there.`, ...notes].join(" "),
  );
}

/** The wait for each answer is longer than a bridge takes to give up on an empty slot. */
function withPatience(target: EthernetTarget, { timeoutMs = DEFAULT_TIMEOUT_MS }: Options): EthernetTarget {
  return { ...target, connectTimeoutMs: SLOT_TIMEOUT_MS + 3 * timeoutMs };
}

/** Asks the device for its name. In a ControlLogix chassis, it asks each slot too. */
async function identify(
  target: EthernetTarget,
): Promise<{ device: string | undefined; modules: (string | undefined)[] }> {
  const protocol = new EthernetIp(target, SLOT_TIMEOUT_MS);
  const question = encodeRequest(SERVICE.getAttributesAll, CLASS.identity);
  const names: (string | undefined)[] = [];
  let fault: unknown;
  const keep = (reason: unknown): void => {
    fault = reason;
  };
  const connection = new Connection(target, protocol, { received() {}, ended: keep, error: keep });
  const askName = (message: Uint8Array): Promise<boolean> =>
    connection.converse(async (ask) => {
      const { general, data } = await protocol.request(ask, message);
      names.push(general === 0 ? decodeIdentity(data).name : undefined);
    });
  let isWell = (await connection.open()) && (await askName(question));
  for (let slot = 0; isWell && names[0]?.startsWith("1756-") && slot < SLOTS; slot++) {
    isWell = await askName(encodeUnconnectedSend(question, encodeRoute(`1,${slot}`), SLOT_TIMEOUT_MS));
  }
  if (!isWell) throw fault instanceof ConnectionFault ? new ProbeError(fault.code, fault.message) : fault;
  connection.close(new ConnectionFault("closed", "The probe has ended."));
  return { device: names[0], modules: names.slice(1) };
}

async function stationsAt(transport: EthernetTarget, options: Options): Promise<FoundStation[]> {
  const { from, to, signal, onProgress } = options;
  const { dhrio } = transport;
  const detail = dhrio ? `slot ${dhrio.slot}, channel ${dhrio.channel}` : addressOf(transport);
  const progress: ScanOptions["onProgress"] = ({ done, total }) =>
    onProgress?.({ stage: "stations", done, total, detail });
  const port = new EthernetPort({ transport: withPatience(transport, options), heartbeatMs: 0 });
  try {
    await port.start();
    const stations = await scan(port, { ...(dhrio && { from, to }), signal, onProgress: progress });
    if (stations.some(({ family }) => family)) return stations;
    throw new ProbeError(
      "no-controller",
      `No controller was identified at ${detail}. ${stations[0]?.detail ?? ""}`.trim(),
    );
  } catch (error) {
    if (!(error instanceof HighwayError) || signal?.aborted) throw error;
    const { state } = port;
    const [code, why] = state.status === "down" ? [state.code, state.detail] : [error.code, error.message];
    throw new ProbeError(code, dhrio ? `The DHRIO in ${detail} is left out. ${why}` : why);
  } finally {
    await port.close();
  }
}
