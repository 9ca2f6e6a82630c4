import { execFileSync } from "node:child_process";
import { mkdtempSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const SOURCE = fileURLToPath(new URL("../../../../test/support/faulty-disk.c", import.meta.url));

/** Longer than the journal keeps anything. The clock is only ever wrong by this much, so a timestamp can be put right. */
export const CLOCK_STEP_MS = 100 * 86_400_000;
export const DISK_FAULTS = ["slow disks", "stalled disks", "full disks", "reloads on a full disk"];
/** How long after a fault of the disk the gateway may still refuse to record. */
export const RECOVERY_MS = 15_000;

/** The disk and the wall clock of the processes that are started with `env`. */
export class FaultyHost {
  private readonly folder = mkdtempSync(join(tmpdir(), "kf2-host-"));
  readonly env = {
    LD_PRELOAD: join(this.folder, "faulty-disk.so"),
    FAULTY_DISK: join(this.folder, "disk"),
    FAULTY_CLOCK: join(this.folder, "clock"),
  };

  constructor() {
    execFileSync("gcc", ["-shared", "-fPIC", "-o", this.env.LD_PRELOAD, SOURCE, "-ldl"]);
    writeFileSync(this.env.FAULTY_CLOCK, new BigInt64Array(1));
  }

  setDisk({ syncMs = 0, isFull = false } = {}): void {
    const path = this.env.FAULTY_DISK;
    writeFileSync(`${path}.new`, `${syncMs} ${Number(isFull)}`);
    renameSync(`${path}.new`, path);
  }

  /** Puts the clock ahead or behind by one step, or with 0 right again. */
  setClock(steps: number): void {
    // The file is mapped, so it is changed in place.
    writeFileSync(this.env.FAULTY_CLOCK, BigInt64Array.of(BigInt((steps * CLOCK_STEP_MS) / 1000)), {
      flag: "r+",
    });
  }

  close(): void {
    rmSync(this.folder, { recursive: true, force: true });
  }
}
