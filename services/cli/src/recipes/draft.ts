// A recipe as the user gave it, before its names have been looked up and its text has become values.
import type { As } from "@kf2/addressing";
import type { Value } from "@kf2/client";
import type { WriteTarget } from "../data/write-target.js";
import { asCliError, EXIT, usage } from "../exit.js";

/** The steps that have items, in the order in which they run. */
export const STEPS = ["require", "items", "commit", "waitFor"] as const;
export type Step = (typeof STEPS)[number];

export interface DraftItem {
  readonly step: Step;
  /** Where the user will find the item, such as "recipe.csv, line 4". */
  readonly origin: string;
  readonly tag?: string;
  readonly address?: string;
  /** A tag or an address, where the user has not said which. */
  readonly name?: string;
  readonly port?: string;
  readonly station?: string;
  readonly as?: As;
  readonly count?: number;
  valueFor(target: WriteTarget): Value;
}

export interface Draft {
  readonly items: DraftItem[];
  merge?: boolean;
  verify?: boolean;
  /** How long to wait for the item of `waitFor`. */
  timeoutMs?: number;
}

/** Runs `work`, and says in any complaint about the input where that input is. */
export function at<Result>(origin: string, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    const { message, exitCode } = asCliError(error);
    throw exitCode === EXIT.usage ? usage(`${origin}: ${message}`) : error;
  }
}
