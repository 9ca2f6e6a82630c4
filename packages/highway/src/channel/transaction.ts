import type { Command } from "@kf2/pccc-commands";
import type { HighwayError, Result } from "../errors.js";
import type { Peer } from "./peer.js";

/** A command with its fields filled in. */
export interface Call<Reply = unknown> {
  readonly command: Command;
  readonly body: Uint8Array;
  /** For the line monitor: a PLC-5 binary address does not carry it. */
  readonly fileType?: string | undefined;
  /** Of a data table read: the bytes that a good reply carries. */
  readonly replyBytes?: number | undefined;
  /** Throws ProtocolError. */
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
  /** Polling or a job, as opposed to what a caller waits for. */
  isRoutine?: boolean;
  /** Its reply is late, and it has given up its place in the window. It may still be answered. */
  onOverdue?: (() => void) | undefined;
  /** Why the caller no longer waits, if that is so. From then on the command is not transmitted. */
  abandoned?(): HighwayError | undefined;
  /** Called exactly once. */
  settle(result: Result<Reply>): void;
}

/** Whether a station may be given one more place in the window. */
export type HasRoom = (peer: Peer) => boolean;

/** Hands over a command at the instant that it can be sent, so that nothing goes stale in a buffer. */
export interface Source {
  take(hasRoom: HasRoom): Transaction | undefined;
}
