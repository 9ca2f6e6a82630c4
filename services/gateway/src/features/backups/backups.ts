import type { Station } from "@kf2/highway";
import type { Logger } from "pino";
import { DEFAULT_BACKUPS_KEPT, type StationConfig } from "../../config/index.js";
import type { Caller } from "../../core/changes/caller.js";
import type { KeptImage, Transfers } from "../../core/changes/transfers.js";
import type { Jobs, JobView } from "../../core/jobs/jobs.js";
import type { Journal } from "../../core/journal/index.js";
import type { Part } from "../../core/parts.js";
import type { Ports } from "../../core/plant/plant.js";
import type { PlantPort } from "../../core/plant/plant-port.js";
import { Problem, problemOf, unknown } from "../../core/problem.js";
import { slowDisk } from "../../core/storage/error.js";
import { StorageThread } from "../../core/storage/thread.js";
import { within } from "../../core/within.js";
import type { HealthSource } from "../health/health.js";
import type { Archive, StationName } from "./archive/archive.js";
import { type Kept, previousOf } from "./archive/index-file.js";
import { PortSchedule } from "./port-schedule.js";
import { changeEntry, describeChange, recordMissedChanges } from "./program-changes.js";
import type { BackupListView, BackupView, ComparisonView } from "./views.js";

const TICK_MS = 500;
const DISK_MS = 30_000;

export interface Target {
  readonly port: PlantPort;
  readonly station: Station;
}

export interface BackupServices {
  readonly ports: Ports;
  readonly transfers: Transfers;
  readonly jobs: Pick<Jobs, "get">;
  readonly journal: Pick<Journal, "list" | "appendEventually">;
  readonly health: HealthSource;
}

/** Keeps every upload, compares it with the one before, and makes the scheduled ones. */
export class Backups implements Part {
  private readonly portSchedules = new WeakMap<PlantPort, PortSchedule>();
  /** Each station's newest backup when the disk was last asked, by port and station name. */
  private readonly newest = new Map<string, Kept | undefined>();
  private readonly stopping = new AbortController();
  private thread: StorageThread<Archive, string> | undefined;
  private timer: NodeJS.Timeout | undefined;

  constructor(
    private readonly services: BackupServices,
    private readonly dataDir: string,
    private readonly log: Logger,
  ) {}

  start(): void {
    recordMissedChanges(this.services.journal, (place) => this.ask("list", place)).catch((error: unknown) => {
      if (!this.stopping.signal.aborted) this.log.warn(this.explain(error));
    });
    this.timer = setInterval(() => {
      for (const port of this.services.ports.ports) this.portScheduleOf(port).tick();
    }, TICK_MS);
  }

  /** No scheduled backup starts after this. Those that are running end with the other jobs. */
  stop(): void {
    clearInterval(this.timer);
    this.stopping.abort();
  }

  async close(): Promise<void> {
    await this.thread?.close();
  }

  upload(target: Target, confirm: string | undefined, caller: Caller): Promise<JobView> {
    const keep = (image: Uint8Array): Promise<KeptImage> => this.keep(target, image);
    return this.services.transfers.start({ type: "upload", ...target, confirm, keep }, caller);
  }

  async restore(
    target: Target,
    id: string,
    order: { confirm?: string; restart: boolean },
    caller: Caller,
  ): Promise<JobView> {
    const image = await this.image(target, id).catch((error: unknown) => {
      throw problemOf(error).with({ outcome: "not-sent" });
    });
    return this.services.transfers.start(
      { type: "download", ...target, ...order, image, backup: id },
      caller,
    );
  }

  async list(target: Target): Promise<BackupListView> {
    const backups = (await this.kept(target)).map(viewOf).reverse();
    const { schedule, keep = DEFAULT_BACKUPS_KEPT } = settingsOf(target) ?? {};
    const dueAt = this.portScheduleOf(target.port).scheduleOf(target.station.name)?.dueAt ?? Number.NaN;
    return {
      backups,
      keep,
      schedule,
      next: Number.isFinite(dueAt) ? new Date(dueAt).toISOString() : undefined,
    };
  }

  /** The file as it is kept, once its checksum has been verified. */
  async image(target: Target, id: string): Promise<Uint8Array> {
    const backup = find(await this.kept(target), id);
    return this.ask("read", placeOf(target), backup.id);
  }

  /** Compares a backup with `against`, or else with the one before it. */
  async compare(target: Target, id: string, against: string | undefined): Promise<ComparisonView> {
    const backups = await this.kept(target);
    const after = find(backups, id);
    const before = against === undefined ? previousOf(backups, after) : find(backups, against);
    if (!before) {
      const detail = `Backup ${id} is the oldest that is kept of its controller, so there is none before it. Name another to compare it with.`;
      throw new Problem("unknown-backup", detail);
    }
    const comparison = await this.ask("compare", placeOf(target), before.id, after.id);
    return { before: viewOf(before), after: viewOf(after), ...comparison } as ComparisonView;
  }

