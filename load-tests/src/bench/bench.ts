import { randomBytes } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import { formatStationNumber } from "@kf2/addressing";
import { GatewayProcess } from "../support/gateway-process.js";
import { Client } from "./client.js";
import { DEFAULT_LINE, type LineSpec, stationsOf } from "./plant.js";
import type { Lines } from "./processes/lines.js";
import { Remote } from "./processes/remote.js";
import type { Row } from "./report.js";
import { Tally } from "./tally.js";

export type Scenario = (bench: Bench) => Promise<Row[]>;

/** A running gateway, the process with its lines, and a client of it. */
export interface Rig {
  readonly gateway: GatewayProcess;
  readonly lines: Remote<Lines>;
  readonly client: Client;
}

export interface RigOptions {
  readonly hasKeys?: boolean;
  readonly tags?: Record<string, object>;
  /** Further sections of the config. */
  readonly settings?: object;
  readonly nodeFlags?: readonly string[];
}

const API_KEYS = 4;

/** What one scenario works with. It owns every process that the scenario starts. */
export class Bench {
  readonly tally = new Tally();
  private readonly parts: { close(): Promise<void> | void }[] = [];

  /** `scale` shortens the measurements. */
  constructor(private readonly scale: number) {}

  scaled(amount: number): number {
    return Math.ceil(amount * this.scale);
  }

  wait(ms: number): Promise<void> {
    return sleep(this.scaled(ms));
  }

  own<Part extends { close(): Promise<void> | void }>(part: Part): Part {
    this.parts.push(part);
    return part;
  }

  /** Resolves when every port is up and the gateway knows the type of every file. */
  async start(
    specs: Record<string, Partial<LineSpec>>,
    { hasKeys, tags, settings, nodeFlags }: RigOptions = {},
  ): Promise<Rig> {
    const lines = this.own(new Remote<Lines>("lines"));
    const plant = Object.entries(specs).map(([name, spec]) => [name, { ...DEFAULT_LINE, ...spec }] as const);
    const ports: Record<string, object> = {};
    for (const [name, spec] of plant) ports[name] = portConfig(spec, await lines.call("open", name, spec));
    const apiKeys = Array.from({ length: hasKeys ? API_KEYS : 0 }, (_, n) => ({
      name: `client${n}`,
      key: randomBytes(24).toString("hex"),
      role: "write",
    }));
    const gateway = this.own(new GatewayProcess({ ports, apiKeys, tags, ...settings }));
    this.own({ close: () => this.tally.addFaults(gateway.complaints) });
    await gateway.start(nodeFlags);
    const client = this.own(new Client(gateway.url, apiKeys.at(-1)?.key, this.tally));
    await Promise.all(plant.map(([name, spec]) => client.touchFiles(name, spec)));
    return { gateway, lines, client };
  }

  /** Stops all that was started so far. The scenario may then start more. */
  async stop(): Promise<void> {
    for (const part of this.parts.splice(0).reverse()) await part.close();
  }
}

function portConfig(spec: LineSpec, port: number): object {
  const { baudRate, duplex, window, ackTimeoutMs, hasBridges } = spec;
  const stations = stationsOf(spec)
    .map(formatStationNumber)
    .map((number) => [`plc${number}`, { number, family: "plc5", writable: ["*"], programmable: true }]);
  return {
    transport: { type: "tcp", host: "127.0.0.1", port, baudRate },
    link: { duplex, ackTimeoutMs },
    window,
    bridges: hasBridges ? ["df1", "ethernet-ip"].map((type) => ({ name: type, type, port: 0 })) : undefined,
    stations: Object.fromEntries(stations),
  };
}
