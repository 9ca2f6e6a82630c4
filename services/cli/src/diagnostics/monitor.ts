import type { GatewayEvent } from "@kf2/client";
import type { Command } from "commander";
import { type ClientFlags, clientCommand, connect } from "../client/api.js";
import { findPort, PORT_HELP } from "../client/names.js";
import { followStream } from "../client/stream.js";
import { example } from "../options.js";
import { print, printable, printJson, timeOfDay } from "../terminal/output.js";

interface Options extends ClientFlags {
  readonly bytes?: boolean;
  readonly all?: boolean;
}

type LineEvent = Extract<GatewayEvent, { type: "frame" | "link" | "dropped" }>;

/** A healthy line is full of these symbols, so they are shown only with `--all`. */
const ROUTINE_SYMBOLS = ["ack", "poll", "eot"];

export function monitorCommand(): Command {
  return clientCommand("monitor")
    .description("Show what passes between the gateway and the KF2, until Ctrl+C. It sends nothing.")
    .argument("[port]", PORT_HELP)
    .option("-a, --all", "show ACKs, polls and EOTs too")
    .option("-b, --bytes", "show the bytes too, in hex")
    .addHelpText("after", example("kf2 monitor line1 --all --bytes", "kf2 monitor --json > line.jsonl"))
    .action(monitor);
}

async function monitor(portName: string | undefined, options: Options): Promise<void> {
  const api = connect(options);
  const port = await findPort(api, portName);
  function onEvent(event: GatewayEvent): void {
    if (event.type !== "frame" && event.type !== "link" && event.type !== "dropped") return;
    if (event.type === "frame" && !options.all && ROUTINE_SYMBOLS.includes(event.symbol)) return;
    if (options.json) printJson(event);
    else print(printable(`${timeOfDay(event.timestamp)}  ${describe(event, options)}`));
  }
  await followStream((onBreak) =>
    api.events({ port: port.name, topics: ["frame", "link"], onEvent, onBreak }),
  );
}

function describe(event: LineEvent, options: Options): string {
  if (event.type === "link") return `--  The port is ${event.state}. ${event.detail ?? ""}`.trimEnd();
  if (event.type === "dropped") return `--  ${event.count} frames are left out: the output is too slow.`;
  const { direction, symbol, station, slave, summary, bytes } = event;
  const isUndecoded = symbol === "garbage" || symbol === "bad-packet";
  const parts = [direction.toUpperCase(), station ?? slave ?? "   ", summary ?? symbol.toUpperCase()];
  return [...parts, ...(options.bytes || isUndecoded ? [`[${bytes}]`] : [])].join("  ");
}
