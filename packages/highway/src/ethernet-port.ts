import { describeTarget, type EthernetTarget } from "@kf2/ethernet-ip";
import { BasePort, type BasePortOptions } from "./base-port.js";
import { EthernetChannel } from "./channels/ethernet/ethernet-channel.js";

export interface EthernetPortOptions extends BasePortOptions {
  readonly transport: EthernetTarget;
  /** How many commands may await a reply. The default is 1. Only direct EtherNet/IP allows more, up to 4. */
  readonly window?: number | undefined;
  /** Each station is asked for its status after this long a silence, which keeps the socket open. The default is 30000. */
  readonly heartbeatMs?: number | undefined;
}

/** One controller on Ethernet, or the DH+ network behind a 1756-DHRIO. It throws RangeError for unusable settings. */
export class EthernetPort extends BasePort<EthernetChannel> {
  /** For example "ethernet-ip 192.0.2.30:44818, DHRIO in slot 3, channel A". */
  readonly description: string;

  constructor(options: EthernetPortOptions) {
    const { transport: target, window = 1, stations = [], heartbeatMs = 30_000 } = options;
    const settings = { target, window, station: stations[0]?.number };
    super(
      { ...options, heartbeatMs },
      (user, context) => new EthernetChannel({ ...settings, ...context }, user),
    );
    this.description = describeTarget(target);
  }

  /** True if this port can address the number, whether or not a station has it. */
  reaches(number: number): boolean {
    return this.scheduler.channel.reaches(number);
  }

  /** The time that one byte of a reply takes, as learned from the round trips so far. */
  get byteMs(): number {
    return this.scheduler.channel.costs.byteMs;
  }
}
