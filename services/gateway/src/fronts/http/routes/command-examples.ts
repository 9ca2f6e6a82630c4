/**
 * For each command that only reads, a station of the demo that has it, and fields that work there.
 * A raw command that changes a station has no example, because none is safe to try on a real plant.
 */
export const COMMAND_EXAMPLES: Readonly<Record<string, { station: string; fields: object }>> = {
  diagnosticLoop: { station: "press", fields: { data: "01 02 03" } },
  diagnosticRead: { station: "press", fields: { address: 0, size: 8 } },
  diagnosticStatus: { station: "press", fields: {} },
  unprotectedRead: { station: "oven", fields: { address: "020", size: 4 } },
  fileRead: { station: "mill", fields: { address: "$N15", size: 200 } },
  plc3WordRangeRead: { station: "mill", fields: { address: "$N15:0", size: 4 } },
  typedRead: { station: "press", fields: { address: "N7:0", size: 4 } },
  wordRangeRead: { station: "press", fields: { address: "N7:0", size: 4 } },
  readSectionSize: { station: "press", fields: { address: "N7:0" } },
  slcRead: { station: "packer", fields: { address: "N7:0", size: 4 } },
  slcElementRead: { station: "packer", fields: { address: "N7:0", size: 4 } },
};
