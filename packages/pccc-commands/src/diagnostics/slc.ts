// biome-ignore-all lint/complexity/useSimpleNumberKeys: codes are in hex, as the manuals print them
// 1770-6.5.16 10-3 to 10-6.
import { hexCode } from "../bytes.js";
import { type Block, present } from "./block.js";
import type { Mode, ModuleStatus } from "./station-status.js";

// biome-ignore format: a table
export const SLC_PORTS: Record<number, string> = {
  0x1f: "DH-485", 0x20: "DH-485", 0x31: "DH+", 0x34: "DF1 full-duplex", 0x36: "DF1 half-duplex",
};

// biome-ignore format: a table
const MODELS: Record<number, string> = {
  0x18: "SLC 5/01", 0x1a: "SLC 500", 0x25: "SLC 5/02", 0x49: "SLC 5/03", 0x5b: "SLC 5/04",
  0x58: "MicroLogix 1000", 0x78: "SLC 5/05",
};

/** In no manual, and reported to code their mode differently: only their identity is decoded. */
// biome-ignore format: a table
const LATER_MODELS: Record<number, string> = {
  0x88: "MicroLogix 1200", 0x89: "MicroLogix 1500", 0x8c: "MicroLogix 1500", 0x9c: "MicroLogix 1100",
  0x9f: "MicroLogix 1400",
};

// biome-ignore format: a table
const MODES: Record<number, Mode> = {
  0x00: "download", 0x01: "remote-program", 0x03: "suspended", 0x06: "remote-run",
  0x07: "remote-test", 0x08: "remote-test", 0x09: "remote-test",
  0x10: "download", 0x11: "program", 0x1b: "suspended", 0x1e: "run",
};

/** No manual gives the code of an Ethernet port, so a processor that answers on one is known by its own code. */
export function isSlcProcessor(code = 0): boolean {
  return code in MODELS || code in LATER_MODELS;
}

function productName(block: Block): string {
  const printable = block.bytes(6, 11).filter((code) => code >= 0x20 && code < 0x7f);
  return String.fromCharCode(...printable).trim();
}

export function slc(block: Block): ModuleStatus {
  const code = block.byte(4);
  const identity = { module: "SLC", family: "slc", ...block.release(5), countersAddress: 0 } as const;
  const details = { productName: productName(block), port: SLC_PORTS[block.byte(3)] ?? "unknown" };
  const model = MODELS[code];
  if (!model) {
    const later = LATER_MODELS[code] ?? `SLC (processor code ${hexCode(code)})`;
    return { ...identity, model: later, mode: "unknown", details };
  }
  const errorCode = hexCode(block.word(17)).padStart(4, "0");
  return {
    ...identity,
    model,
    mode: MODES[block.bits(19, 0, 5)] ?? "unknown",
    faults: present({
      [`The processor is halted by major error ${errorCode} hex`]: block.bit(20, 5),
      "The program's directory file is corrupt": block.bit(24, 0),
    }),
    memorySize: block.byte(23) * 1024,
    details: {
      ...details,
      testingEdits: block.bit(1, 6),
      editsPresent: block.bit(1, 7),
      majorErrorCode: errorCode,
      forcesActive: block.bit(19, 5),
      forcesPresent: block.bit(19, 6),
      locked: block.bit(20, 6),
      programId: block.word(21),
    },
  };
}
