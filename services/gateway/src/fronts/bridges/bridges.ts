import { isDeepStrictEqual } from "node:util";
import type { Logger } from "pino";
import type { BridgeConfig } from "../../config/index.js";
import type { Plant } from "../../core/plant/plant.js";
import { Bridge, type Door } from "./bridge.js";

/** For each type of bridge, what loads its front. */
export type BridgeFronts = {
  readonly [Type in BridgeConfig["type"]]: () => Promise<{
    openDoor(bridge: Bridge<BridgeConfig & { type: Type }>): Promise<Door>;
  }>;
};

/** Keeps the bridges that are open in step with the config of the plant's ports. */
export class Bridges {
  private readonly open = new Set<Bridge>();

  constructor(
    private readonly plant: Plant,
    private readonly fronts: BridgeFronts,
    private readonly log: Logger,
  ) {}

  /** Opens the bridges that are not open. One whose settings have changed is closed first, and loses its clients. */
  async sync(): Promise<void> {
    const { plant } = this;
    const isWanted = ({ port, config }: Bridge): boolean =>
      plant.ports.includes(port) &&
      (port.config.bridges ?? []).some((each) => isDeepStrictEqual(each, config));
    await this.closeAll([...this.open].filter((bridge) => !isWanted(bridge)));
    for (const port of plant.ports) {
      for (const config of port.config.bridges ?? []) {
        if ([...port.bridges].some((bridge) => bridge.config.name === config.name)) continue;
        const bridge = new Bridge(plant, port, config, this.log);
        this.open.add(bridge);
        port.bridges.add(bridge);
        const { openDoor } = await this.fronts[config.type]();
        // The table pairs each type with its front, which a lookup by type cannot show.
        bridge.door = await openDoor(bridge as never);
      }
    }
  }

  close(): Promise<void> {
    return this.closeAll([...this.open]);
  }

  private async closeAll(bridges: readonly Bridge[]): Promise<void> {
    for (const bridge of bridges) {
      this.open.delete(bridge);
      bridge.port.bridges.delete(bridge);
    }
    await Promise.all(bridges.map((bridge) => bridge.close()));
  }
}
