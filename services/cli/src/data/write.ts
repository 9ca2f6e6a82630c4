import { type Client, parseValue, type Value } from "@kf2/client";
import type { Command } from "commander";
import { connect } from "../client/api.js";
import { findStation, findStationOrTag, type NamedStation } from "../client/names.js";
import { asCliError, CliError, EXIT, stopSignal, usage } from "../exit.js";
import { example } from "../options.js";
import { isRecipe, type RecipeFlags, withFlags, withRecipeFlags } from "../recipes/flags.js";
import { lookUp } from "../recipes/look-up.js";
import { sendRecipe } from "../recipes/send.js";
import { print, printJson } from "../terminal/output.js";
import { type DataOptions, dataCommand } from "./items.js";
import { addressTarget, tagTarget, type WriteTarget } from "./write-target.js";

type Options = DataOptions & RecipeFlags;

/** The write that the arguments give. */
interface Write extends WriteTarget {
  /** It is absent if the arguments name a tag. */
  readonly station?: NamedStation;
  readonly texts: readonly string[];
}

export function writeCommand(): Command {
  return withRecipeFlags(
    dataCommand("write", "how many values follow; needed for several texts", "[station|tag]"),
  )
    .description("Write one address or tag, or a recipe, once. Several values go to consecutive elements.")
    .usage(
      [
        "[options] <station> <address> <value...>",
        "kf2 write [options] <tag> <value...>",
        "kf2 write [options] [station] --file <file>",
      ].join("\n       "),
    )
    .argument("[value...]", "after a station, the address comes first")
    .addHelpText(
      "after",
      example(
        "kf2 write press N7:0 -5",
        "kf2 write press N7:10 1 2 3",
        "kf2 write press B3:0/5 on",
        'kf2 write press ST9:0 "LOT 007"',
        "kf2 write press.setpoint 182",
        "kf2 write press.setpoints 250 185 --before press.ready=0 --verify --commit press.ready=1",
        "kf2 write --file recipe.csv",
      ),
    )
    .action(write);
}

async function findWrite(
  api: Client,
  first: string,
  rest: string[],
  { as, tag }: DataOptions,
): Promise<Write> {
  const named = await findStationOrTag(api, first, tag);
  if ("tag" in named) return { ...tagTarget(named.tag, as), texts: rest };
  const [address = "", ...texts] = rest;
  return { ...addressTarget(named.station, address, as), station: named.station, texts };
}

function valuesOf({ label: name, kind, texts }: Write, { count, as }: DataOptions): Value[] {
  if (texts.length === 0) throw usage(`Give a value for ${name}.`);
  if (count !== undefined && count !== texts.length) {
    throw usage(`--count is ${count}, but ${texts.length} values are given.`);
  }
  // Forgotten quotes would put the second word into the next element.
  if (kind === "string" && as !== "hex" && texts.length > 1 && count === undefined) {
    throw usage(`Put one text in quotes, or add --count ${texts.length} to fill that many elements.`);
  }
  return texts.map((text) => parseValue(text, kind, name));
}

async function write(first: string | undefined, rest: string[], options: Options): Promise<void> {
  try {
    const api = connect(options);
    if (options.file !== undefined) await writeFile(api, options.file, first, rest, options);
    else if (first !== undefined) await writeArguments(api, first, rest, options);
    else throw usage("Name a station or a tag, or give --file. Add --help for examples.");
  } catch (error) {
    const failure = asCliError(error);
    if ("outcome" in failure.json) throw failure;
    const facts = {
      ...failure.json,
      outcome: "not-sent",
      elements: 0,
      ...(isRecipe(options) && { committed: false }),
    };
    throw new CliError(`Not written. ${failure.message}`, failure.exitCode, facts);
  }
}

async function writeFile(
  api: Client,
  file: string,
  station: string | undefined,
  rest: string[],
  options: Options,
): Promise<void> {
  if (rest.length > 0 || (options.count ?? options.as ?? options.tag) !== undefined)
    throw usage("With --file, give only a station. The addresses, types and values belong in the file.");
  // Only a recipe from a file pays for loading the parsers.
  const { readRecipeFile } = await import("../recipes/file.js");
  const draft = withFlags(readRecipeFile(file), options);
  const home = station === undefined ? undefined : await findStation(api, station);
  await sendRecipe(api, await lookUp(api, draft.items, home), draft, options.json);
}

async function writeArguments(api: Client, first: string, rest: string[], options: Options): Promise<void> {
  const target = await findWrite(api, first, rest, options);
  const { label, item, station } = target;
  const values = valuesOf(target, options);
  const value = target.count !== undefined || values.length > 1 ? values : (values[0] as Value);
  if (isRecipe(options)) {
    const draft = withFlags({ items: [] }, options);
    const given = { step: "items", label, item: { ...item, value } } as const;
    return sendRecipe(api, [...(await lookUp(api, draft.items, station)), given], draft, options.json);
  }
  const result = await send(api, target, value);
  if (options.json) printJson(result);
  else print(`Wrote ${values.map((each) => JSON.stringify(each)).join(" ")} to ${label}.`);
}

async function send(api: Client, { label: name, item, texts }: Write, value: Value): Promise<object> {
  const result = await api.write({ ...item, value }, { signal: stopSignal() });
  if (result.outcome === "written") return result.answer;
  const { outcome, elements } = result;
  const { message, exitCode, json } = asCliError(result.error);
  const facts = { ...json, outcome, elements };
  const certain = `The first ${elements} of ${texts.length} values are written.`;
  if (outcome === "partial") {
    throw new CliError(`PARTLY WRITTEN: ${name}. ${certain}\n${message}`, EXIT.partial, facts);
  }
  if (outcome !== "unknown") throw new CliError(`Not written. ${message}`, exitCode, facts);
  const warning = `OUTCOME UNKNOWN: ${name} may or may not have been written. Read it back before you write again.`;
  throw new CliError([warning, ...(elements > 0 ? [certain] : []), message].join("\n"), EXIT.unknown, facts);
}
