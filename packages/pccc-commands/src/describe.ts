import { type Family, formatStationNumber } from "@kf2/addressing";
import { hexCode, toHex } from "./bytes.js";
import { ProtocolError } from "./errors.js";
import type { Json } from "./fields/field.js";
import { commandCode, decodeMessage, extStsOf, type Message, PRIORITY_BIT, REPLY_BIT } from "./message.js";
import { explainStatus } from "./status/explain.js";
import { findCommand } from "./table/index.js";

export interface MessageContext {
  /** The family of the station that the command is for. */
  family?: Family;
  /** For a reply, the command it answers; a reply does not name it. */
  command?: Message;
  /** The letter that a PLC-5 binary address leaves out, if the caller knows it. */
  fileType?: string;
}

const SHOWN_ITEMS = 4;
const SHOWN_CHARACTERS = 52;

function brief(json: Json): string {
  if (Array.isArray(json)) {
    const more = json.length > SHOWN_ITEMS ? [`… ${json.length} in all`] : [];
    return `[${[...json.slice(0, SHOWN_ITEMS).map(brief), ...more].join(", ")}]`;
  }
  if (typeof json === "object" && json !== null) {
    return Object.entries(json)
      .map(([key, value]) => `${key} ${brief(value)}`)
      .join(" ");
  }
  const text = String(json);
  return text.length > SHOWN_CHARACTERS ? `${text.slice(0, SHOWN_CHARACTERS)}…` : text;
}

function orFault(describe: () => string): string {
  try {
    return describe();
  } catch (error) {
    if (error instanceof ProtocolError) return `malformed: ${error.message}`;
    throw error;
  }
}

function commandText(message: Message, { family, fileType = "?" }: MessageContext): string {
  const row = findCommand(message, family) ?? findCommand(message);
  if (!row) return `CMD ${hexCode(commandCode(message.cmd))} ${brief(toHex(message.body))}`;
  const own = family && row.families.includes(family) ? family : row.families[0];
  const fields = orFault(() =>
    brief(row.request.toJson(row.decodeRequest(message.body), { family: own ?? "plc5" })),
  );
  return `${row.name} ${fields.replace("address ?", `address ${fileType}`)}`;
}

function replyText(reply: Message, { family, command }: MessageContext): string {
  const name = (command && findCommand(command, family)?.name) ?? `CMD ${hexCode(commandCode(reply.cmd))}`;
  if (reply.sts === 0) return `reply to ${name}: OK, ${reply.body.length} bytes`;
  const { label, meaning } = explainStatus(reply.cmd, reply.sts, extStsOf(reply));
  return `reply to ${name}: ${label}: ${meaning}`;
}

/** One line for a line monitor. No bytes make it throw. */
export function describeMessage(input: Message | Uint8Array, context: MessageContext = {}): string {
  return orFault(() => {
    const message = input instanceof Uint8Array ? decodeMessage(input) : input;
    const route = `${formatStationNumber(message.src)}>${formatStationNumber(message.dst)}`;
    const tns = `TNS ${hexCode(message.tns).padStart(4, "0")}`;
    const priority = message.cmd & PRIORITY_BIT ? " (high priority)" : "";
    const text = message.cmd & REPLY_BIT ? replyText(message, context) : commandText(message, context);
    return `${route} ${tns}${priority} ${text}`.trimEnd();
  });
}
