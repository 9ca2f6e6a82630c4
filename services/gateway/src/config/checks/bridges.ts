import { allowList } from "../allow-list.js";
import { type Faults, type Path, suggest } from "../faults.js";
import { BRIDGE_DEFAULTS, type BridgeInput, ETHERNET_IP_PORT } from "../schema/bridge.js";
import { type ConfigInput, DEFAULTS } from "../schema/config.js";
import type { Draft } from "../validate.js";
import { checkName } from "./names.js";
import { isLoopback } from "./service.js";

const ANY_ADDRESS = ["0.0.0.0", "::"];

interface Listener {
  readonly owner: string;
  readonly host: string;
  readonly port: number;
}

export function checkBridges({ http, ports = {} }: Draft<ConfigInput>, faults: Faults): void {
  const listeners: Listener[] = [{ owner: "http", ...DEFAULTS.http, ...http } as Listener];
  for (const [portName, { bridges = [], stations = {} } = {}] of Object.entries(ports)) {
    const names = bridges.map((bridge, index) => {
      const path = ["ports", portName, "bridges", index];
      if (bridge?.name !== undefined) checkName(bridge.name, [...path, "name"], faults);
      if (
        bridge?.type === "ethernet-ip" &&
        bridge.station !== undefined &&
        !Object.hasOwn(stations, bridge.station)
      ) {
        const hint = suggest(bridge.station, Object.keys(stations));
        faults.at([...path, "station"], `Port ${portName} has no station "${bridge.station}". ${hint}`);
      }
      if (bridge && !faults.hasWithin(path)) checkEndpoint(bridge as BridgeInput, path, listeners, faults);
      return { path: [...path, "name"], identity: bridge?.name };
    });
    faults.rejectRepeats(names, () => "Another bridge of this port has this name. Give each its own.");
  }
}

function checkEndpoint(bridge: BridgeInput, path: Path, listeners: Listener[], faults: Faults): void {
  const isSerial = bridge.type === "df1" && bridge.path !== undefined;
  for (const key of isSerial ? ["host", "port", "allow"] : ["baudRate", "parity"]) {
    if (key in bridge)
      faults.at([...path, key], `This is for a bridge ${isSerial ? "without" : "with"} path. Remove it.`);
  }
  if (isSerial) return;
  const { host = BRIDGE_DEFAULTS.host, port = bridge.type === "ethernet-ip" ? ETHERNET_IP_PORT : undefined } =
    bridge;
  for (const [index, entry] of (bridge.allow ?? []).entries()) {
    faults.attempt([...path, "allow", index], () => allowList([entry]));
  }
  if (!isLoopback(host) && !bridge.allow) {
    const detail = `This protocol has no passwords, so anyone who can reach ${host} could use the bridge. List its clients in allow, or listen on 127.0.0.1.`;
    faults.at([...path, "host"], detail);
  }
  if (port === undefined) {
    faults.at(path, "Give port, the TCP port to listen on, or path, a serial device.");
    return;
  }
  const conflict = listeners.find(
    (other) =>
      other.port === port &&
      [other.host, host].some((each) => ANY_ADDRESS.includes(each) || other.host === host),
  );
  if (conflict && port !== 0)
    faults.at([...path, "port"], `${conflict.owner} also listens on port ${port}. Choose another.`);
  listeners.push({ owner: `Bridge ${bridge.name}`, host, port });
}
