// Turns what the user typed into a port, a station or a tag. A name that fits two of them is refused.
import { formatStationNumber, parseStationNumber } from "@kf2/addressing";
import type { AnyPort, Client, Tag } from "@kf2/client";
import { type CliError, usage } from "../exit.js";
import { SHORT_TIMEOUT } from "./api.js";

/** A station that the user has named, with its port. */
export interface NamedStation {
  readonly port: AnyPort;
  readonly name: string;
  readonly number: string | undefined;
  /** The gateway's own station, `local`, has no family. */
  readonly family?: string;
  /** Which controller of a PLC-4 loop it is. */
  readonly controller?: number;
}

export const STATION_HELP = "a name or an octal number, with port/ before it if several ports have one";
export const PORT_HELP = "may be left out if the gateway has only one, or only one serial port";

export function labelOf({ port, name }: NamedStation): string {
  return `${port.name}/${name}`;
}

export async function findPort(api: Client, typed: string | undefined): Promise<AnyPort> {
  const ports = await api.ports(SHORT_TIMEOUT);
  // A command that names no port goes on meaning the serial line when Ethernet ports are added beside it.
  const usual = ports.some(({ link }) => link) ? ports.filter(({ link }) => link) : ports;
  const [port, other] = typed === undefined ? usual : ports.filter(({ name }) => name === typed);
  if (port && !other) return port;
  const fault = typed === undefined ? "The gateway has several ports." : `There is no port "${typed}".`;
  throw usage(`${fault} Name one of: ${ports.map(({ name }) => name).join(", ")}.`);
}

export async function listStations(api: Client): Promise<NamedStation[]> {
  return (await api.ports(SHORT_TIMEOUT)).flatMap((port) =>
    [
      ...port.stations,
      ...(port.link || Object.keys(port.dataTable).length > 0
        ? [{ name: "local", number: port.station }]
        : []),
    ].map((station) => ({
      ...station,
      port,
    })),
  );
}

/** Returns a station number as three octal digits, or undefined if the text is no station number. */
function octalOf(typed = ""): string | undefined {
  try {
    return formatStationNumber(parseStationNumber(typed));
  } catch {
    return undefined;
  }
}

function matching(stations: readonly NamedStation[], typed: string): NamedStation | undefined {
  const [, portName, id] = /^(?:([^/]+)\/)?(.*)$/s.exec(typed) ?? [];
  const octal = octalOf(id);
  const found = stations.filter(
    ({ port, name, number }) =>
      (portName === undefined || port.name === portName) &&
      (name === id || (octal !== undefined && number === octal)),
  );
  if (found.length <= 1) return found[0];
  throw usage(`"${typed}" fits several stations. Name one of: ${found.map(labelOf).join(", ")}.`);
}

function noSuch(what: string, typed: string, stations: readonly NamedStation[]): CliError {
  const digits = /(?:^|\/)(\d+)$/.exec(typed)?.[1];
  // Throws if the fault is in the number itself.
  if (digits) parseStationNumber(digits);
  const known = stations.map((station) => [labelOf(station), station.number].filter(Boolean).join(" "));
  return usage(`There is no ${what} "${typed}". The stations are: ${known.join(", ")}.`);
}

export async function findStation(api: Client, typed: string): Promise<NamedStation> {
  return stationAmong(await listStations(api), typed);
}

export function stationAmong(stations: readonly NamedStation[], typed: string): NamedStation {
  const station = matching(stations, typed);
  if (station) return station;
  throw noSuch("station", typed, stations);
}

/** Finds the station or the tag that the first argument of `read`, `watch` or `write` names. */
export async function findStationOrTag(
  api: Client,
  typed: string,
  onlyTags = false,
): Promise<{ station: NamedStation } | { tag: Tag }> {
  const stations = await listStations(api);
  const station = onlyTags ? undefined : matching(stations, typed);
  const tag = station && typed.includes("/") ? undefined : await api.findTag(typed, SHORT_TIMEOUT);
  if (station && tag) {
    throw usage(`"${typed}" is both a station and a tag. Write ${labelOf(station)}, or add --tag.`);
  }
  if (station) return { station };
  if (tag) return { tag };
  throw onlyTags ? usage(`There is no tag "${typed}".`) : noSuch("station or tag", typed, stations);
}

/** Looks up the filters `--port` and `--station`, so that a mistyped name gives an error and not an empty list. */
export async function findFilterNames(
  api: Client,
  { port, station }: { port?: string; station?: string },
): Promise<{ port?: string; station?: string }> {
  if (station === undefined) return port === undefined ? {} : { port: (await findPort(api, port)).name };
  const found = await findStation(
    api,
    port === undefined ? station : `${port}/${station.replace(`${port}/`, "")}`,
  );
  return { port: found.port.name, station: found.name };
}
