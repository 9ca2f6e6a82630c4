import { formatStationNumber } from "@kf2/addressing";
import type { ConfigInput } from "@kf2/gateway/config";
import type { FoundStation } from "@kf2/highway";
import { Document, isMap, Scalar, visit } from "yaml";
import type { Finding } from "./search.js";

type PortInput = ConfigInput["ports"][string];
type StationInput = NonNullable<PortInput["stations"]>[string];

/** The SLC models, as a status names them, that the `model` setting knows. */
const SLC_MODELS: Record<string, StationInput["model"]> = {
  "SLC 500": "fixed",
  "SLC 5/01": "5/01",
  "SLC 5/02": "5/02",
  "SLC 5/03": "5/03",
  "SLC 5/04": "5/04",
  "SLC 5/05": "5/05",
};

interface StationEntry {
  readonly name: string;
  readonly model: string;
  readonly settings: StationInput;
}

/** Lists the controllers. Two highways behind one line may both use a number, but a config can hold only the first. */
function entriesOf(stations: readonly FoundStation[], station?: number): StationEntry[] {
  const controllers = stations.filter(({ family, number }) => family && number !== station);
  return controllers
    .filter((found) => found === controllers.find(({ number }) => number === found.number))
    .flatMap((found) => entryOf(found) ?? []);
}

function entryOf({ number, via, family, model, status }: FoundStation): StationEntry | undefined {
  if (!family) return undefined;
  const octal = formatStationNumber(number);
  const settings = {
    number: octal,
    family,
    via: via === undefined ? undefined : formatStationNumber(via),
    model: model.startsWith("MicroLogix") ? "micrologix" : SLC_MODELS[model],
    controller: status?.controllers?.[0]?.controller,
  };
  return { name: `${family}-${octal}`, model, settings };
}

/** Lists the ports to configure, in the order of their names: line1, line2 and so on. */
function portsOf(result: Finding): { settings: PortInput; entries: StationEntry[] }[] {
  if (!("ports" in result)) {
    const { transport, link, station, stations } = result;
    const own = station === undefined ? undefined : formatStationNumber(station);
    return [{ settings: { transport, link, station: own }, entries: entriesOf(stations, station) }];
  }
  return result.ports.map(({ transport, stations }) => ({
    settings: { transport },
    // A controller that is reached directly has no number.
    entries: entriesOf(stations).map((entry) =>
      transport.dhrio
        ? entry
        : { ...entry, name: entry.settings.family, settings: { ...entry.settings, number: undefined } },
    ),
  }));
}

/** A config that reads every controller found, and may change none. */
export function configOf(result: Finding): ConfigInput {
  const ports = portsOf(result).map(({ settings, entries }, index) => {
    const stations = Object.fromEntries(entries.map((entry) => [entry.name, entry.settings]));
    return [`line${index + 1}`, { ...settings, stations }];
  });
  return { ports: Object.fromEntries(ports) };
}

export function yamlOf(result: Finding): string {
  const document = new Document(configOf(result));
  document.commentBefore =
    ' Found by kf2 probe. Nothing is writable until a station has a list such as writable: ["N7:0-9"].';
  for (const [index, { settings, entries }] of portsOf(result).entries()) {
    const putOnOneLine = (path: string[], comment?: string): void => {
      const node = document.getIn(["ports", `line${index + 1}`, ...path]);
      if (isMap(node)) Object.assign(node, { flow: true, comment: comment && ` ${comment}` });
    };
    const isRaw = settings.transport.type === "tcp";
    putOnOneLine(["transport"], isRaw ? "baudRate and parity are assumed: give the server's" : undefined);
    putOnOneLine(["link"]);
    for (const { name, model } of entries) putOnOneLine(["stations", name], model);
  }
  visit(document, {
    Scalar(_key, node): void {
      if (typeof node.value === "string" && /^\d/.test(node.value)) node.type = Scalar.QUOTE_DOUBLE;
    },
  });
  return document.toString({ lineWidth: 0 });
}
