import type { Family } from "@kf2/addressing";
import { type Command, command } from "../command.js";
import { commandCode, type Message } from "../message.js";
import { basicCommands } from "./basic.js";
import { directoryCommands } from "./directory.js";
import { anyBytes } from "./parts.js";
import { plc2Commands, plcCommands } from "./plc-and-plc2.js";
import { plc3Commands } from "./plc3.js";
import { plc4Commands } from "./plc4.js";
import { plc5Commands } from "./plc5.js";
import { slcCommands } from "./slc.js";

export const commands = {
  ...basicCommands,
  ...plcCommands,
  ...plc2Commands,
  ...plc3Commands,
  ...plc4Commands,
  ...plc5Commands,
  ...slcCommands,
  ...directoryCommands,
} as const;

export const rows: readonly Command[] = Object.values(commands);

/** The row for any CMD code, with the bytes from FNC on as its data. */
export function rawCommand(cmd: number): Command<{ data: Uint8Array }, { data: Uint8Array }> {
  const summary = "Send any command; `data` holds the bytes from FNC on";
  const row = command({ summary, cmd, effect: "program", request: anyBytes, reply: anyBytes });
  return row("raw", "raw", commands.diagnosticStatus.families);
}

/**
 * The row of a received command, as a station of `family` would take it.
 * Without a family, a code that two rows share gives the PLC-5's, or else the first.
 */
export function findCommand(message: Pick<Message, "cmd" | "body">, family?: Family): Command | undefined {
  const code = commandCode(message.cmd);
  const [first] = message.body;
  const matches = rows.filter(({ cmd, fnc }) => cmd === code && (fnc === undefined || fnc === first));
  const own = matches.find(({ families }) => families.includes(family ?? "plc5"));
  return family === undefined ? (own ?? matches[0]) : own;
}
