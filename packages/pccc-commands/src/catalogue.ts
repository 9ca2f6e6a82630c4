import type { Command } from "./command.js";
import { FieldError } from "./errors.js";
import { described, type Json, type JsonSchema, type StationDialect } from "./fields/field.js";
import { bytes, u8 } from "./fields/scalars.js";
import { optional, record } from "./fields/structures.js";
import { MAX_BODY_BYTES, REPLY_BIT } from "./message.js";
import { commands, rawCommand, rows } from "./table/index.js";

/** A command as plain data, for listings, route schemas and documentation. */
export interface CommandListing
  extends Pick<Command, "name" | "number" | "group" | "summary" | "fnc" | "families" | "effect"> {
  /** This is absent from the `raw` command, whose request gives the CMD. */
  readonly cmd?: number;
  readonly requestSchema: JsonSchema;
  readonly replySchema: JsonSchema;
}

/** A request that is ready to judge and to send. */
export interface PreparedCommand {
  readonly command: Command;
  readonly request: unknown;
  /** Takes what `command.decodeReply` returned. */
  replyToJson(reply: unknown): Json;
}

const rawRequest = record({
  cmd: described("The CMD byte", u8({ max: REPLY_BIT - 1 })),
  data: optional(bytes({ max: MAX_BODY_BYTES })),
});

function listing(command: Command): CommandListing {
  const { name, number, group, summary, cmd, fnc, families, effect, request, reply } = command;
  const schemas = { requestSchema: request.schema, replySchema: reply.schema };
  return { name, number, group, summary, cmd, fnc, families, effect, ...schemas };
}

export const catalogue: readonly CommandListing[] = [
  ...rows.map(listing),
  { ...listing(rawCommand(0)), cmd: undefined, requestSchema: rawRequest.schema },
];

function rowFor(name: string, dialect: StationDialect | undefined): Command {
  const row = rows.find((candidate) => candidate.name === name);
  if (!row) throw new FieldError(`there is no command ${JSON.stringify(name.slice(0, 40))}`);
  if (!dialect) {
    if (row.group === "basic" && row.cmd === commands.diagnosticStatus.cmd) return row;
    throw new FieldError(`${name} is for a controller; an interface module takes only diagnostic commands`);
  }
  if (row.families.includes(dialect.family)) return row;
  // The same code can mean something else there: 0F/3A with 01 is test on a PLC-5, program on a MicroLogix.
  const twin = rows.find(
    ({ cmd, fnc, families }) => cmd === row.cmd && fnc === row.fnc && families.includes(dialect.family),
  );
  const fix = twin ? `; use ${twin.name}` : "";
  throw new FieldError(
    `${name} is for ${row.families.join(", ")}, but the station is ${dialect.family}${fix}`,
  );
}

/**
 * Turns a command's name and JSON fields into a request for one station. Without a `dialect` the station is
 * an interface module, such as the KF2 itself. Throws FieldError for whatever could not be sent.
 */
export function prepareCommand(name: string, json: unknown, dialect?: StationDialect): PreparedCommand {
  // The commands that a module takes have no addresses, so any family will do for them.
  const notation = dialect ?? { family: "plc" };
  const prepared = (command: Command, request: unknown): PreparedCommand => {
    command.encodeRequest(request); // For its limits.
    return { command, request, replyToJson: (reply) => command.reply.toJson(reply, notation) };
  };
  if (name === "raw") {
    const { cmd, data = new Uint8Array() } = rawRequest.fromJson(json, name, notation);
    return prepared(rawCommand(cmd), { data });
  }
  const row = rowFor(name, dialect);
  return prepared(row, row.request.fromJson(json, name, notation));
}
