// What `read`, `watch` and `write` share: naming data, and showing it.
import {
  AS_TYPES,
  type As,
  type Dialect,
  type Family,
  MAX_COUNT,
  type Selection,
  select,
  splitCount,
} from "@kf2/addressing";
import type { Client, Item, ReadResult } from "@kf2/client";
import { DataTable } from "@kf2/data-table";
import { type Command, Option } from "commander";
import { type ClientFlags, clientCommand } from "../client/api.js";
import { findStationOrTag, type NamedStation, STATION_HELP } from "../client/names.js";
import { usage } from "../exit.js";
import { wholeNumber } from "../options.js";

export interface DataOptions extends ClientFlags {
  readonly count?: number;
  readonly as?: As;
  readonly tag?: boolean;
}

export function dataCommand(
  name: string,
  countHelp = "this many consecutive elements",
  first = "<station|tag>",
): Command {
  return clientCommand(name)
    .argument(first, `a tag, or a station: ${STATION_HELP}`)
    .option("-n, --count <number>", countHelp, wholeNumber(1, MAX_COUNT))
    .addOption(new Option("--as <type>", "take the words as another type").choices(AS_TYPES))
    .option("--tag", "the name is a tag's, though a station has it too");
}

/** `local` has no family: its table answers to both PLC-2 and PLC-5 addresses. */
export function dialectOf({ port, family }: NamedStation, address: string): Dialect {
  if (family) return { family: family as Family };
  return new DataTable({ files: port.dataTable }).dialectFor(address);
}

/** One address or tag to read. */
export interface ReadTarget {
  readonly item: Item;
  /** The name of the nth value of an array. */
  labelAt(n: number): string;
}

export async function findReadTargets(
  api: Client,
  first: string,
  rest: readonly string[],
  { count, as, tag }: DataOptions,
): Promise<ReadTarget[]> {
  const named = await findStationOrTag(api, first, tag);
  if ("tag" in named) {
    if ((count ?? as) !== undefined)
      throw usage("A tag has its own count and type. Leave out --count and --as.");
    return [first, ...rest].map((name) => ({ item: { tag: name }, labelAt: (n) => `${name}[${n}]` }));
  }
  const { station } = named;
  if (rest.length === 0) throw usage(`Give an address after the station, as in: ${first} N7:0`);
  return rest.map((typed) => {
    const place = splitCount(typed, count);
    return {
      item: { port: station.port.name, station: station.name, ...place, as },
      labelAt: elementLabels(dialectOf(station, place.address), place.address, place.count ?? 1, as),
    };
  });
}

/** Text is quoted, so that "7" differs from 7 and spaces can be seen. */
function formatValue(value: unknown): string {
  if (typeof value !== "object" || value === null || Array.isArray(value)) return JSON.stringify(value);
  return Object.entries(value)
    .map(([member, each]) => `${member}=${formatValue(each)}`)
    .join(" ");
}

/** Gives one line for each element of a result. */
export function linesOf(
  { item, labelAt }: ReadTarget,
  result: ReadResult,
): { name: string; value: string }[] {
  const name = result.tag ?? result.address;
  if (result.quality === "bad") return [{ name, value: `BAD (${result.error.code})` }];
  const show = (value: unknown): string =>
    ["as" in item && item.as === "hex" ? `0x${value}` : formatValue(value), result.units]
      .filter(Boolean)
      .join(" ");
  if (!Array.isArray(result.value)) return [{ name, value: show(result.value) }];
  return result.value.map((value, n) => ({ name: labelAt(n), value: show(value) }));
}

function wordsOf({ ranges }: Selection): number {
  return ranges.reduce((sum, { words }) => sum + words, 0);
}

/**
 * Names the nth of `count` values by counting the address up, in decimal or octal: whichever proves to
 * select that element. Bits and halves of elements get an offset instead. Throws AddressError.
 */
export function elementLabels(
  dialect: Dialect,
  typed: string,
  count: number,
  as?: As,
): (n: number) => string {
  const first = select(dialect, typed, { as });
  const { address, area } = first;
  const { start = 0, words = 1 } = first.ranges[0] ?? {};
  const step = Math.ceil(words / area.elementWords);
  const [, head, digits = "", member = ""] = /^([^/]*?)(\d+)(\.[A-Z]+)?$/.exec(address) ?? [];
  const isWholeElements = wordsOf(select(dialect, typed, { count, as })) === count * wordsOf(first);

  function countedUp(n: number, radix: number): string | undefined {
    const number = (Number.parseInt(digits, radix) + n * step).toString(radix);
    const candidate = `${head}${number.padStart(digits.length, "0")}${member}`;
    try {
      const [range] = select(dialect, candidate, { as }).ranges;
      return range?.start === start + n * step * area.elementWords ? candidate : undefined;
    } catch {
      return undefined;
    }
  }

  return (n) => {
    if (n === 0) return address;
    const label = digits && isWholeElements && (countedUp(n, 10) ?? countedUp(n, 8));
    return label || `${address} +${n}`;
  };
}