  /** Gives the time in milliseconds since 1970. It does not ask the disk, so it may be unknown for a station without a schedule. */
  newestTime(target: Target): number | undefined {
    const newest = this.newest.get(keyOf(target));
    return newest && Date.parse(newest.created);
  }

  private async kept(target: Target): Promise<readonly Kept[]> {
    const backups = await this.ask("list", placeOf(target));
    this.newest.set(keyOf(target), backups.at(-1));
    return backups;
  }

  /** Rejects with a StorageError unless the image is on the disk. */
  private async keep(target: Target, image: Uint8Array): Promise<KeptImage> {
    const { port, station } = target;
    const addition = await this.ask(
      "add",
      placeOf(target),
      image,
      settingsOf(target)?.keep ?? DEFAULT_BACKUPS_KEPT,
    );
    const { id, programChanged } = addition.backup;
    this.newest.set(keyOf(target), addition.backup);
    this.portScheduleOf(port).scheduleOf(station.name)?.done(Date.now());
    const health = this.services.health.of(port);
    health.setBackupProblem(station, undefined);
    health.setProgramChange(
      station,
      programChanged ? describeChange(placeOf(target), id, addition.comparison) : undefined,
    );
    if (programChanged) {
      const entry = changeEntry(placeOf(target), id, addition.previous, addition.comparison);
      await within(DISK_MS, this.services.journal.appendEventually(entry));
    }
    return { backup: id, programChanged };
  }

  private portScheduleOf(port: PlantPort): PortSchedule {
    const portSchedule =
      this.portSchedules.get(port) ??
      new PortSchedule(port, this.services.health.of(port), {
        coveredUntil: (station, schedule) => this.coveredUntil({ port, station }, schedule),
        backUp: (station) => this.backUpUnattended({ port, station }),
      });
    this.portSchedules.set(port, portSchedule);
    return portSchedule;
  }

  private async coveredUntil(target: Target, schedule: string): Promise<number> {
    const now = Date.now();
    try {
      const since = await this.ask("scheduledSince", placeOf(target), schedule, now);
      const newest = (await this.kept(target)).at(-1);
      if (!newest) return since;
      const created = Date.parse(newest.created);
      if (newest.programChanged && target.port.has(target.station)) {
        this.services.health
          .of(target.port)
          .setProgramChange(
            target.station,
            describeChange(placeOf(target), newest.id),
            Math.max(0, now - created),
          );
      }
      return Math.max(created || 0, since);
    } catch (error) {
      if (!this.stopping.signal.aborted) this.log.warn(placeOf(target), this.explain(error));
      return now;
    }
  }

  private async backUpUnattended(target: Target): Promise<string | undefined> {
    const keep = (image: Uint8Array): Promise<KeptImage> => this.keep(target, image);
    // The config is the permission, so no key is needed.
    const caller: Caller = {
      key: undefined,
      role: () => "program",
      arrivedAt: performance.now(),
      signal: this.stopping.signal,
    };
    try {
      const { id } = await this.services.transfers.start(
        { type: "upload", ...target, scheduled: true, keep },
        caller,
      );
      const { error } = await this.services.jobs.get(id).ended;
      return error?.detail;
    } catch (error) {
      return this.explain(error);
    }
  }

  private explain(error: unknown): string {
    try {
      return problemOf(error).message;
    } catch {
      this.log.error({ err: error }, "Unexpected error in a backup.");
      return "The error was unexpected. See the gateway's log.";
    }
  }

  /** The first call starts the worker, so a gateway that makes no backups has none. */
  private async ask<Name extends keyof Archive>(
    name: Name,
    ...args: Parameters<Archive[Name]>
  ): Promise<ReturnType<Archive[Name]>> {
    this.thread ??= new StorageThread({
      subject: "backup",
      script: new URL("./backups.worker.js", import.meta.url),
      settings: { dataDir: this.dataDir },
      onNotice: (warning) => this.log.warn(warning),
    });
    const answer = await within(DISK_MS, this.thread.call(name, ...(args as never)));
    if (answer === undefined) throw slowDisk("backup");
    return answer as ReturnType<Archive[Name]>;
  }
}

function placeOf({ port, station }: Target): StationName {
  return { port: port.name, station: station.name };
}

function keyOf({ port, station }: Target): string {
  return `${port.name}/${station.name}`;
}

function settingsOf({ port, station }: Target): StationConfig["backup"] {
  return port.config.stations.find(({ name }) => name === station.name)?.backup;
}

function viewOf({ id, created, programChanged }: Kept): BackupView {
  return { id, created, programChanged };
}

function find(backups: readonly Kept[], id: string): Kept {
  const backup = backups.find((each) => each.id === id);
  if (backup) return backup;
  throw unknown("backup", id, backups.map((each) => each.id).reverse());
}
