// Finds what each name of a recipe stands for, with a few requests however long the recipe is.
import { AddressError } from "@kf2/addressing";
import type { Client, Tag, WriteItem } from "@kf2/client";
import { SHORT_TIMEOUT } from "../client/api.js";
import { labelOf, listStations, type NamedStation, stationAmong } from "../client/names.js";
import { addressTarget, tagTarget, type WriteTarget } from "../data/write-target.js";
import { usage } from "../exit.js";
import { at, type DraftItem, type Step } from "./draft.js";

/** An item that is ready to be sent. */
export interface RecipeItem {
  readonly step: Step;
  /** The item that the arguments give has none. */
  readonly origin?: string;
  readonly label: string;
  readonly item: WriteItem;
}

interface Names {
  readonly stations: readonly NamedStation[];
  readonly tags: ReadonlyMap<string, Tag>;
  /** The station that the command names. An address is in this one unless it names its own. */
  readonly home: NamedStation | undefined;
}

const fold = (name: string): string => name.normalize().toLowerCase();

export async function lookUp(
  api: Client,
  items: readonly DraftItem[],
  home?: NamedStation,
): Promise<RecipeItem[]> {
  const tagNames = items.flatMap(({ tag, name }) => tag ?? name ?? []);
  const names = { home, stations: await listStations(api), tags: await findTags(api, tagNames) };
  return items.map((draft) =>
    at(draft.origin, () => {
      const { step, origin, count } = draft;
      const target = targetOf(draft, names);
      const item = { ...target.item, ...(count && { count }), value: draft.valueFor(target) };
      return { step, origin, label: target.label, item };
    }),
  );
}

/** The tags of one recipe usually start alike, and searching for that start spares listing the whole plant. */
async function findTags(api: Client, names: readonly string[]): Promise<Map<string, Tag>> {
  const wanted = new Set(names.map(fold));
  const found = new Map<string, Tag>();
  if (wanted.size === 0) return found;
  let search = /^[\w.]{0,50}/.exec(fold(names[0] as string))?.[0] ?? "";
  for (const name of wanted) while (!name.startsWith(search)) search = search.slice(0, -1);
  for await (const tag of api.eachTag({ search }, SHORT_TIMEOUT)) {
    if (wanted.has(fold(tag.name))) found.set(fold(tag.name), tag);
  }
  return found;
}

function targetOf(draft: DraftItem, names: Names): WriteTarget {
  const { tag: tagName, address, name, port, station, as } = draft;
  const [given = "", other] = [tagName, address, name].filter((each) => each !== undefined);
  if (other !== undefined)
    throw usage(`This names both "${given}" and "${other}". Give a tag or an address, not both.`);
  const own =
    station === undefined ? undefined : stationAmong(names.stations, port ? `${port}/${station}` : station);
  if (port !== undefined && !own) throw usage("A port needs a station. Name one, or leave out the port.");
  const home = own ?? names.home;
  const tag = address === undefined ? names.tags.get(fold(given)) : undefined;
  if (tag) {
    if (name !== undefined && home && isAddress(home, name))
      throw usage(`"${name}" is both a tag and an address. In a file, say which with "tag" or "address".`);
    const isWritten = draft.step === "items" || draft.step === "commit";
    // A recipe that is meant for one machine must not reach another because its tags were copied.
    if (home && isWritten && labelOf(home) !== `${tag.port}/${tag.station}`)
      throw usage(
        `${tag.name} is in ${tag.port}/${tag.station}, not in ${labelOf(home)}. Correct the tag or the station.`,
      );
    return tagTarget(tag, as);
  }
  if (home && tagName === undefined && (address !== undefined || isAddress(home, given)))
    return addressTarget(home, given, as);
  if (address !== undefined || (!home && tagName === undefined && /^\d|:/.test(given)))
    throw usage(
      `${given} needs a station. Name one in the command, as in: kf2 write press --file recipe.csv`,
    );
  const fix = tagName?.includes(":")
    ? 'For an address, write "address" in place of "tag".'
    : "List the tags with kf2 tags.";
  const nor = home && tagName === undefined ? `, and it is no address of ${labelOf(home)}` : "";
  throw usage(`There is no tag "${given}"${nor}. ${fix}`);
}

function isAddress(station: NamedStation, text: string): boolean {
  try {
    return Boolean(addressTarget(station, text, undefined));
  } catch (error) {
    if (error instanceof AddressError) return false;
    throw error;
  }
}
