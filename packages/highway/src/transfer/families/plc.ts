// The 1774-PLC. No manual gives the sequence; it follows from the commands (KF2 manual 5-23 to 5-25).
import { commands } from "@kf2/pccc-commands";
import type { Hold } from "../holds.js";
import { type Access, Memory } from "../memory.js";
import { type Procedure, plainLength, requireFit, requirePhysicalWrites } from "../procedure.js";
import { between } from "../ranges.js";
import { step } from "../sender.js";

const ACCESS: Access = {
  blockBytes: 242,
  read: (address, size) => step(commands.plcPhysicalRead, { address, size }),
  write: (address, data) => step(commands.plcPhysicalWrite, { address, data }),
};

const SCAN: Hold = { state: "not scanning", kind: "transfer", release: step(commands.enableScan, {}) };
const OUTPUTS = { state: "without its outputs", release: step(commands.enableProgram, {}) };

export const plc: Procedure = {
  upload: ({ memorySize = 0, programStartWord = 0 }) => ({
    perform: (session) =>
      new Memory(session, ACCESS).save(
        [between(0, memorySize)],
        [between(Math.min(programStartWord * 2, memorySize), memorySize)],
      ),
  }),

  download(image, status, station) {
    requireFit(plainLength(image), status.memorySize ?? 0);
    requirePhysicalWrites(status, station);
    return {
      async perform(session) {
        // Enabling the outputs again starts the machine only in run mode. No manual says which mode the processor
        // reports while its outputs are disabled, so after an earlier stop the mode proves nothing.
        const kind = status.mode === "run" || session.holds.wasLeftStopped ? "stop" : "transfer";
        const memory = new Memory(session, ACCESS);
        await session.take(step(commands.disableOutputs, {}), { ...OUTPUTS, kind });
        await memory.writeAll(image.segments);
        await memory.verify(image);
        session.holds.add(SCAN);
      },
    };
  },
};
