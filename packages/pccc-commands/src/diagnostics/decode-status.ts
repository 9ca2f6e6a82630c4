// biome-ignore-all lint/complexity/useSimpleNumberKeys: codes are in hex, as the manuals print them
import { toHex } from "../bytes.js";
import { Block } from "./block.js";
import { ka3, ka1771, ka1774, ka1785, ke1785, kf2, kg, kgm, plainModule } from "./modules.js";
import { plc3, plc4, plc5, plc5State } from "./processors.js";
import { isSlcProcessor, SLC_PORTS, slc } from "./slc.js";
import type { ModuleStatus, StationStatus } from "./station-status.js";

type Decoder = (block: Block) => ModuleStatus;
type Decoders = Partial<Record<number, Decoder>>;

function plain(module: string): Decoder {
  return (block) => plainModule(module, block);
}

/** The decoders, by status byte 2 and its expansion, byte 3. */
const BY_EXPANDED_TYPE: Decoders = {
  0xee10: ka1785,
  0xee1a: (block) => ({ module: "1779-KP5", countersAddress: block.word(9) }),
  0xee30: plain("1785-KA5"),
  0xfe19: ke1785,
  0xfe1b: (block) => ({ module: "1784-KT", countersAddress: block.word(7) }),
  0xfe24: (block) => ({ module: "1784-KR", ...block.release(5) }),
  0xfe2c: (block) => ({ module: "1770-KF3 or 1747-KE", ...block.release(5) }),
  ...Object.fromEntries(Object.keys(SLC_PORTS).map((port) => [0xee00 + Number(port), slc])),
};

/** The decoders, by status byte 2. */
const BY_TYPE: Decoders = {
  0x46: plc3,
  0x47: plc3,
  0x4c: plc3,
  0x88: plc4,
  0x89: plc4,
  0xbb: plc5,
  0xcb: plc5,
  0xde: (block) => plc5State("PLC-5/250", block),
  0xeb: plc5,
  0xff: () => ({ module: "computer" }),
};

/** The decoders, by the low half of status byte 2. */
const BY_INTERFACE: Decoders = {
  0x00: plain("1771-KC/KD"),
  0x01: ka1771,
  0x02: ka1774,
  0x03: kf2,
  0x04: kg,
  0x05: kgm,
  0x0d: ka3,
};

/**
 * Decodes the data of a Diagnostic Status reply. A type that is not known gives module "unknown";
 * a block too short for its type is a ProtocolError.
 */
export function decodeStatus(data: Uint8Array): StationStatus {
  const block = new Block(data);
  const type = block.byte(2);
  const decode =
    BY_EXPANDED_TYPE[(type << 8) | (data[2] ?? 0)] ??
    (type === 0xee && isSlcProcessor(data[3]) ? slc : BY_TYPE[type]) ??
    BY_INTERFACE[type & 0x0f];
  const { module, model = module, faults = [], ...rest } = decode?.(block) ?? { module: "unknown" };
  return { module, model, ...rest, faults, raw: toHex(data) };
}
