import type { RunOptions, Station } from "@kf2/highway";
import { type Command, type Effect, prepareCommand } from "@kf2/pccc-commands";
import type { Role } from "../../config/index.js";
import { LocalStation } from "../plant/local-station.js";
import type { DataStation, PlantPort } from "../plant/plant-port.js";
import type { Change } from "./changes.js";
import { WriteSet } from "./locks.js";

export const ROLE_FOR: Record<Effect, Role> = { read: "read", write: "write", program: "program" };

/** The programming commands that cannot start a machine. A half-written station is sent no other. */
const CANNOT_START = new Set([
  ...["diagnosticCountersReset", "setEnqs", "setNaks", "setTimeout", "setVariables"],
  ...["plcPhysicalRead", "plc2PhysicalRead", "plc3PhysicalRead", "plc4PhysicalRead", "readBytesPhysical"],
  ...["disableOutputs", "enterDownloadMode", "shutdownRequest", "allocate", "deallocate", "setProgramMode"],
]);

export interface CommandRequest {
  readonly name: string;
  readonly fields: unknown;
  readonly highPriority: boolean;
}

export interface CommandChange<Result> extends Change<Result> {
  /** A command that only reads needs no journal entry, so it may be sent by calling this directly. */
  send(options: Pick<RunOptions, "signal" | "deadline" | "origin">): Promise<Result>;
}

/** A command with its fields filled in. */
export interface FilledCommand<Reply, Result> {
  readonly command: Command<unknown, Reply>;
  readonly request: unknown;
  /** The request, as the journal is to show it. */
  readonly fields: unknown;
  readonly highPriority: boolean;
  resultOf(reply: Reply): Result;
}

/** Checks a named command's fields. Nothing is sent or recorded. Its result is the reply's fields. */
export function commandChange(
  port: PlantPort,
  stationId: string,
  { name, fields, highPriority }: CommandRequest,
): CommandChange<object> {
  const station = port.station(stationId);
  const dialect =
    station instanceof LocalStation
      ? undefined
      : { family: station.family, addressForm: station.options.addressing };
  const { command, request, replyToJson } = prepareCommand(name, fields, dialect);
  const resultOf = (reply: unknown): object => Object(replyToJson(reply));
  return changeOf(port, station, { command, request, fields, highPriority, resultOf });
}

export function changeOf<Reply, Result>(
  port: PlantPort,
  station: DataStation,
  { command, request, fields, highPriority, resultOf }: FilledCommand<Reply, Result>,
): CommandChange<Result> {
  const { name, effect } = command;
  const controller = station instanceof LocalStation ? undefined : station;
  const isStop = name === "setProcessorMode" && Object(request).mode === "program";
  const mayStart = effect === "program" && !isStop && !CANNOT_START.has(name);
  return {
    role: ROLE_FOR[effect],
    timeoutMs: port.requestTimeoutMs,
    entries: [{ type: "command", port: port.name, station: station.name, command: name, fields }],
    writes: controller && writeSetOf(port, controller, command, request),
    permit() {
      port.requireCurrent(station);
      if (effect === "program") port.requireProgrammable(station, name);
      controller?.permit(command, request);
      if (controller && mayStart) port.transferStates.requireWhole(controller, name);
    },
    async send({ signal, deadline, origin }) {
      const node = await port.node(station);
      const reply = await node.run(command, request, { signal, deadline, origin, highPriority });
      if (controller && !isStop) port.transferStates.noteCommand(controller, name);
      return resultOf(reply);
    },
  };
}

/** A raw command or a write of physical memory may change any word. A change of mode must never have to wait. */
function writeSetOf(
  port: PlantPort,
  station: Station,
  command: Command,
  request: unknown,
): WriteSet | undefined {
  if (
    command.effect === "read" ||
    (command.group !== "raw" && !/write/i.test(command.name) && !command.touches)
  )
    return undefined;
  const writes = new WriteSet();
  const footprint = writes.in(port, station);
  if (!command.touches) footprint.addAnywhere();
  for (const write of command.touches?.(request) ?? []) footprint.addWire(station.family, write);
  return writes;
}
