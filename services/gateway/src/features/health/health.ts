import { EventEmitter } from "node:events";
import type { Station } from "@kf2/highway";
import type { Logger } from "pino";
import type { Part } from "../../core/parts.js";
import type { Ports } from "../../core/plant/plant.js";
import type { PlantPort } from "../../core/plant/plant-port.js";
import { PortHealth } from "./port-health.js";
import type { ProblemKind } from "./view.js";

const TICK_MS = 1000;
/** The port's own log already tells of these. */
const LOGGED_APART: readonly ProblemKind[] = ["transfer", "unreachable", "settings"];

/** The health of every station. It emits `change` when anything in that has changed, other than its timestamp. */
export class Health extends EventEmitter<{ change: [port: PlantPort, station: Station] }> implements Part {
  private readonly byPort = new Map<PlantPort, PortHealth>();
  /** The problems that each station had when it last changed, by port and station name. */
  private readonly logged = new Map<string, string[]>();
  private timer: NodeJS.Timeout | undefined;

  constructor(
    private readonly plant: Ports,
    private readonly log: Logger,
  ) {
    super();
    // Each client of the event stream adds a listener.
    this.setMaxListeners(0);
    // A station may tell its status as soon as its line starts, which is before any part does.
    plant.eachPort((port) =>
      this.byPort.set(port, new PortHealth(port, (station) => this.changed(port, station))),
    );
  }

  of(port: PlantPort): PortHealth {
    return this.byPort.get(port) as PortHealth;
  }

  start(): void {
    this.timer = setInterval(() => {
      for (const port of this.plant.ports) this.of(port).tick();
    }, TICK_MS);
  }

  stop(): void {
    clearInterval(this.timer);
  }

  private changed(port: PlantPort, station: Station): void {
    const key = `${port.name}/${station.name}`;
    const problems = this.of(port)
      .problems(station)
      .filter(({ kind }) => !LOGGED_APART.includes(kind));
    for (const { kind, detail } of problems) {
      if (!this.logged.get(key)?.includes(detail))
        this.log.warn({ port: port.name, station: station.name, problem: kind }, detail);
    }
    this.logged.set(
      key,
      problems.map(({ detail }) => detail),
    );
    this.emit("change", port, station);
  }
}

/** What other parts may do with the health: read it and follow it. */
export type HealthSource = Pick<Health, "of" | "on" | "off">;
