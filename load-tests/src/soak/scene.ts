import { GatewayProcess } from "../support/gateway-process.js";
import { BRIDGES } from "./actors/bridge-client.js";
import { Consumer } from "./actors/consumer.js";
import { OpcUaClient } from "./actors/opcua-client.js";
import { HEARTBEAT_MS } from "./actors/watcher.js";
import { Client } from "./client.js";
import type { Scene } from "./disturbances.js";
import type { History } from "./history.js";
import { startFaultyBroker } from "./host/broker.js";
import { FaultyHost } from "./host/faulty-host.js";
import { startOpcUaServer } from "./host/opcua-server.js";
import { KEYS } from "./keys.js";
import { type GatewayConfig, Operator } from "./operator.js";
import { Df1Line } from "./plant/df1-line.js";
import { EthernetLine } from "./plant/ethernet-line.js";
import { LINES } from "./plant/layout.js";
import type { LineOptions, PortConfig } from "./plant/line.js";
import { changingTags, MACHINE_TAGS, MOVING_TAGS } from "./plant/tags.js";
import { Values } from "./plant/values.js";
import { WORKSHOP, Workshop } from "./plant/workshop.js";
import { visitorKey } from "./rearrange.js";

export interface SceneOptions extends LineOptions {
  /** Another `kf2.js` to run. */
  readonly program?: string | undefined;
  /** Leaves out what version 0.1.0 lacks. */
  readonly isFirstRelease?: boolean | undefined;
}

/** Sets up the plant, the broker, the gateway and its OPC UA server, and takes them down after `play`. */
export async function withScene(
  options: SceneOptions,
  history: History,
  play: (scene: Scene) => Promise<void>,
): Promise<void> {
  const { program, isFirstRelease = false } = options;
  const parts: { close(): unknown }[] = [];
  const own = <Part extends { close(): unknown }>(part: Part): Part => {
    parts.unshift(part);
    return part;
  };
  const later = (keys: object): object => (isFirstRelease ? {} : keys);
  try {
    const host = own(new FaultyHost());
    const broker = own(await startFaultyBroker());
    const consumer = own(new Consumer(history));
    await consumer.connect(broker.url);
    const values = new Values();
    const lines = LINES.map((plan) =>
      own(new (plan.ethernet && !isFirstRelease ? EthernetLine : Df1Line)(plan, options, history, values)),
    );
    const workshop = new Workshop();
    own(workshop.simulator);
    const ports: Record<string, PortConfig> = {
      [WORKSHOP]: { ...(await workshop.listen()), ...later({ heartbeatMs: HEARTBEAT_MS }) },
    };
    for (const line of lines) {
      const { name, hasDefaults } = line.plan;
      const bridges = BRIDGES.map((bridge) => ({ ...bridge, name: `${name}-${bridge.type}` }));
      ports[name] = {
        ...(await line.listen()),
        ...later({ bridges, heartbeatMs: hasDefaults ? undefined : HEARTBEAT_MS }),
      };
    }
    const config: GatewayConfig = {
      // The removed keys are tried from the address that all clients have.
      http: later({ failedKeyLimit: { max: 1_000_000 } }),
      apiKeys: [...Object.values(KEYS), visitorKey(0)],
      ports,
      tags: { ...MOVING_TAGS, ...later({ ...MACHINE_TAGS, ...changingTags(0) }) },
      mqtt: { url: broker.faultyUrl },
    };
    const gateway = own(new GatewayProcess(config, { program, env: host.env }));
    await gateway.start();
    const server = isFirstRelease
      ? undefined
      : own(await startOpcUaServer(gateway, history.surprises, program));
    const opcUa = own(new OpcUaClient(history, lines, gateway.folder));
    if (server) await opcUa.connect(server.url);
    const client = new Client(gateway, history);
    const stage = { gateway, isFirstRelease, client, opcUa, history, values, lines };
    await play({ ...stage, host, broker, consumer, workshop, operator: new Operator(stage, config) });
  } finally {
    for (const part of parts) await part.close();
  }
}
