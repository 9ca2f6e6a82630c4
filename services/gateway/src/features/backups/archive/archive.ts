// Runs in a worker: parsing a large image takes long, and a slow disk must not tie up the threads that serial ports use.
import { join } from "node:path";
import { compareImages, type ImageComparison } from "@kf2/highway";
import { StorageError } from "../../../core/storage/error.js";
import type { Database, Reports } from "../../../core/storage/serve.js";
import type { Kept } from "./index-file.js";
import { Shelf } from "./station-archive.js";

/** By names, which the config has checked to be safe in a path. */
export interface ShelfPlace {
  readonly port: string;
  readonly station: string;
}

export interface ArchiveOptions {
  readonly dataDir: string;
}

export interface Addition {
  readonly backup: Kept;
  readonly previous: string | undefined;
  /** With the previous one, if the program has changed and that one can still be read. */
  readonly comparison: ImageComparison | undefined;
}

/** The kept images of all stations. Its notices are warnings for the log. */
export class Archive implements Database {
  private readonly shelves = new Map<string, Shelf>();

  constructor(
    private readonly options: ArchiveOptions,
    private readonly reports: Reports<string>,
  ) {}

  /** Oldest first. */
  list(place: ShelfPlace): readonly Kept[] {
    return this.onShelf(place, (shelf) => shelf.list());
  }

  /** Nothing is pruned until the new image is on the disk. */
  add(place: ShelfPlace, file: Uint8Array, keep: number): Addition {
    return this.onShelf(place, (shelf) => {
      const previous = shelf.list().at(-1)?.id;
      const backup = shelf.add(file);
      const comparison =
        previous && backup.programChanged ? this.compareIfSound(place, previous, backup.id) : undefined;
      shelf.prune(keep);
      return { backup, previous, comparison };
    });
  }

  read(place: ShelfPlace, id: string): Uint8Array {
    return this.onShelf(place, (shelf) => shelf.read(id).file);
  }

  compare(place: ShelfPlace, before: string, after: string): ImageComparison {
    return this.onShelf(place, (shelf) => compareImages(shelf.read(before).image, shelf.read(after).image));
  }

  scheduledSince(place: ShelfPlace, schedule: string, now: number): number {
    return this.onShelf(place, (shelf) => shelf.scheduledSince(schedule, now));
  }

  async close(): Promise<void> {}

  private compareIfSound(place: ShelfPlace, before: string, after: string): ImageComparison | undefined {
    try {
      return this.compare(place, before, after);
    } catch (error) {
      if (error instanceof StorageError) return undefined;
      throw error;
    }
  }

  private onShelf<Result>({ port, station }: ShelfPlace, work: (shelf: Shelf) => Result): Result {
    const folder = join(this.options.dataDir, "backups", port, station);
    const shelf = this.shelves.get(folder) ?? new Shelf(folder, this.reports.notify);
    this.shelves.set(folder, shelf);
    try {
      return work(shelf);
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
