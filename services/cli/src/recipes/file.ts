import { readTextFile } from "@kf2/tag-files";
import { usage } from "../exit.js";
import { draftOfCsv } from "./csv-file.js";
import type { Draft } from "./draft.js";
import { draftOfJson } from "./json-file.js";

/** This leaves room for the 20,000 items of the largest request. */
const MAX_CHARACTERS = 4_000_000;

export function readRecipeFile(path: string): Draft {
  const text = textOf(path);
  if (text.length > MAX_CHARACTERS) throw usage(`${path} is over 4 MB, which is too large for one recipe.`);
  const isJson = /\.json$/i.test(path) || (!/\.csv$/i.test(path) && /^\s*[[{]/.test(text));
  const draft = isJson ? draftOfJson(text, path) : draftOfCsv(text, path);
  if (draft.items.length === 0) throw usage(`${path} has no values in it. Check that it is the right file.`);
  return draft;
}

function textOf(path: string): string {
  try {
    return readTextFile(path);
  } catch (error) {
    throw usage((error as Error).message);
  }
}
