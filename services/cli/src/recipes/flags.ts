import { MAX_WAIT_FOR_MS, parseValue } from "@kf2/client";
import type { Command } from "commander";
import { usage } from "../exit.js";
import { wholeNumber } from "../options.js";
import type { Draft, DraftItem, Step } from "./draft.js";

export interface RecipeFlags {
  readonly file?: string;
  readonly require?: string[];
  readonly before?: string[];
  readonly merge?: boolean;
  readonly verify?: boolean;
  readonly commit?: string[];
  readonly waitFor?: string[];
  readonly waitTimeout?: number;
}

const collect = (text: string, earlier: string[] = []): string[] => [...earlier, text];

export function withRecipeFlags(command: Command): Command {
  return command
    .optionsGroup("Recipes (a name is a tag, or an address in the station):")
    .option("-f, --file <file>", "take the items, and any steps, from a CSV or JSON file")
    .option("--require <name=value>", "write only if this value holds; may be repeated", collect)
    .option("--before <name=value>", "write this first, to turn the commit bit off; may be repeated", collect)
    .option("--merge", "send adjacent items in one packet")
    .option("--verify", "read every item back")
    .option("--commit <name=value>", "write this last, if all went well; may be repeated", collect)
    .option("--wait-for <name=value>", "then wait until the PLC shows this value", collect)
    .option("--wait-timeout <ms>", "how long to wait (default: 5000)", wholeNumber(1, MAX_WAIT_FOR_MS));
}

export function isRecipe(flags: RecipeFlags): boolean {
  const { file, require, before, merge, verify, commit, waitFor, waitTimeout } = flags;
  return [file, require, before, merge, verify, commit, waitFor, waitTimeout].some(
    (each) => each !== undefined,
  );
}

/** Adds the steps that the flags give to those that the draft has. */
export function withFlags(draft: Draft, flags: RecipeFlags): Draft {
  return {
    items: [
      ...itemsOf("items", "--before", flags.before),
      ...draft.items,
      ...itemsOf("require", "--require", flags.require),
      ...itemsOf("commit", "--commit", flags.commit),
      ...itemsOf("waitFor", "--wait-for", flags.waitFor),
    ],
    merge: flags.merge ?? draft.merge,
    verify: flags.verify ?? draft.verify,
    timeoutMs: flags.waitTimeout ?? draft.timeoutMs,
  };
}

function itemsOf(step: Step, flag: string, assignments: readonly string[] = []): DraftItem[] {
  return assignments.map((assignment) => {
    const [, name, text = ""] = /^([^=]+)=(.*)$/s.exec(assignment) ?? [];
    if (!name) throw usage(`${flag} takes a name and a value, such as press.ready=1, not "${assignment}".`);
    return {
      step,
      origin: `${flag} ${assignment}`,
      name: name.trim(),
      valueFor({ label, kind, count }) {
        if (count === undefined) return parseValue(text, kind, label);
        if (count === 1) return [parseValue(text, kind, label)];
        throw usage(`${label} has ${count} elements, and a flag gives one value. Put this step in a --file.`);
      },
    };
  });
}
