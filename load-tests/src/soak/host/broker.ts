import { startBroker } from "../../support/broker.js";
import { type Relay, startRelay } from "./relay.js";

export interface FaultyBroker extends Pick<Relay, "setOutage"> {
  /** For a consumer, which is never cut off. */
  readonly url: string;
  /** For the gateway. */
  readonly faultyUrl: string;
  close(): Promise<void>;
}

/** Mosquitto, behind a relay that can be cut. */
export async function startFaultyBroker(): Promise<FaultyBroker> {
  const broker = await startBroker();
  const relay = await startRelay(() => broker.url);
  return {
    url: broker.url,
    faultyUrl: `mqtt://127.0.0.1:${relay.port}`,
    setOutage: relay.setOutage,
    async close() {
      relay.close();
      await broker.close();
    },
  };
}
