import { formatStationNumber } from "@kf2/addressing";
import { describeTarget } from "@kf2/ethernet-ip";
import type { FoundStation, ProbeResult } from "@kf2/highway";
import { type Row, table } from "../terminal/table.js";
import { configOf } from "./config.js";
import type { Finding } from "./search.js";

function rowOf({ number, via, model, family, status, detail }: FoundStation): Row {
  const behind = via === undefined ? undefined : formatStationNumber(via);
  return { number: formatStationNumber(number), via: behind, model, family, mode: status?.mode, detail };
}

function notesOf({ transport, stations, senders, scanFault }: ProbeResult): string[] {
  const controllers = stations.filter(({ family }) => family).map(({ number }) => number);
  const repeated = controllers.filter((number, index) => controllers.indexOf(number) !== index);
  return [
    transport.type === "tcp" &&
      "The server is in raw TCP mode, so its baud rate and parity, though right, cannot be read. Those in the " +
        "config only set the timing: correct them if they differ from the server's.",
    scanFault && `The search for stations stopped early. ${scanFault}`,
    controllers.length === 0 &&
      "No controller was identified. Check the highway cable and the network switch (SW-7); for Data Highway " +
        "numbers above 077, add --to 376.",
    ...stations.map(
      ({ number, detail }) =>
        detail && `Station ${formatStationNumber(number)} is left out, as its family is not known. ${detail}`,
    ),
    ...repeated.map(
      (number) =>
        `More than one station is numbered ${formatStationNumber(number)}, and only the first is in the config.`,
    ),
    ...senders.map(
      (number) =>
        `Station ${formatStationNumber(number)} sent a message, which the probe refused. To receive such ` +
        "messages, give the port a dataTable.",
    ),
  ].filter((note): note is string => Boolean(note));
}

function tableOf(stations: readonly FoundStation[], hasNumbers = true): string[] {
  const rows = stations.map(rowOf).map(({ number, via, model, family, mode }) => ({
    ...(hasNumbers && { Station: number }),
    Via: via,
    Model: model,
    Family: family,
    Mode: mode,
  }));
  return rows.length > 0 ? [table(rows)] : [];
}

/** Describes the result for a person. */
export function summaryOf(result: Finding): string {
  if ("ports" in result) {
    const ports = result.ports.flatMap(({ transport, stations }) => [
      `Found ${result.device ?? "a controller"}: ${describeTarget(transport)}`,
      ...tableOf(stations, transport.dhrio !== undefined),
    ]);
    return [...ports, ...result.notes].join("\n");
  }
  const { transport, link, stations } = result;
  const framing = transport.type === "tcp" ? "" : `, ${transport.baudRate} bit/s, parity ${transport.parity}`;
  const heading = `Found DF1: ${transport.type}${framing}, ${link.duplex}-duplex, ${link.check.toUpperCase()}`;
  return [heading, ...tableOf(stations), ...notesOf(result)].join("\n");
}

/** Gives the result as `--json` prints it. */
export function reportOf(result: Finding): object {
  const [stations, notes] =
    "ports" in result
      ? [result.ports.flatMap((port) => port.stations), result.notes]
      : [result.stations, notesOf(result)];
  return { config: configOf(result), stations: stations.map(rowOf), notes };
}
