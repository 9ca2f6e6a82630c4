import { MAX_INTERVAL_MS, MIN_INTERVAL_MS, type Update } from "@kf2/client";
import { type Command, InvalidArgumentError } from "commander";
import { connect } from "../client/api.js";
import { followStream } from "../client/stream.js";
import { example, wholeNumber } from "../options.js";
import { print, printJson, timeOfDay } from "../terminal/output.js";
import { type DataOptions, dataCommand, findReadTargets, linesOf, type ReadTarget } from "./items.js";

interface Options extends DataOptions {
  readonly interval?: number;
  readonly deadband?: number;
}

function deadband(text: string): number {
  if (/^\d*\.?\d+$/.test(text)) return Number(text);
  throw new InvalidArgumentError("Give a number such as 0.5.");
}

export function watchCommand(): Command {
  return dataCommand("watch")
    .description("Print each value, and then each change of value or quality, until Ctrl+C.")
    .argument("[address|tag...]", "the station's addresses, or more tags")
    .option(
      "-i, --interval <ms>",
      "how often to read (default: 1000, or a tag's scan rate)",
      wholeNumber(MIN_INTERVAL_MS, MAX_INTERVAL_MS),
    )
    .option("--deadband <amount>", "leave out changes no larger than this", deadband)
    .addHelpText("after", example("kf2 watch press N7:1 F8:1 --interval 250", "kf2 watch press.count --json"))
    .action(watch);
}

async function watch(first: string, rest: string[], options: Options): Promise<void> {
  const api = connect(options);
  const targets = await findReadTargets(api, first, rest, options);
  const items = targets.map(({ item }) => item);
  const show: (change: Update) => void = options.json ? printJson : changePrinter(targets);
  function onValues(changes: Update[]): void {
    for (const change of changes) show(change);
  }
  const { interval: intervalMs, deadband } = options;
  await followStream((onError) => api.subscribe(items, { intervalMs, deadband, onValues, onError }));
}

/** Prints each update. For an array, it prints only the elements that have changed. */
function changePrinter(targets: readonly ReadTarget[]): (change: Update) => void {
  const shown = new Map<number, string[]>();
  let width = Math.max(
    ...targets.map(({ item, labelAt }) => ("tag" in item ? item.tag : labelAt((item.count ?? 1) - 1)).length),
  );
  return (change) => {
    const lines = linesOf(targets[change.index] as ReadTarget, change);
    const [time, note] =
      change.quality === "good"
        ? [timeOfDay(change.timestamp), ""]
        : [timeOfDay(), `  ${change.error.detail}`];
    const before = shown.get(change.index) ?? [];
    const values = lines.map(({ value }) => value + note);
    shown.set(change.index, values);
    width = Math.max(width, ...lines.map(({ name }) => name.length));
    for (const [n, { name }] of lines.entries()) {
      if (values[n] !== before[n]) print(`${time}  ${name.padEnd(width)}  ${values[n]}`);
    }
  };
}
