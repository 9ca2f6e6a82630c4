import { closeSync, fsyncSync, mkdirSync, openSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";

/** Ends the name of a file that is still being written, or whose writer was killed. */
export const PARTIAL = ".partial";

function withFile(path: string, flags: string, use: (file: number) => void): void {
  const file = openSync(path, flags);
  try {
    use(file);
  } finally {
    closeSync(file);
  }
}

/** A new name survives a power cut only once its folder has been flushed. Windows cannot open a folder. */
function flushFolder(path: string): void {
  if (process.platform !== "win32") withFile(path, "r", fsyncSync);
}

/** When this returns, the file is on the disk. Until then its name holds what it held before, or nothing. */
export function writeDurably(path: string, contents: Uint8Array | string): void {
  const folder = dirname(path);
  const firstMade = mkdirSync(folder, { recursive: true });
  for (let made = folder; firstMade && made.length >= firstMade.length; made = dirname(made)) {
    flushFolder(dirname(made));
  }
  const partial = path + PARTIAL;
  try {
    withFile(partial, "w", (file) => {
      writeFileSync(file, contents);
      fsyncSync(file);
    });
    renameSync(partial, path);
  } finally {
    rmSync(partial, { force: true });
  }
  flushFolder(folder);
}
