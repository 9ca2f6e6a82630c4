import type { FastifyInstance } from "fastify";
import type { Logger } from "pino";
import { type Config, type Source, warningsOf } from "./config/index.js";
import { watchForStandstills } from "./core/changes/arrival.js";
import { Jobs } from "./core/jobs/jobs.js";
import { openJournal } from "./core/journal/index.js";
import { Plant } from "./core/plant/plant.js";
import { logStateChanges } from "./core/plant/state-log.js";
import { Reloader } from "./core/reload/reloader.js";
import type { StorageError, Subject } from "./core/storage/error.js";
import { Backups } from "./features/backups/backups.js";
import { watchHealth } from "./features/health/watch.js";
import { History } from "./features/history/history.js";
import { type BridgeFronts, Bridges } from "./fronts/bridges/bridges.js";
import { prepareShutdown } from "./fronts/http/shutdown.js";
import { loadCertificate } from "./fronts/http/tls.js";
import type { MqttPublisher } from "./fronts/mqtt/publisher.js";

export interface Gateway {
  /** Such as http://127.0.0.1:8770. */
  readonly url: string;
  readonly app: FastifyInstance;
  readonly plant: Plant;
  /** Applies the config file again. The log says how that went; a refusal also rejects. */
  reload(): Promise<unknown>;
  close(): Promise<void>;
}

const BRIDGE_FRONTS: BridgeFronts = {
  df1: () => import("./fronts/bridges/df1/index.js"),
  "ethernet-ip": () => import("./fronts/bridges/ethernet-ip/index.js"),
};

function faultLogger(log: Logger, subject: Subject): (fault: StorageError | undefined) => void {
  return (fault) =>
    fault ? log.error({ code: fault.code }, fault.message) : log.info(`The ${subject} works again.`);
}

/**
 * A port that cannot be opened does not stop the start; it is reported and retried. Without the `source` of its
 * config, the gateway cannot reload.
 */
export async function startGateway(config: Config, log: Logger, source?: Source): Promise<Gateway> {
  for (const warning of warningsOf(config)) log.warn(warning);
  // The journal's worker starts up while this thread loads the web server.
  const [journal, { buildApp }] = await Promise.all([
    openJournal(config.dataDir, { ...config.journal, onFault: faultLogger(log, "journal") }),
    import("./fronts/http/app.js"),
  ]);
  watchForStandstills();
  const plant = new Plant(config, journal);
  const jobs = new Jobs().on("error", (error) => log.error({ err: error }, "Unexpected error in a job."));
  plant.eachPort((port) => logStateChanges(port, log));
  const backups = new Backups(plant, jobs, log);
  const history = new History(plant, faultLogger(log, "history"));
  const bridges = new Bridges(plant, BRIDGE_FRONTS, log);
  let mqtt: MqttPublisher | undefined;
  async function restartMqtt(): Promise<void> {
    await mqtt?.close();
    const settings = plant.config.mqtt;
    // A front that most configs leave out is loaded only by those that use it.
    mqtt = settings && new (await import("./fronts/mqtt/publisher.js")).MqttPublisher(settings, plant, log);
    mqtt?.start();
  }
  const reloader = new Reloader(plant, source, log, {
    check: ({ http }) => http.tls && loadCertificate(http.tls),
    follow: (hasChanged) => Promise.all([bridges.sync(), hasChanged("mqtt") && restartMqtt()]),
  });
  const app = await buildApp({ plant, jobs, backups, history, reloader, mqtt: () => mqtt }, log).catch(
    async (error) => {
      await journal.close();
      throw error;
    },
  );
  const shutDown = prepareShutdown(app, plant, jobs);
  const stopHealth = watchHealth(plant);

  async function close(): Promise<void> {
    stopHealth();
    backups.stop();
    await reloader.close();
    await bridges.close();
    await Promise.all([shutDown(), history.close()]);
    await backups.close();
    await mqtt?.close();
    await journal.close();
  }

  try {
    await plant.start();
    history.start();
    await bridges.sync();
    const url = await app.listen({ host: config.http.host, port: config.http.port });
    await restartMqtt();
    backups.start();
    let closing: Promise<void> | undefined;
    return { url, app, plant, reload: () => reloader.reload(), close: () => (closing ??= close()) };
  } catch (error) {
    await close();
    throw error;
  }
}
