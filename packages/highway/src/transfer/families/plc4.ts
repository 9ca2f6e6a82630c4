// The PLC-4. No manual gives the sequence; it follows from the commands (KF2 manual 5-38 to 5-43) and the memory map
// (6-17).
import { commands, type StationStatus } from "@kf2/pccc-commands";
import type { Station } from "../../stations/station.js";
import { Memory } from "../memory.js";
import { notReady, type Procedure, plainLength, requireFit } from "../procedure.js";
import { between, within } from "../ranges.js";
import { step } from "../sender.js";
import type { TransferSession } from "../session.js";

const MEMORY_BYTES = 0x600;
const WRITABLE = between(0x13, MEMORY_BYTES);
const PROGRAM = between(0x100, MEMORY_BYTES);

function controllerOf({ options }: Station): number {
  return options.controller ?? 1;
}

async function allocate(session: TransferSession, controller: number): Promise<Memory> {
  await session.take(step(commands.allocate, { controller }), {
    state: "allocated to this computer",
    kind: "lock",
    release: step(commands.deallocate, { controller }),
  });
  return new Memory(session, {
    blockBytes: 238,
    read: (address, size) => step(commands.plc4PhysicalRead, { controller, address, size }),
    write: (address, data) => step(commands.plc4PhysicalWrite, { controller, address, data }),
  });
}

function othersInLoop({ controllers = [] }: StationStatus, saved: number): string[] {
  const others = controllers.map(({ controller }) => controller).filter((each) => each !== saved);
  if (others.length === 0) return [];
  return [
    `The image holds only controller ${saved}. To save the rest of the loop (${others.join(", ")}), set the ` +
      "station's `controller` to each in turn, and upload it.",
  ];
}

export const plc4: Procedure = {
  controllerOf,

  identify({ controllers = [] }, station) {
    const wanted = controllerOf(station);
    const found = controllers.find(({ controller }) => controller === wanted);
    if (found) return { processorId: found.processorId };
    throw notReady(station, `has no active controller ${wanted}. Check its power and the loop's cable.`);
  },

  upload: (status, station) => ({
    warnings: othersInLoop(status, controllerOf(station)),
    async perform(session) {
      const memory = await allocate(session, controllerOf(station));
      return memory.save([between(0, MEMORY_BYTES)], [PROGRAM]);
    },
  }),

  download(image, _status, station) {
    requireFit(plainLength(image), MEMORY_BYTES);
    const controller = controllerOf(station);
    const segments = within(image.segments, [WRITABLE]);
    return {
      async perform(session) {
        const memory = await allocate(session, controller);
        // The manuals do not give the mode codes of the status, so nothing tells whether it was running.
        await session.take(step(commands.setProgramMode, { controller }), {
          state: "in program mode",
          kind: "halt",
          release: step(commands.setRunMode, { controller }),
          fix: "set its mode to run",
        });
        await session.erase(step(commands.initializeProcessor, { controller }));
        await memory.writeAll(segments);
        await memory.verify({ segments, stable: image.stable });
      },
    };
  },
};
