// Runs in a worker: parsing a large image takes long, and a slow disk must not tie up the threads that serial ports use.
import { join } from "node:path";
import { compareImages, type ImageComparison } from "@kf2/highway";
import { StorageError } from "../../../core/storage/error.js";
import type { Database, Reports } from "../../../core/storage/serve.js";
import { type Kept, previousOf } from "./index-file.js";
import { StationArchive } from "./station-archive.js";

/** The config has checked that both names are safe in a path. */
export interface StationName {
  readonly port: string;
  readonly station: string;
}

export interface ArchiveOptions {
  readonly dataDir: string;
}

export interface Addition {
  readonly backup: Kept;
  readonly previous: string | undefined;
  /** The comparison with the previous backup, if the program has changed and that backup can still be read. */
  readonly comparison: ImageComparison | undefined;
}

/** The kept images of all stations. Its notices are warnings for the log. */
export class Archive implements Database {
  private readonly byFolder = new Map<string, StationArchive>();

  constructor(
    private readonly options: ArchiveOptions,
    private readonly reports: Reports<string>,
  ) {}

  /** Oldest first. */
  list(place: StationName): readonly Kept[] {
    return this.inFolder(place, (archive) => archive.list());
  }

  /** Nothing is pruned until the new image is on the disk. */
  add(place: StationName, file: Uint8Array, keep: number): Addition {
    return this.inFolder(place, (archive) => {
      const older = archive.list();
      const backup = archive.add(file);
      const previous = previousOf(older, backup)?.id;
      const comparison =
        previous && backup.programChanged ? this.compareIfSound(place, previous, backup.id) : undefined;
      archive.prune(keep);
      return { backup, previous, comparison };
    });
  }

  read(place: StationName, id: string): Uint8Array {
    return this.inFolder(place, (archive) => archive.read(id).file);
  }

  compare(place: StationName, before: string, after: string): ImageComparison {
    return this.inFolder(place, (archive) =>
      compareImages(archive.read(before).image, archive.read(after).image),
    );
  }

  scheduledSince(place: StationName, schedule: string, now: number): number {
    return this.inFolder(place, (archive) => archive.scheduledSince(schedule, now));
  }

  async close(): Promise<void> {}

  private compareIfSound(place: StationName, before: string, after: string): ImageComparison | undefined {
    try {
      return this.compare(place, before, after);
    } catch (error) {
      if (error instanceof StorageError) return undefined;
      throw error;
    }
  }

  private inFolder<Result>(
    { port, station }: StationName,
    work: (archive: StationArchive) => Result,
  ): Result {
    const folder = join(this.options.dataDir, "backups", port, station);
    const archive = this.byFolder.get(folder) ?? new StationArchive(folder, this.reports.notify);
    this.byFolder.set(folder, archive);
    try {
      return work(archive);
    } catch (error) {
      throw isSystemError(error) ? explain(error, folder) : error;
    }
  }
}

function isSystemError(error: unknown): error is NodeJS.ErrnoException {
  return error instanceof Error && "syscall" in error;
}

function explain({ code, message }: NodeJS.ErrnoException, folder: string): StorageError {
  const isFull = code === "ENOSPC" || code === "EDQUOT";
  const text = isFull
    ? "the disk is full. Free some space on it, or remove old backups and lower backup.keep"
    : `${message}. Check that this user may write there, and that the disk is sound`;
  return new StorageError(
    "backup",
    isFull ? "full" : "unavailable",
    `Cannot use the backups in ${folder}: ${text}.`,
  );
}
