import { isDeepStrictEqual } from "node:util";
import type { Logger } from "pino";
import type { Part } from "../../core/parts.js";
import type { Ports } from "../../core/plant/plant.js";
import type { BridgeView } from "../../core/plant/views.js";
import { Bridge, type Listener } from "./bridge.js";
import type { ChangePath } from "./client.js";
import { listenForDf1 } from "./df1/index.js";
import { listenForEthernetIp } from "./ethernet-ip/index.js";
import { Retransmissions } from "./retransmissions.js";

/** Keeps the bridges that are open in step with the config of the plant's ports. */
export class Bridges implements Part {
  private readonly open = new Set<Bridge>();
  /** These outlive a bridge, because a reload that reopens it cuts off its clients, who then send their packets again. */
  private readonly retransmissions = new Retransmissions<Uint8Array>();

  constructor(
    private readonly plant: Ports,
    private readonly changePath: ChangePath,
    private readonly log: Logger,
  ) {}

  /** Opens the bridges that are not open. */
  async start(): Promise<void> {
    for (const port of this.plant.ports) {
      for (const config of port.config.bridges ?? []) {
        if (this.bridgesOf(port.name).some((bridge) => bridge.config.name === config.name)) continue;
        const bridge = new Bridge(port, config, this.changePath, this.retransmissions, this.log);
        this.open.add(bridge);
        bridge.listener = await listen(bridge);
      }
    }
  }

  /** A bridge whose settings have changed is closed first, and loses its clients. */
  async reconfigure(): Promise<void> {
    const isUnchanged = ({ port, config }: Bridge): boolean =>
      this.plant.ports.includes(port) &&
      (port.config.bridges ?? []).some((each) => isDeepStrictEqual(each, config));
    await this.closeAll([...this.open].filter((bridge) => !isUnchanged(bridge)));
    await this.start();
  }

  stop(): Promise<void> {
    return this.closeAll([...this.open]);
  }

  viewsOf(port: string): BridgeView[] {
    return this.bridgesOf(port).map((bridge) => bridge.view);
  }

  private bridgesOf(port: string): Bridge[] {
    return [...this.open].filter((bridge) => bridge.port.name === port);
  }

  private async closeAll(bridges: readonly Bridge[]): Promise<void> {
    for (const bridge of bridges) this.open.delete(bridge);
    await Promise.all(bridges.map((bridge) => bridge.close()));
  }
}

function listen(bridge: Bridge): Promise<Listener> {
  // A test of the config's type cannot narrow the type of its bridge.
  return bridge.config.type === "df1" ? listenForDf1(bridge as never) : listenForEthernetIp(bridge as never);
}
