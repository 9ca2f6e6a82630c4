import { hasTransfer } from "@kf2/highway";
import type { Logger } from "pino";
import { type Config, ConfigError, DiskCheck, type Source } from "../../config/index.js";
import { ALL_PORTS, type Journal } from "../journal/index.js";
import type { Parts } from "../parts.js";
import type { Plant } from "../plant/plant.js";
import { Problem } from "../problem.js";
import { within } from "../within.js";
import { differences, type SettingChange } from "./differences.js";
import { loadInWorker } from "./load.js";
import { withoutRestart } from "./restart-only.js";

export const MAX_CHANGES_LISTED = 200;
const RECORD_MS = 1000;
const DISK_CHECK_MS = 2000;

/** What a reload applies a config to, and where it is recorded. */
export interface Reloaded {
  readonly plant: Plant;
  readonly parts: Pick<Parts, "check" | "reconfigure">;
  readonly journal: Pick<Journal, "appendEventually">;
}

export interface ReloadReport {
  changes: SettingChange[];
  total: number;
  needsRestart: string[];
  warnings: string[];
}

export interface ConfigStatus {
  file: string | undefined;
  loadedAt: string;
  changedOnDisk: string[];
  needsRestart: string[];
}

/** Applies the config file again, to a gateway that is running. */
export class Reloader {
  private readonly started: Config;
  private readonly stopping = new AbortController();
  private disk: DiskCheck | undefined;
  private loadedAt = new Date().toISOString();
  private needsRestart: string[] = [];
  private running: Promise<unknown> = Promise.resolve();
  /** Those who ask during one reload share the next, which reads the files afresh. */
  private waiting: Promise<ReloadReport> | undefined;

  constructor(
    private readonly gateway: Reloaded,
    private source: Source | undefined,
    private readonly log: Logger,
  ) {
    this.started = gateway.plant.config;
    this.disk = source && new DiskCheck(source);
  }

  async status(): Promise<ConfigStatus> {
    const { source, loadedAt, needsRestart, disk } = this;
    const changedOnDisk = disk ? await within(DISK_CHECK_MS, disk.changedFiles()) : [];
    if (changedOnDisk) return { file: source?.file, loadedAt, changedOnDisk, needsRestart };
    throw new Problem(
      "timeout",
      "The disk that holds the config does not answer. Check its health and load.",
    );
  }

  /** Rejects with a Problem, and has then changed nothing. `key` is the name of the caller's API key. */
  reload(key?: string): Promise<ReloadReport> {
    this.waiting ??= this.running.then(() => {
      this.waiting = undefined;
      return this.apply(key);
    });
    const { waiting } = this;
    this.running = waiting.catch(() => undefined);
    return waiting;
  }

  async close(): Promise<void> {
    this.stopping.abort();
    await this.running;
  }

  private async apply(key: string | undefined): Promise<ReloadReport> {
    try {
      const report = await this.swap();
      await this.record(report, key);
      return report;
    } catch (error) {
      const problem = error instanceof ConfigError ? refusalFor(error) : error;
      if (problem instanceof Problem) this.log.error({ code: problem.code }, problem.message);
      else this.log.error({ err: error }, "Unexpected error in a reload. Restart the gateway.");
      throw problem;
    }
  }

  private async swap(): Promise<ReloadReport> {
    const { source, stopping } = this;
    const { plant, parts } = this.gateway;
    if (!source)
      throw new Problem(
        "unsupported",
        "This gateway was not started from a config file, so it has none to reload.",
      );
    const loaded = await loadInWorker(source.file, plant.tags, stopping.signal);
    // Nothing waits from here until the new config is in force.
    parts.check(loaded.config);
    const { config, needsRestart } = withoutRestart(this.started, plant.config, loaded.config);
    this.requireNoTransfer();
    const changes = differences({ config: plant.config, source }, { config, source: loaded.source });
    this.source = loaded.source;
    this.disk = new DiskCheck(loaded.source);
    this.loadedAt = new Date().toISOString();
    this.needsRestart = needsRestart;
    const hasChanged = (section: string): boolean =>
      changes.some(({ key }) => `${key}.`.startsWith(`${section}.`));
    await Promise.all([plant.apply(config), parts.reconfigure(config, hasChanged)]);
    return {
      changes: changes.slice(0, MAX_CHANGES_LISTED),
      total: changes.length,
      needsRestart,
      warnings: [...loaded.warnings, ...(await plant.strandedTables())],
    };
  }

  private requireNoTransfer(): void {
    const busy = this.gateway.plant.ports.flatMap(({ stations }) => stations).find(hasTransfer);
    if (!busy) return;
    const detail = `The config was not reloaded, because station ${busy.label} is being backed up or restored. Reload when that has ended.`;
    throw new Problem("transfer-in-progress", detail);
  }

  /** A fault of the journal does not fail the reload, because narrowing a permission must always be possible. */
  private async record({ warnings, ...report }: ReloadReport, key: string | undefined): Promise<void> {
    const { total, needsRestart } = report;
    for (const warning of warnings) this.log.warn(warning);
    this.log.info(
      { changes: report.changes },
      `Reloaded the config: ${total} ${total === 1 ? "change" : "changes"}.`,
    );
    if (needsRestart.length > 0) this.log.warn(`Restart the gateway to apply: ${needsRestart.join(", ")}.`);
    if (total === 0 && needsRestart.length === 0) return;
    const recording = this.gateway.journal.appendEventually({
      type: "config",
      port: ALL_PORTS,
      key,
      outcome: "applied",
      ...report,
    });
    await within(RECORD_MS, recording);
  }
}

function refusalFor({ message, faults }: ConfigError): Problem {
  const detail = `The config was not reloaded, and nothing has changed. Fix these faults:\n${message}`;
  return new Problem("bad-config", detail, { members: { faults } });
}
