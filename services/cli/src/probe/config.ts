import { formatStationNumber } from "@kf2/addressing";
import type { ConfigInput } from "@kf2/gateway/config";
import type { FoundStation, ProbeResult } from "@kf2/highway";
import { Document, isMap, Scalar, visit } from "yaml";

type StationInput = NonNullable<ConfigInput["ports"][string]["stations"]>[string];

const PORT_NAME = "line1";

/** The SLC models, as a status names them, that the `model` setting knows. */
const SLC_MODELS: Record<string, StationInput["model"]> = {
  "SLC 500": "fixed",
  "SLC 5/01": "5/01",
  "SLC 5/02": "5/02",
  "SLC 5/03": "5/03",
  "SLC 5/04": "5/04",
  "SLC 5/05": "5/05",
  "MicroLogix 1000": "micrologix",
};

interface StationEntry {
  readonly name: string;
  readonly model: string;
  readonly settings: StationInput;
}

/** Lists the controllers. Two highways behind one line may both use a number, but a config can hold only the first. */
function entriesOf({ stations, station }: ProbeResult): StationEntry[] {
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
    model: SLC_MODELS[model],
    controller: status?.controllers?.[0]?.controller,
  };
  return { name: `${family}-${octal}`, model, settings };
}

/** A config that reads every controller found, and may change none. */
export function configOf(result: ProbeResult): ConfigInput {
  const { transport, link, station } = result;
  const stations = Object.fromEntries(entriesOf(result).map(({ name, settings }) => [name, settings]));
  const own = station === undefined ? undefined : formatStationNumber(station);
  return { ports: { [PORT_NAME]: { transport, link, station: own, stations } } };
}

export function yamlOf(result: ProbeResult): string {
  const document = new Document(configOf(result));
  document.commentBefore =
    ' Found by kf2 probe. Nothing is writable until a station has a list such as writable: ["N7:0-9"].';
  const putOnOneLine = (path: string[], comment?: string): void => {
    const node = document.getIn(["ports", PORT_NAME, ...path]);
    if (isMap(node)) Object.assign(node, { flow: true, comment: comment && ` ${comment}` });
  };
  const isRaw = result.transport.type === "tcp";
  putOnOneLine(["transport"], isRaw ? "baudRate and parity are assumed: give the server's" : undefined);
  putOnOneLine(["link"]);
  for (const { name, model } of entriesOf(result)) putOnOneLine(["stations", name], model);
  visit(document, {
    Scalar(_key, node): void {
      if (typeof node.value === "string" && /^\d/.test(node.value)) node.type = Scalar.QUOTE_DOUBLE;
    },
  });
  return document.toString({ lineWidth: 0 });
}
