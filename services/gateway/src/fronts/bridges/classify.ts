// Works out what a bridged command is, so that it can be authorized as a named command is.
import { type Area, FAMILIES, type Family, formatStationNumber } from "@kf2/addressing";
import type { Node, Station } from "@kf2/highway";
import {
  type Command,
  commandCode,
  commands,
  FieldError,
  findCommand,
  MAX_BODY_BYTES,
  type Message,
  PRIORITY_BIT,
  ProtocolError,
  rawCommand,
} from "@kf2/pccc-commands";
import { type CommandChange, changeOf } from "../../core/changes/commands.js";
import type { PlantPort } from "../../core/plant/plant-port.js";
import { Problem } from "../../core/problem.js";

const BROADCAST = 0xff;
const SLC_WRITE_FNC = 0xaa;

interface Decoded {
  readonly command: Command;
  readonly request: unknown;
}

export type Read = (options: { signal: AbortSignal; origin: string }) => Promise<Uint8Array>;

/** A command that only reads, or else a change. Either resolves to the reply's bytes after the TNS. */
export type Classified =
  { read: Read } | { change: CommandChange<Uint8Array>; name: string; isUndecoded: boolean };

function decode(message: Message, family: Family): Decoded | undefined {
  const command = findCommand(message, family);
  try {
    return command && { command, request: command.decodeRequest(message.body) };
  } catch (error) {
    if (error instanceof ProtocolError || error instanceof FieldError) return undefined;
    throw error;
  }
}

/** With no family to go by, a command is a read only if it is one on every family that has its code. */
function decodeRead(message: Message): Decoded | undefined {
  if (FAMILIES.some((family) => (findCommand(message, family)?.effect ?? "read") !== "read"))
    return undefined;
  return FAMILIES.map((family) => decode(message, family)).find(Boolean);
}

/** The same command, sent as the client wrote it and answered as the station wrote it. */
function verbatim(command: Command, { body }: Message): Command<unknown, { data: Uint8Array }> {
  const { reply, decodeReply } = rawCommand(command.cmd);
  return {
    ...command,
    reply,
    encodeRequest: () => body,
    decodeReply: (data) => decodeReply(data, { data: body }),
  };
}

function reading(node: Node, { command, request }: Decoded, message: Message): Classified {
  const highPriority = (message.cmd & PRIORITY_BIT) !== 0;
  return {
    read: async (options) =>
      (await node.run(verbatim(command, message), request, { ...options, highPriority })).data,
  };
}

/** The journal has the fields of the named command that does the same, or else the bytes. A refused one gets no entry. */
function fieldsOf({ command, request }: Decoded, station: Station, { body }: Message): unknown {
  try {
    const fields = command.request.toJson(request, { family: station.family });
    if (command.group === "raw") return { cmd: command.cmd, ...Object(fields) };
    return withFileTypes(fields, station.permit(command, request));
  } catch {
    return { data: Buffer.from(body).toString("hex") };
  }
}

/** A PLC-5's binary address has no file type, and reads as `?7:5`. `writable` gave the type of each of `areas`. */
function withFileTypes(fields: unknown, areas: readonly Area[]): unknown {
  const typed = (text: string): string =>
    text.replace(
      /^\?(\d+)/,
      (untyped, number) => areas.find(({ file }) => file === Number(number))?.key ?? untyped,
    );
  return JSON.parse(JSON.stringify(fields), (key, value) =>
    key === "address" && typeof value === "string" ? typed(value) : value,
  );
}

/**
 * pycomm3 writes floats, strings and arrays as a masked write of several words, with every bit of the mask set. No
 * manual describes that form, so it is sent as the plain write that it stands for.
 */
function withoutFullMask(message: Message): Message {
  const { body } = message;
  const [, size = 0] = body;
  const maskAt = body.length - size - 2;
  const isLongMaskedWrite = findCommand(message, "slc") === commands.slcMaskedWrite && size > 2 && maskAt > 2;
  if (!isLongMaskedWrite || body[maskAt] !== 0xff || body[maskAt + 1] !== 0xff) return message;
  const plain = {
    ...message,
    body: Uint8Array.of(SLC_WRITE_FNC, ...body.subarray(1, maskAt), ...body.subarray(maskAt + 2)),
  };
  return decode(plain, "slc") ? plain : message;
}

function codesOf({ cmd, body }: Message): string {
  const codes = Buffer.from([commandCode(cmd), ...body.subarray(0, 1)])
    .toString("hex")
    .toUpperCase();
  return codes.replace(/^..(?=.)/, "$& ");
}

/** Throws a Problem for what no role may send. */
export function classify(port: PlantPort, received: Message): Classified {
  const { dst, cmd, body } = received;
  const number = formatStationNumber(dst);
  if (dst === BROADCAST) throw new Problem("not-allowed", "A bridge sends no broadcasts. Name one station.");
  if (body.length > MAX_BODY_BYTES) {
    const detail = `A command for station ${number} is longer than a DF1 packet. Set the client to use smaller packets.`;
    throw new Problem("too-large", detail, { sts: 0x10 });
  }
  const station = port.findStation(dst);
  // The KF2 executes a diagnostic command for its own number, even if the config mistakes that number for a PLC's.
  const isForKf2 = dst === port.number && commandCode(cmd) === commands.diagnosticStatus.cmd;
  if (!station || isForKf2) return classifyUnconfigured(port, received);
  const message = station.family === "slc" ? withoutFullMask(received) : received;
  const own = decode(message, station.family);
  if (own?.command.effect === "read") return reading(station, own, message);
  // Later SLCs and PLC-5s take some of each other's reads. Whether this one does is for it to say.
  const foreignRead = findCommand(message, station.family) ? undefined : decodeRead(message);
  if (foreignRead) return reading(port.nodeAt(dst), foreignRead, message);
  const decoded = own ?? { command: rawCommand(commandCode(cmd)), request: { data: message.body } };
  return {
    name: own?.command.name ?? `an unknown command (${codesOf(message)})`,
    isUndecoded: own === undefined,
    change: changeOf(port, station, {
      command: verbatim(decoded.command, message),
      request: decoded.request,
      fields: fieldsOf(decoded, station, message),
      highPriority: (cmd & PRIORITY_BIT) !== 0,
      resultOf: ({ data }) => data,
    }),
  };
}

function classifyUnconfigured(port: PlantPort, message: Message): Classified {
  const isKf2 = message.dst === port.number;
  const decoded = decodeRead(message);
  if (!decoded) {
    const number = formatStationNumber(message.dst);
    const detail = isKf2
      ? `Station ${number} is the KF2, whose settings and table a bridge may only read.`
      : `Station ${number} is not in the config, so a bridge may only read it. Add it to port ${port.name}, with what may be written.`;
    throw new Problem("not-allowed", detail);
  }
  if (!isKf2 || decoded.command.cmd === commands.diagnosticStatus.cmd) {
    return reading(port.nodeAt(message.dst), decoded, message);
  }
  // The KF2 would only hand a data command back to the gateway.
  return { read: async () => port.local.answerRead(message) };
}
