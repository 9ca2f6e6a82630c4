// The PLC-5's transfers follow 1770-6.5.16 12-3 to 12-5 and 12-8 to 12-10. Procedure 1 there is for early processors,
// and procedure 2 is for all others.
import { isDeepStrictEqual } from "node:util";
import { commands, type StationStatus } from "@kf2/pccc-commands";
import type { Station } from "../../stations/station.js";
import { TransferError } from "../errors.js";
import { type Hold, isTransferring } from "../holds.js";
import { badImage } from "../image.js";
import { type Access, Memory } from "../memory.js";
import { notReady, type Procedure } from "../procedure.js";
import { between, type Contents, type Range, rangeOf } from "../ranges.js";
import { step } from "../sender.js";
import type { TransferSession } from "../session.js";

const ACCESS: Access = {
  blockBytes: 238,
  read: (address, size) => step(commands.readBytesPhysical, { address, size }),
  write: (address, data) => step(commands.writeBytesPhysical, { address, data }),
};

const EARLY_ACCESS: Access = { ...ACCESS, blockBytes: 128 };
const EARLY_RANGES = [between(0, 14), between(0x0a00, 0x3ff0)];
/** An early processor ends a transfer after 90 s. This leaves time for a minute's outage. */
const RENEW_MS = 20_000;

const REQUEST_UPLOAD = step(commands.uploadAllRequest, {});
const UPLOAD: Hold = { state: "in upload mode", kind: "lock", release: step(commands.uploadCompleted, {}) };
const DOWNLOAD: Hold = {
  state: "in download mode",
  kind: "transfer",
  release: step(commands.downloadCompleted, {}),
  showsIn: isTransferring,
};

/**
 * Recognizes an early processor by its status. The reply to Upload All Request would show it too, but an early
 * processor has to be stopped before it gives one.
 */
function isEarly({ model, series, revision = "" }: StationStatus): boolean {
  return model === "PLC-5/15" && (series === "A" || (series === "B" && /^[A-E]$/.test(revision)));
}

function isInProgramMode({ mode }: StationStatus): boolean {
  return mode === "program" || mode === "remote-program";
}

function requireAccess(status: StationStatus, station: Station, hasToStop: boolean): void {
  if (status.memoryProtected) throw notReady(station, "has its memory protected. Switch the protection off.");
  if (hasToStop && !isInProgramMode(status) && !status.mode?.startsWith("remote-")) {
    throw notReady(station, `has to be stopped, but is in ${status.mode} mode. Turn its key to REM or PROG.`);
  }
}

async function stop(session: TransferSession, before: StationStatus): Promise<void> {
  if (isInProgramMode(before)) return;
  const mode = before.mode === "remote-run" ? "run" : "test";
  await session.take(step(commands.setProcessorMode, { mode: "program" }), {
    state: "in program mode",
    kind: "stop",
    release: step(commands.setProcessorMode, { mode }),
    fix: `set its mode to ${mode}`,
    showsIn: isInProgramMode,
  });
  await session.sender.awaitStatus(isInProgramMode);
}

/** `end` is a segment's last byte. */
function rangesOf(segments: readonly { start: number; end: number }[]): Range[] {
  return segments.map(({ start, end }) => between(start, end + 1));
}

type SegmentLists = ReturnType<typeof commands.uploadAllRequest.decodeReply>["segments"];

/** Upload Completed brings back the mode that the upload began in (KF2 manual 5-55), unless the key decides. */
function unlessModeChanges(before: StationStatus): Hold {
  return {
    ...UPLOAD,
    objection: ({ mode }) =>
      mode === before.mode || !mode?.startsWith("remote-")
        ? undefined
        : `The mode was changed from ${before.mode} to ${mode} during the upload, and ending the upload may change it back.`,
  };
}

/**
 * Enters upload mode. An early processor's reply has no segment lists. A processor that is already in an upload may
 * give none either, so its upload is started again.
 */
async function requestUpload(session: TransferSession, hold: Hold): Promise<SegmentLists> {
  let reply = await session.take(REQUEST_UPLOAD, hold);
  if (!reply) {
    await session.holds.release(hold);
    reply = await session.take(REQUEST_UPLOAD, hold);
  }
  if (reply) return reply.segments;
  const detail = "The station says that an upload is under way, and so does not describe its memory.";
  throw new TransferError("transfer-failed", `${detail} Upload again when no other computer is at work.`);
}

async function upload(session: TransferSession, hold: Hold): Promise<Contents> {
  const lists = await requestUpload(session, hold);
  if (!lists) {
    const memory = new Memory(session, EARLY_ACCESS);
    memory.renewWith(REQUEST_UPLOAD, RENEW_MS);
    // After a long outage the processor's timer will have ended the upload, so the hold is uncertain from the start.
    session.holds.add(hold, true);
    return memory.saveStopped(EARLY_RANGES);
  }
  const memory = new Memory(session, ACCESS);
  const contents = {
    segments: await memory.readAll(rangesOf(lists.uploadable)),
    stable: rangesOf(lists.comparable),
  };
  await session.holds.release(hold);
  if (!isDeepStrictEqual(await requestUpload(session, hold), lists)) {
    const detail = "The program was edited during the upload, so there is no image. Upload again.";
    throw new TransferError("verify-failed", detail);
  }
  await memory.confirm(contents);
  return contents;
}

export const plc5: Procedure = {
  howToStart: (mode) => (mode.startsWith("remote-") ? "set its mode to run" : undefined),

  upload(status, station, isUnattended) {
    const mayStop = isEarly(status);
    requireAccess(status, station, mayStop);
    return {
      mayStop,
      async perform(session) {
        if (mayStop) await stop(session, status);
        return upload(session, isUnattended ? unlessModeChanges(status) : UPLOAD);
      },
    };
  },

  download(image, status, station) {
    requireAccess(status, station, true);
    const { segments } = image;
    if (segments.some(({ data }) => data.length % 2)) throw badImage("has a segment that is not whole words");
    const isTimed = isEarly(status) || isDeepStrictEqual(segments.map(rangeOf), EARLY_RANGES);
    return {
      async perform(session) {
        const memory = new Memory(session, isTimed ? EARLY_ACCESS : ACCESS);
        // Stop first, so that Download Completed, or an early processor's timer, returns to program mode and never to
        // run.
        await stop(session, status);
        await session.erase(step(commands.downloadAllRequest, {}), DOWNLOAD);
        await memory.writeAll(segments);
        // Only a write restarts the timer of a download, so the first 14 bytes are written again.
        const [head] = segments;
        if (isTimed && head) memory.renewWith(ACCESS.write(head.address, head.data), RENEW_MS);
        await memory.verify(image);
      },
    };
  },
};
