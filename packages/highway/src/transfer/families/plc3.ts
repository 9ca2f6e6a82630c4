// The PLC-3's transfers follow 1770-6.5.16 12-2 and 12-8.
import { commands, type StationStatus } from "@kf2/pccc-commands";
import { TransferError } from "../errors.js";
import { type Hold, isTransferring } from "../holds.js";
import { type Access, Memory } from "../memory.js";
import { type Procedure, plainLength, requireFit } from "../procedure.js";
import { between } from "../ranges.js";
import { type Step, step } from "../sender.js";
import type { TransferSession } from "../session.js";

/** A PLC-3's physical addresses count words. */
const ACCESS: Access = {
  blockBytes: 238,
  read: (address, size) => step(commands.plc3PhysicalRead, { address: address / 2, size }),
  write: (address, data) => step(commands.plc3PhysicalWrite, { address: address / 2, data }),
};

const PRIVILEGE: Hold = {
  state: "shut down or reserved for a transfer",
  kind: "stop",
  release: step(commands.restartRequest, {}),
  showsIn: isTransferring,
};

/** Returns the status once the shutdown is in effect, when the files can no longer move. */
async function shutDown(session: TransferSession, request: Step): Promise<StationStatus> {
  await session.take(request, PRIVILEGE);
  await session.take(step(commands.shutdownRequest, {}), PRIVILEGE);
  return session.sender.awaitStatus(isTransferring);
}

function known(size: number | undefined): number {
  if (size !== undefined) return size;
  throw new TransferError(
    "unsupported",
    "The PLC-3's status gives its memory size in a byte order that is not known. Use its programming software.",
  );
}

export const plc3: Procedure = {
  uploadMayStop: true,

  upload(status) {
    // Check that the size is known before the machine is stopped.
    known(status.lastWord);
    return {
      async perform(session) {
        const { lastWord } = await shutDown(session, step(commands.uploadRequest, {}));
        return new Memory(session, ACCESS).saveStopped([between(0, (known(lastWord) + 1) * 2)]);
      },
    };
  },

  download(image, { memorySize }) {
    requireFit(plainLength(image), known(memorySize) * 2);
    return {
      async perform(session) {
        const memory = new Memory(session, ACCESS);
        await shutDown(session, step(commands.downloadRequest, {}));
        await memory.writeAll(image.segments);
        await memory.verify(image);
      },
    };
  },
};
