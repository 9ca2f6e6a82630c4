import { EthernetSimulator } from "@kf2/simulator";
import { onTestFinished } from "vitest";
import { HOSTS } from "./socket.js";

export const FORMS = {
  "direct EtherNet/IP": { type: "ethernet-ip" },
  "routed EtherNet/IP": { type: "ethernet-ip", route: "1,4,2,192.0.2.7" },
  "a NET-ENI": { type: "ethernet-ip", adapter: "eni" },
  "a DHRIO": { type: "ethernet-ip", dhrio: { slot: 3, channel: "B" } },
  CSP: { type: "csp" },
};

/** A simulator for a test file that has replaced the socket of node:net, and the target that reaches it. */
export function simulate(form, options) {
  const simulator = new EthernetSimulator({ ...form, ...options });
  HOSTS.set("plc.invalid", simulator);
  onTestFinished(() => simulator.close());
  return { simulator, target: { ...form, host: "plc.invalid" } };
}
