import { randomBytes } from "node:crypto";
import { existsSync, linkSync, readFileSync, renameSync, rmSync, statSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import { type Image, MAX_IMAGE_BYTES, parseImage } from "@kf2/highway";
import { readTextFile } from "@kf2/tag-files";
import { asCliError, usage } from "../exit.js";

export function readImage(file: string): { text: string; image: Image } {
  try {
    if (statSync(file).size > MAX_IMAGE_BYTES) throw new Error("It is too large to be an image.");
    return { image: parseImage(readFileSync(file)), text: readTextFile(file) };
  } catch (error) {
    throw usage(`Cannot use ${file}: ${asCliError(error).message}`);
  }
}

function uniqueName(path: string, suffix: string): string {
  return `${path}.${randomBytes(4).toString("hex")}.${suffix}`;
}

/** Finds out before a machine is stopped for it whether an image could be saved here. */
export function checkDestination(path: string, mayOverwrite: boolean): void {
  const trial = uniqueName(path, "tmp");
  try {
    writeFileSync(trial, "", { flag: "wx" });
    rmSync(trial);
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    throw usage(
      `Cannot write ${path} (${code}). Check that its folder exists, and that you may write there.`,
    );
  }
  const existing = statSync(path, { throwIfNoEntry: false });
  if (existing && !existing.isFile()) throw usage(`${path} is not a file. Give a file's name.`);
  if (existing && !mayOverwrite) throw usage(`${path} exists. Choose another name, or add --force.`);
}

/** Whatever fails, the file holds either its old contents or all of `bytes`. */
function writeAtomically(path: string, bytes: Uint8Array, mayOverwrite: boolean): void {
  const draft = uniqueName(path, "tmp");
  try {
    writeFileSync(draft, bytes, { flag: "wx", flush: true });
    try {
      (mayOverwrite ? renameSync : linkSync)(draft, path);
    } catch (error) {
      if (existsSync(path)) throw error;
      // USB sticks and some network shares have no hard links.
      renameSync(draft, path);
    }
  } finally {
    rmSync(draft, { force: true });
  }
}

/** Returns where the image is: at `path` or, if that has failed after all, beside it or in the temporary folder. */
export function saveImage(path: string, bytes: Uint8Array, mayOverwrite: boolean): string {
  let fault: unknown;
  for (const place of [path, uniqueName(path, "json"), uniqueName(join(tmpdir(), basename(path)), "json")]) {
    try {
      writeAtomically(place, bytes, mayOverwrite);
      return place;
    } catch (error) {
      fault ??= error;
    }
  }
  throw fault;
}
