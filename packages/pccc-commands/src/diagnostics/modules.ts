// biome-ignore-all lint/complexity/useSimpleNumberKeys: codes are in hex, as the manuals print them
// Modules with the ten-byte block of KF2 manual Table 5.B, and the bridges (1770-6.5.16 10-7 to 10-19).
import { hexCode } from "../bytes.js";
import { type Block, present } from "./block.js";
import type { Mode, ModuleStatus, Settings } from "./station-status.js";
import {
  fiveSwitches,
  ka1774Switches,
  kaSwitches,
  kf2Switches,
  kgSwitches,
  SWITCH_BYTE,
} from "./switches.js";

/** The PLC-5 uses the same mode codes. */
export const MODES: Record<number, Mode> = {
  0: "program",
  1: "test",
  2: "run",
  4: "remote-program",
  5: "remote-test",
  6: "remote-run",
};

const PLC2_MODELS: Record<number, string> = {
  1: "PLC-2",
  2: "PLC-2/20 (LP1)",
  3: "Mini-PLC-2",
  5: "PLC-2/20 (LP2)",
  6: "PLC-2/15",
  7: "PLC-2/30",
};
const KA3_MODELS: Record<number, string> = {
  0x1d: "PLC-2/02",
  0x1e: "PLC-2/05",
  0x1f: "PLC-2/16",
  0x20: "PLC-2/17",
};

/** A series A KF2 reports series D; only that tells it from a 1771-KE/KF. */
const KF2_SERIES_A = 3;
const seriesOf = (block: Block): number => block.bits(9, 5, 3);

export function plainModule(module: string, block: Block): ModuleStatus {
  return { module, ...block.release(9), countersAddress: block.word(7) };
}

function withProcessor(module: string, block: Block, switches: Settings): ModuleStatus {
  const code = block.bits(2, 4, 4);
  const plc2Model = PLC2_MODELS[code];
  return {
    ...plainModule(module, block),
    ...(code === 0 && { model: "1774-PLC", family: "plc", memorySize: block.word(5) }),
    ...(plc2Model && { model: plc2Model, family: "plc2" }),
    mode: MODES[block.bits(1, 0, 3)] ?? "unknown",
    faults: present({
      "The module cannot talk to its processor": block.bit(1, 3),
      "The program's communication zone has a format error": block.bit(1, 5),
    }),
    transferring: block.bit(1, 4),
    programStartWord: block.word(3),
    switches,
  };
}

export function kf2(block: Block): ModuleStatus {
  if (seriesOf(block) < KF2_SERIES_A) return plainModule("1771-KE/KF", block);
  const switches = kf2Switches(block);
  return { ...plainModule("1770-KF2", block), ...block.release(9, KF2_SERIES_A), switches };
}

export function ka1771(block: Block): ModuleStatus {
  if (seriesOf(block) === 0) return withProcessor("1771-KA", block, kaSwitches(block, 0));
  return { ...withProcessor("1771-KA2", block, kaSwitches(block, 1)), ...block.release(9, 1) };
}

export function ka1774(block: Block): ModuleStatus {
  return withProcessor("1774-KA", block, ka1774Switches(block));
}

export function kg(block: Block): ModuleStatus {
  // The two manuals give opposite meanings to every switch of series A.
  const switches = seriesOf(block) === 0 ? { raw: hexCode(block.byte(SWITCH_BYTE)) } : kgSwitches(block);
  return withProcessor("1771-KG", block, switches);
}

export function kgm(block: Block): ModuleStatus {
  return withProcessor("1771-KGM", block, { ...kgSwitches(block), duplex: "half" });
}

export function ka3(whole: Block): ModuleStatus {
  const expanded = whole.byte(2) === 0xed;
  const block = expanded ? whole.withoutExpansionByte() : whole;
  return {
    ...withProcessor("1785-KA3", block, kaSwitches(block, 1)),
    ...(expanded && { model: KA3_MODELS[whole.byte(3)] ?? "PLC-2", family: "plc2" }),
    details: {
      terminalAttached: block.bit(11, 0),
      editingOverNetwork: block.bit(11, 1),
      editingAtTerminal: block.bit(11, 2),
      racks: block.bits(12, 0, 3),
      forcedSinceAttached: block.bit(12, 3),
    },
  };
}

export function ka1785(block: Block): ModuleStatus {
  return {
    ...plainModule("1785-KA", block),
    details: { online: block.bit(1, 0), otherLinkCountersAddress: block.word(5) },
  };
}

export function ke1785(block: Block): ModuleStatus {
  return {
    ...plainModule("1785-KE", block),
    switches: fiveSwitches(block),
    details: { activeNodesAddress: block.word(5), dsr: block.bit(SWITCH_BYTE, 2) },
  };
}
