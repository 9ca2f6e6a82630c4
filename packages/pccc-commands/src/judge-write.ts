import { type Area, type Dialect, timerFaultOfWire, type WritableRanges } from "@kf2/addressing";
import type { Command } from "./command.js";

export type WriteVerdict =
  | { allowed: false; reason: string }
  /** Before sending, check that each file in `verify` is of its `fileType`: the answer rests on that. */
  | { allowed: true; verify: Area[] };

/** The families on which a PLC-2 style address is a place in the data table, not in a compatibility file. */
const ADDRESSED_BY_BYTE = ["plc", "plc2", "plc4"];

/**
 * Does a station's `writable` list allow this request? A read always passes. A `program` command never does:
 * no list of addresses can bound what it may do.
 */
export function judgeWrite<Request>(
  command: Command<Request, unknown>,
  request: Request,
  { family }: Dialect,
  writable: WritableRanges,
): WriteVerdict {
  const refuse = (why: string): WriteVerdict => ({ allowed: false, reason: `${command.name} ${why}` });
  if (!command.families.includes(family)) return refuse(`is not a command for family ${family}`);
  if (command.effect === "read") return { allowed: true, verify: [] };
  if (!command.touches) return refuse("can change more than the data table, so it needs `programmable`");

  const verify = new Map<string, Area>();
  for (const write of command.touches(request)) {
    const verdict = writable.allowsWire(write);
    if (verdict.allowed) {
      const fault = timerFaultOfWire(write);
      if (fault) return refuse(fault);
      // Only a PLC-5 leaves the file type off the wire, and with it the size of an element.
      if (verdict.area && family === "plc5") verify.set(verdict.area.key, verdict.area);
    } else if (writable.everything) {
      return refuse('would write outside the data table, which even `writable: ["*"]` does not open');
    } else if (write.kind === "bytes" && !ADDRESSED_BY_BYTE.includes(family)) {
      return refuse('reaches a compatibility file that the station chooses, so it needs `writable: ["*"]`');
    } else {
      return refuse("would change memory that the station's `writable` list does not cover");
    }
  }
  return { allowed: true, verify: [...verify.values()] };
}
