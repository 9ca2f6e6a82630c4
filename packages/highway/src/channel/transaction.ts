import type { Command } from "@kf2/pccc-commands";
import type { HighwayError, Result } from "../errors.js";
import type { Peer } from "./peer.js";

/** A command with its fields filled in. */
export interface Call<Reply = unknown> {
  readonly command: Command;
  readonly body: Uint8Array;
  /** The file's type, for the line monitor. A PLC-5 binary address does not carry it. */
  readonly fileType?: string | undefined;
  /** For a read of the data table, the number of bytes that a good reply carries. */
  readonly replyBytes?: number | undefined;
  /** Throws ProtocolError if the reply is malformed. */
  decode(body: Uint8Array): Reply;
}

/** Encodes at once, so that a bad field is refused before anything is queued. */
export function callOf<Request, Reply>(
  command: Command<Request, Reply>,
  request: Request,
  { fileType, replyBytes }: Pick<Call, "fileType" | "replyBytes"> = {},
): Call<Reply> {
  return {
    command,
    fileType,
    replyBytes,
    body: command.encodeRequest(request),
    decode: (body) => command.decodeReply(body, request),
  };
}

/** One command on its way to a station, and the wait for its reply. */
export interface Transaction<Reply = unknown> {
  readonly peer: Peer;
  readonly call: Call<Reply>;
  readonly origin?: string | undefined;
  readonly highPriority?: boolean | undefined;
  readonly replyTimeoutMs?: number | undefined;
  /** True for polling and jobs, and false for a command that a caller is waiting for. */
  isRoutine?: boolean;
  /** Called when the reply is late and the command has given up its place in the window. It may still be answered. */
  onOverdue?: (() => void) | undefined;
  /** Returns an error once the caller no longer waits. From then on the command is not transmitted. */
  abandoned?(): HighwayError | undefined;
  /** The channel calls this exactly once. */
  settle(result: Result<Reply>): void;
}

/** Returns true if a station may be given one more place in the window. */
export type HasRoom = (peer: Peer) => boolean;

/** Hands over a command at the instant that it can be sent, so that nothing goes stale in a buffer. */
export interface Source {
  take(hasRoom: HasRoom): Transaction | undefined;
}
