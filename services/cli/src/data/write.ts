import { kindOf, select, splitCount } from "@kf2/addressing";
import { type Client, type Item, parseValue, type Value, type ValueKind } from "@kf2/client";
import type { Command } from "commander";
import { connect } from "../client/api.js";
import { findStationOrTag, labelOf } from "../client/names.js";
import { asCliError, CliError, EXIT, stopSignal, usage } from "../exit.js";
import { example } from "../options.js";
import { print, printJson } from "../terminal/output.js";
import { type DataOptions, dataCommand, dialectOf } from "./items.js";

interface Write {
  /** Messages call the address or tag by this name. */
  readonly name: string;
  readonly item: Item;
  readonly kind: ValueKind;
  readonly texts: readonly string[];
  readonly isArray: boolean;
}

export function writeCommand(): Command {
  return dataCommand("write", "how many values follow; needed for several texts")
    .description("Write one address or tag, once. Several values go to consecutive elements.")
    .usage("[options] <station> <address> <value...>\n       kf2 write [options] <tag> <value...>")
    .argument("<value...>", "after a station, the address comes first")
    .addHelpText(
      "after",
      example(
        "kf2 write press N7:0 -5",
        "kf2 write press N7:10 1 2 3",
        "kf2 write press B3:0/5 on",
        'kf2 write press ST9:0 "LOT 007"',
        "kf2 write press.setpoint 182",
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
  if ("tag" in named) {
    if (as) throw usage("A tag has its own type. Leave out --as.");
    const { name, kind, scaling, count } = named.tag;
    return {
      name,
      item: { tag: name },
      kind: scaling ? "float" : kind,
      texts: rest,
      isArray: count !== undefined,
    };
  }
  const [address = "", ...texts] = rest;
  const { address: element, count } = splitCount(address);
  const selection = select(dialectOf(named.station, element), element, { as });
  return {
    name: `${labelOf(named.station)} ${selection.address}`,
    item: { port: named.station.port.name, station: named.station.name, address, as },
    kind: kindOf(selection),
    texts,
    isArray: count !== undefined,
  };
}

function valuesOf({ name, kind, texts }: Write, { count, as }: DataOptions): Value[] {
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

async function write(first: string, rest: string[], options: DataOptions): Promise<void> {
  try {
    const api = connect(options);
    const target = await findWrite(api, first, rest, options);
    const values = valuesOf(target, options);
    const value = target.isArray || values.length > 1 ? values : (values[0] as Value);
    const result = await send(api, target, value);
    if (options.json) printJson(result);
    else print(`Wrote ${values.map((each) => JSON.stringify(each)).join(" ")} to ${target.name}.`);
  } catch (error) {
    const failure = asCliError(error);
    if ("outcome" in failure.json) throw failure;
    const facts = { ...failure.json, outcome: "not-sent", elements: 0 };
    throw new CliError(`Not written. ${failure.message}`, failure.exitCode, facts);
  }
}

async function send(api: Client, { name, item, texts }: Write, value: Value): Promise<object> {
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
