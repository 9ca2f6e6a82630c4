import { createHash } from "node:crypto";
import { createReadStream, readFileSync, statSync } from "node:fs";
import { stat } from "node:fs/promises";

/** No file that a config may name is as large as this. */
const MAX_BYTES = 64 * 2 ** 20;
const UNREADABLE = "";

/** Where a config came from. */
export interface Source {
  readonly file: string;
  /** The SHA-256 of the config, its tag files and its certificates when it was loaded, by path. */
  readonly digests: Readonly<Record<string, string>>;
}

function isReadable(stats: { isFile(): boolean; size: number }): boolean {
  return stats.isFile() && stats.size <= MAX_BYTES;
}

export function digestsOf(paths: readonly string[]): Record<string, string> {
  const digestOf = (path: string): string => {
    try {
      return isReadable(statSync(path))
        ? createHash("sha256").update(readFileSync(path)).digest("hex")
        : UNREADABLE;
    } catch {
      return UNREADABLE;
    }
  };
  return Object.fromEntries(paths.map((path) => [path, digestOf(path)]));
}

/** Tells which files of a config have changed, without holding up the thread. A file is read only after it was touched. */
export class DiskCheck {
  private readonly seen = new Map<string, { stamp: string; digest: Promise<string> }>();

  constructor(private readonly source: Source) {}

  async changedFiles(): Promise<string[]> {
    const changed: string[] = [];
    for (const [path, digest] of Object.entries(this.source.digests)) {
      if ((await this.digestNow(path).catch(() => UNREADABLE)) !== digest) changed.push(path);
    }
    return changed;
  }

  private async digestNow(path: string): Promise<string> {
    const stats = await stat(path);
    if (!isReadable(stats)) return UNREADABLE;
    const stamp = [stats.ino, stats.size, stats.mtimeMs, stats.ctimeMs].join();
    const last = this.seen.get(path);
    const digest = last?.stamp === stamp ? last.digest : streamedDigest(path);
    this.seen.set(path, { stamp, digest });
    return digest;
  }
}

async function streamedDigest(path: string): Promise<string> {
  const hash = createHash("sha256");
  for await (const chunk of createReadStream(path)) hash.update(chunk);
  return hash.digest("hex");
}
