import type { Family, WireWrite } from "@kf2/addressing";
import { concat, hexCode, Reader } from "./bytes.js";
import { FieldError, ProtocolError } from "./errors.js";
import type { Field } from "./fields/field.js";
import { record } from "./fields/structures.js";
import { MAX_BODY_BYTES } from "./message.js";

export type Group = "basic" | "plc" | "plc2" | "plc3" | "plc4" | "plc5" | "slc" | "raw";

/** `read` changes nothing, `write` changes data table words, `program` may do anything. */
export type Effect = "read" | "write" | "program";

export interface Command<Request = unknown, Reply = unknown> {
  readonly name: string;
  /** Its place among the 58 commands of the KF2 manual. */
  readonly number?: number;
  readonly group: Group;
  readonly summary: string;
  readonly cmd: number;
  readonly fnc?: number;
  readonly families: readonly Family[];
  readonly effect: Effect;
  /** The fields after FNC, with their JSON form and schema. */
  readonly request: Field<Request>;
  readonly reply: Field<Reply>;
  /** All the memory that a request could change. Present on every `write` command, and on no other. */
  touches?(request: Request): WireWrite[];
  /** Encodes the request, from FNC on. */
  encodeRequest(request: Request): Uint8Array;
  decodeRequest(body: Uint8Array): Request;
  encodeReply(reply: Reply, request: Request): Uint8Array;
  /** For a reply with STS 00. Checks that it has the length that was asked for. */
  decodeReply(body: Uint8Array, request: Request): Reply;
}

/** The value of a message without fields. */
export type Empty = Record<never, never>;

type Row<Request, Reply> = Pick<Command, "number" | "summary" | "cmd" | "fnc"> & {
  /** The command's families, if they differ from those of its group. */
  families?: readonly Family[];
  request?: Field<Request>;
  reply?: Field<Reply>;
  /** Says what is wrong with a reply that does not answer the request. */
  replyFault?(reply: NoInfer<Reply>, request: NoInfer<Request>): string | undefined;
} & ({ effect: "read" | "program" } | { effect: "write"; touches(request: NoInfer<Request>): WireWrite[] });

type Unnamed<Request, Reply> = (
  name: string,
  group: Group,
  families: readonly Family[],
) => Command<Request, Reply>;

/** Two bytes over what we send: some manuals allow 244 data bytes after an address (1770-6.5.16 7-32). */
const MAX_ACCEPTED_BODY_BYTES = MAX_BODY_BYTES + 2;

function fitting(body: Uint8Array, name: string): Uint8Array {
  const excess = body.length - MAX_BODY_BYTES;
  if (excess > 0)
    throw new FieldError(`${name} is ${excess} bytes too long for one message; send it in parts`);
  return body;
}

function decodeAll<T>(field: Field<T>, bytes: Uint8Array, name: string): T {
  const reader = new Reader(bytes);
  const value = field.decode(reader, name);
  if (reader.remaining > 0) throw new ProtocolError(`${name} is ${reader.remaining} bytes too long`);
  return value;
}

/** Declares one row of the table. `section` gives it its name. */
export function command<Request = Empty, Reply = Empty>(row: Row<Request, Reply>): Unnamed<Request, Reply> {
  const empty: Field<unknown> = record({});
  const { request = empty as Field<Request>, reply = empty as Field<Reply>, replyFault, ...facts } = row;
  const head = row.fnc === undefined ? new Uint8Array() : Uint8Array.of(row.fnc);
  return (name, group, families) => ({
    name,
    group,
    families,
    ...facts,
    request,
    reply,
    encodeRequest: (value) => fitting(concat([head, request.encode(value, name)]), name),
    decodeRequest(body) {
      if (body.length > MAX_ACCEPTED_BODY_BYTES)
        throw new ProtocolError(`${name} is longer than any message`);
      if (row.fnc !== undefined && body[0] !== row.fnc) {
        throw new ProtocolError(`${name} does not start with FNC ${hexCode(row.fnc)}`);
      }
      return decodeAll(request, body.subarray(head.length), name);
    },
    encodeReply(value, asked) {
      const body = fitting(reply.encode(value, `${name} reply`), `${name} reply`);
      const fault = replyFault?.(value, asked);
      if (fault) throw new FieldError(`${name} reply ${fault}`);
      return body;
    },
    decodeReply(body, asked) {
      const value = decodeAll(reply, body, `${name} reply`);
      const fault = replyFault?.(value, asked);
      if (fault) throw new ProtocolError(`${name} reply ${fault}`);
      return value;
    },
  });
}

/** One section of the manual: names each row after its key. */
export function section<Rows extends Record<string, Unnamed<unknown, unknown>>>(
  group: Group,
  families: readonly Family[],
  rows: Rows,
): { readonly [Name in keyof Rows]: ReturnType<Rows[Name]> } {
  const named = Object.entries(rows).map(([name, row]) => [name, row(name, group, families)]);
  return Object.fromEntries(named);
}
